import type { CssrItem } from '../../../formats/cssr/decoder';
import { nearestInWeek, type GpsTime } from '../../../gnss/time';
import { SAME_INSTANT_S } from '../../../network/cadence';
import type { CorrectionSource, SourceContext } from '../source';
import type { ClasModel } from './model';

type Item = Exclude<CssrItem, { kind: 'other-service' }>;

/** Over an hour of one satellite's. Only a receiver that is silent lets it fill. */
const MOST_WAITING = 8000;
/** A message may be tagged with the start of its cycle. One from before that belongs to a stream that began again. */
const LONGEST_LAG_S = 90;

/**
 * Gives the messages their week, and holds each until the rover's time has reached its tag and those of all that came
 * before it. So no epoch uses later corrections, however the inputs interleave.
 */
export class ClasQueue {
  private undated: Item[] = [];
  private waiting: { readonly from: GpsTime; apply(): void }[] = [];
  private dated: CorrectionSource['span'];

  constructor(
    private readonly model: ClasModel,
    private readonly context: Pick<SourceContext, 'pacing' | 'roverTime'>,
  ) {}

  get span(): CorrectionSource['span'] {
    this.date();
    return this.dated;
  }

  add(item: Item): void {
    this.undated.push(item);
    if (this.context.pacing === 'live' && this.undated.length > MOST_WAITING) this.undated.splice(0, MOST_WAITING / 2);
  }

  release(time: GpsTime): void {
    this.date();
    const later = this.waiting.findIndex(({ from }) => from > time + SAME_INSTANT_S);
    for (const { apply } of this.waiting.splice(0, later < 0 ? Infinity : later)) apply();
  }

  /**
   * A recording begins in the week that brings it nearest to the rover's first epoch, and goes on from message to
   * message. A live link is of the rover's own time.
   */
  private date(): void {
    const { model, context } = this;
    const roverTime = context.roverTime();
    if (roverTime === undefined) return;
    for (const item of this.undated.splice(0)) {
      const { generator } = item;
      const newest = this.dated?.to;
      if (item.kind === 'alert') {
        if (newest !== undefined) this.waiting.push({ from: newest, apply: () => model.forget(generator) });
        continue;
      }
      const near = item.received ?? (context.pacing === 'recorded' ? newest : undefined) ?? roverTime;
      const time = nearestInWeek(item.message.secondOfWeek, near);
      const beginsAgain = newest !== undefined && time < newest - LONGEST_LAG_S;
      if (beginsAgain) {
        this.waiting = this.waiting.filter(({ from }) => from < time);
        this.waiting.push({ from: time, apply: () => model.forget() });
      }
      const from = newest === undefined || beginsAgain || time > newest ? time : newest;
      this.waiting.push({ from, apply: () => model.accept({ ...item.message, time }, generator) });
      this.dated = { from: this.dated?.from ?? time, to: from };
    }
    // They pile up where a live link is ahead of the rover's time.
    if (context.pacing === 'live' && this.waiting.length > MOST_WAITING)
      this.waiting.splice(0, this.waiting.length - MOST_WAITING / 2);
  }
}
