import type { CorrectionEpoch } from '../../formats/corrections/messages';
import type { GpsTime } from '../../gnss/time';
import { SAME_INSTANT_S } from '../../network/cadence';
import type { CorrectionModel } from '../corrections';
import { NetworkModel } from './network-model';
import type { CorrectionSource } from './source';

/** An hour at 1 Hz. Only a receiver that is silent, or replayed more slowly than its corrections, lets it fill. */
const MOST_WAITING = 3600;

/** Holds a network's instants until the rover's time has reached them, so that no epoch uses later corrections. */
export class NetworkQueue {
  span: CorrectionSource['span'];
  private readonly model = new NetworkModel();
  private readonly waiting: CorrectionEpoch[] = [];

  add(epoch: CorrectionEpoch): void {
    // A stream that goes back in time has started again, and what it had said of later times is void.
    while ((this.waiting.at(-1)?.time ?? -Infinity) > epoch.time) this.waiting.pop();
    this.waiting.push(epoch);
    if (this.waiting.length > MOST_WAITING) this.acceptFirst();
    this.span = { from: this.span?.from ?? epoch.time, to: epoch.time };
  }

  modelAt(time: GpsTime): CorrectionModel {
    while (this.waiting.length > 0 && this.waiting[0].time <= time + SAME_INSTANT_S) this.acceptFirst();
    return this.model;
  }

  private acceptFirst(): void {
    const epoch = this.waiting.shift();
    if (epoch) this.model.accept(epoch);
  }
}
