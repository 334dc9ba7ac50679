import { gpsTime, type GpsTime } from '../gnss/time';
import type { Vector3 } from '../gnss/vector';
import type { FixStatus } from '../rover/solution';

export interface SolvedEpoch {
  readonly time: GpsTime;
  readonly status: FixStatus;
  /** Absent only when the status is `none`. */
  readonly ecef?: Vector3;
}

export const STATUSES: readonly FixStatus[] = ['none', 'single', 'float', 'fixed'];

/** Time, status and position. */
const NUMBERS = 5;
const BLOCK_EPOCHS = 1024;

/** A list of epochs in 40 bytes each, where objects would take several times that. */
export class SolvedEpochs implements Iterable<SolvedEpoch> {
  length = 0;
  private readonly blocks: Float64Array[] = [];

  push({ time, status, ecef = [NaN, NaN, NaN] }: SolvedEpoch): void {
    const index = this.length++ % BLOCK_EPOCHS;
    if (index === 0) this.blocks.push(new Float64Array(NUMBERS * BLOCK_EPOCHS));
    this.blocks[this.blocks.length - 1].set([time, STATUSES.indexOf(status), ...ecef], NUMBERS * index);
  }

  *[Symbol.iterator](): Generator<SolvedEpoch> {
    for (let index = 0; index < this.length; index++) {
      const [block, at] = [this.blocks[Math.floor(index / BLOCK_EPOCHS)], NUMBERS * (index % BLOCK_EPOCHS)];
      const status = STATUSES[block[at + 1]];
      const ecef: Vector3 | undefined = status === 'none' ? undefined : [block[at + 2], block[at + 3], block[at + 4]];
      yield { time: gpsTime(block[at]), status, ecef };
    }
  }
}
