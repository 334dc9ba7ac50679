import type { GpsTime } from '../gnss/time';
import type { State, Sum } from './combination';
import type { KalmanFilter } from './kalman';
import type { Age } from './measurement';

/** The error of old corrections: a random walk that starts afresh when new ones arrive. It has no state until needed. */
export class Ageing {
  private state?: State;
  private since?: GpsTime;
  private sdM = 0;

  constructor(private readonly filter: KalmanFilter) {}

  advance(now: Age | undefined): void {
    if (!now && !this.state) return;
    const state = (this.state ??= this.filter.add(0, 0));
    const sdM = now?.sdM ?? 0;
    if (now?.since === this.since) this.filter.propagate(state, 1, Math.max(0, sdM ** 2 - this.sdM ** 2));
    else this.filter.reset(state, 0, sdM ** 2);
    this.since = now?.since;
    this.sdM = sdM;
  }

  /** Adds its term to a combination. */
  enter(sum: Sum, coefficient: number): void {
    if (this.state) sum.plus(this.state, coefficient);
  }

  remove(): void {
    if (this.state) this.filter.remove(this.state);
  }
}
