import type { CorrectionEpoch } from '../../formats/corrections/messages';
import type { GpsTime } from '../../gnss/time';
import { SAME_INSTANT_S } from '../../network/cadence';
import type { CorrectionModel } from '../corrections';
import { NetworkModel } from './network-model';
import type { CorrectionSource } from './source';

/** An hour at 1 Hz. Only a receiver that is silent, or replayed more slowly than its corrections, lets it fill. */
const MOST_WAITING = 3600;
/** About 100 MB, which a large network reaches in minutes. */
const MOST_RECORDS = 1_000_000;

function recordsIn({ ephemerides, messages }: CorrectionEpoch): number {
  let count = 8 * ephemerides.length;
  for (const message of messages) {
    if (message.kind === 'atmosphere') for (const { satellites } of message.stations) count += 1 + satellites.length;
    else count += 4 * (message.kind === 'stations' ? message.stations : message.satellites).length;
  }
  return count;
}

/** Holds a network's instants until the rover's time has reached them, so that no epoch uses later corrections. */
export class NetworkQueue {
  span: CorrectionSource['span'];
  private readonly model = new NetworkModel();
  private readonly waiting: CorrectionEpoch[] = [];
  private records = 0;

  add(epoch: CorrectionEpoch): void {
    // A stream that goes back in time has started again, and what it had said of later times is void.
    while ((this.waiting.at(-1)?.time ?? -Infinity) > epoch.time) this.taken(this.waiting.pop());
    this.waiting.push(epoch);
    this.records += recordsIn(epoch);
    while (this.waiting.length > MOST_WAITING || this.records > MOST_RECORDS) this.acceptFirst();
    this.span = { from: this.span?.from ?? epoch.time, to: epoch.time };
  }

  modelAt(time: GpsTime): CorrectionModel {
    while (this.waiting.length > 0 && this.waiting[0].time <= time + SAME_INSTANT_S) this.acceptFirst();
    return this.model;
  }

  private acceptFirst(): void {
    const epoch = this.taken(this.waiting.shift());
    if (epoch) this.model.accept(epoch);
  }

  private taken(epoch: CorrectionEpoch | undefined): CorrectionEpoch | undefined {
    if (epoch) this.records -= recordsIn(epoch);
    return epoch;
  }
}
