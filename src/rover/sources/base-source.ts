import type { Decoder, GnssMessage } from '../../formats/decoder';
import { InputError } from '../../formats/input-error';
import { RinexDecoder } from '../../formats/rinex/decoder';
import { RtcmDecoder } from '../../formats/rtcm/decoder';
import type { ObservationEpoch } from '../../gnss/observations';
import type { GpsTime } from '../../gnss/time';
import { nominalTime, SAME_INSTANT_S } from '../../network/cadence';
import type { CorrectionModel } from '../corrections';
import { BaseStation, type BaseForm } from './base-station';
import type { CorrectionSource, Notice, SourceContext } from './source';

/** Epochs this far behind the rover are of no use to it, not even to follow the base's phases. */
const OLDEST_S = 300;
/** An hour at 1 Hz. Only a live receiver that is silent lets it fill. */
const MOST_WAITING = 3600;

/** An epoch, with the station messages and ephemerides that came since the one before. */
interface Instant {
  readonly before: readonly GnssMessage[];
  /** Absent once it has been given up. */
  epoch?: ObservationEpoch;
  readonly time: GpsTime;
}

/** Where more messages than ever come between two epochs have piled up, only the latest word on each subject is kept. */
function condensed(messages: GnssMessage[]): GnssMessage[] {
  if (messages.length <= MOST_WAITING) return messages;
  const subjectOf = (message: GnssMessage): string => {
    if (message.kind !== 'ephemeris') return message.kind;
    const { ephemeris } = message;
    return ephemeris.satellite + (ephemeris.kind === 'kepler' ? ephemeris.message : '');
  };
  return [...new Map(messages.map((message) => [subjectOf(message), message])).values()];
}

/**
 * A single base or VRS, as RTCM 3 or as a RINEX file. Nothing of it is used until the rover's time has reached it, so
 * the ephemerides at hand, and with them the results, do not depend on how the two inputs interleave.
 */
export class BaseSource implements CorrectionSource {
  span: CorrectionSource['span'];
  private readonly decoder: Decoder<GnssMessage>;
  private readonly station: BaseStation;
  private readonly waiting: Instant[] = [];
  /** So many at the front of `waiting` have been given up. */
  private givenUp = 0;
  private next: GnssMessage[] = [];
  private state: 'open' | 'ending' | 'ended' = 'open';

  constructor(
    private readonly context: SourceContext,
    form: BaseForm,
  ) {
    const { sourceName } = context;
    const near = (): GpsTime | undefined => context.roverTime();
    this.decoder = form === 'rtcm' ? new RtcmDecoder(sourceName, { near, asBase: true }) : new RinexDecoder(sourceName);
    this.station = new BaseStation(context, form);
  }

  get datum(): number {
    return this.station.datum;
  }

  get fault(): string | undefined {
    return this.station.fault;
  }

  push(bytes: Uint8Array): string[] {
    return this.queue(this.decoder.push(bytes));
  }

  end(): string[] {
    this.state = 'ending';
    return this.resume();
  }

  resume(): string[] {
    const undated = this.decoder instanceof RtcmDecoder && this.decoder.awaitsTime;
    if (undated && this.context.roverTime() === undefined) return [];
    if (this.state !== 'ending') return undated ? this.push(new Uint8Array()) : [];
    this.state = 'ended';
    const warnings = this.queue(this.decoder.end());
    if (!this.span) throw new InputError(`${this.context.sourceName} holds no observations of a base.`);
    return warnings;
  }

  modelAt(time: GpsTime): CorrectionModel {
    this.giveUp(0, time - OLDEST_S);
    const early = this.waiting.findIndex((instant) => instant.time > time + SAME_INSTANT_S);
    for (const { before, epoch } of this.waiting.splice(0, early < 0 ? this.waiting.length : early)) {
      for (const message of before) {
        if (message.kind === 'ephemeris') this.context.ephemerides.add(message.ephemeris);
        else if (message.kind === 'receiver') this.station.describe(message.receiver, time);
      }
      if (epoch) this.station.observe(epoch, time);
      else this.station.interrupt();
    }
    this.givenUp = 0;
    return this.station.model;
  }

  takeNotices(): Notice[] {
    return this.station.takeNotices();
  }

  private queue(messages: readonly GnssMessage[]): string[] {
    const warnings: string[] = [];
    for (const message of messages) {
      if (message.kind === 'warning') warnings.push(message.text);
      else if (message.kind === 'epoch') this.add(message.epoch);
      else this.next.push(message);
    }
    this.next = condensed(this.next);
    const excess = this.context.pacing === 'live' ? this.waiting.length - MOST_WAITING : 0;
    this.giveUp(excess, (this.context.roverTime() ?? -Infinity) - OLDEST_S);
    return warnings;
  }

  private add(epoch: ObservationEpoch): void {
    const time = nominalTime(epoch.time);
    // A stream that goes back in time has started again, and its epochs of later times are void.
    const later = this.waiting.splice(this.waiting.findLastIndex((instant) => instant.time <= time) + 1);
    this.givenUp = Math.min(this.givenUp, this.waiting.length);
    this.waiting.push({ before: condensed(later.flatMap(({ before }) => before).concat(this.next)), epoch, time });
    this.next = [];
    this.span = { from: this.span?.from ?? time, to: time };
  }

  /** The first `count` epochs, and all before `time`. */
  private giveUp(count: number, time: number): void {
    for (; this.givenUp < count || this.waiting[this.givenUp]?.time < time; this.givenUp++) {
      this.waiting[this.givenUp].epoch = undefined;
    }
    if (this.givenUp <= MOST_WAITING) return;
    const old = this.waiting.splice(0, this.givenUp);
    this.waiting.unshift({ before: condensed(old.flatMap(({ before }) => before)), time: old[old.length - 1].time });
    this.givenUp = 1;
  }
}
