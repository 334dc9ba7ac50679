import { combinedSd, RunningMean } from '../estimation/statistics';

const RATE_MEMORY_S = 90;
const NOISE_MEMORY_S = 1800;
/** The random walk of a middling satellite clock in one second, counted as this many measurements of it. */
const PRIOR = { noiseM: 0.004, weight: 2 };
/** What the ionosphere and the broadcast orbit can do to a phase whose rate is not yet known. */
const UNKNOWN_RATE_MS = 0.003;

/** Follows a quantity that drifts steadily under a random walk, such as a satellite's clock error. */
export class RateTracker {
  private readonly rate = new RunningMean();
  private readonly noise = new RunningMean();

  get rateMS(): number {
    return this.rate.withPrior(0, 5);
  }

  /** Whether the rate rests on enough time to be more than noise. */
  get isSettled(): boolean {
    return this.rate.weight >= RATE_MEMORY_S / 3;
  }

  /** The random walk in one second. */
  get noiseM(): number {
    return Math.sqrt(this.noise.withPrior(PRIOR.noiseM ** 2, PRIOR.weight));
  }

  /** How far the change over this time may be from what the rate predicts. */
  predictionSdM(elapsedS: number): number {
    return combinedSd(this.noiseM * Math.sqrt(elapsedS), this.rate.weight > 0 ? 0 : UNKNOWN_RATE_MS * elapsedS);
  }

  observe(changeM: number, elapsedS: number): void {
    if (this.rate.weight > 0) {
      this.noise.fade(elapsedS, NOISE_MEMORY_S);
      this.noise.add((changeM - this.rateMS * elapsedS) ** 2 / elapsedS);
    }
    this.rate.fade(elapsedS, RATE_MEMORY_S);
    this.rate.add(changeM / elapsedS, elapsedS);
  }
}
