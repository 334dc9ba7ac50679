import type { State } from './combination';
import type { KalmanFilter } from './kalman';

/** A zero-mean error that is correlated in time, as a first-order Gauss-Markov state whose size may change. */
export class GaussMarkov {
  readonly state: State;

  constructor(
    private readonly filter: KalmanFilter,
    public correlationTimeS: number,
    private sdM: number,
  ) {
    this.state = filter.add(0, sdM ** 2);
  }

  /**
   * A new size scales the error instead of adding to it, so that a wavering size cannot pass for fresh, independent
   * errors that would average out.
   */
  advance(elapsedS: number, sdM: number = this.sdM): void {
    const kept = Math.exp(-elapsedS / this.correlationTimeS);
    const noiseM2 = sdM ** 2 * (1 - kept ** 2) + (sdM - this.sdM) ** 2;
    this.filter.propagate(this.state, (kept * sdM) / this.sdM, noiseM2);
    this.sdM = sdM;
  }

  /** The error has taken a step of its own size, as when it is interpolated from other stations. */
  step(sdM: number): void {
    const kept = Math.min(1, sdM / this.sdM) * 0.8;
    this.filter.propagate(this.state, kept, sdM ** 2 - (kept * this.sdM) ** 2);
    this.sdM = sdM;
  }
}
