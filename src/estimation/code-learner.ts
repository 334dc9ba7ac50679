import type { SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { fitCodeNoise, semivariance, type CodeNoise, type VariogramPoint } from './code-variogram';
import { misfitToPosition } from './misfit';
import { median, RunningMean } from './statistics';

/** One satellite's corrected code on the learner's carrier. */
export interface CodeSample {
  readonly satellite: SatelliteId;
  readonly codeM: number;
  readonly phaseM?: number;
  readonly arc: number;
  /** How many times noisier this signal is than a strong one at the zenith. */
  readonly factor: number;
  /** Towards the satellite. */
  readonly direction: readonly number[];
}

const LAGS_S = [0, 4, 14, 29, 59, 119, 239];
/** How often the code's misfit to the geometry counts as new evidence. */
const MISFIT_INTERVAL_S = 119;
const MEMORY_S = 1800;
/** The lags share their data, so each is worth less than its count. */
const SHARE_OF_EVIDENCE = 0.6;
/** Beyond this a change is a slip or a blunder, and counts as no more than this. */
const LARGEST_SDS = 4;

class Evidence {
  readonly semivariance = new RunningMean();
  private readonly lag = new RunningMean();
  private time?: GpsTime;

  add(time: GpsTime, lagS: number, sumOfSquaresM2: number, degreesOfFreedom: number): void {
    for (const mean of [this.semivariance, this.lag]) mean.fade(time - (this.time ?? time), MEMORY_S);
    this.time = time;
    this.semivariance.add(sumOfSquaresM2 / degreesOfFreedom, degreesOfFreedom);
    this.lag.add(lagS, degreesOfFreedom);
  }

  get points(): VariogramPoint[] {
    const [lagS, semivarianceM2] = [this.lag.value, this.semivariance.value];
    if (lagS === undefined || semivarianceM2 === undefined) return [];
    return [{ lagS, semivarianceM2, degreesOfFreedom: SHARE_OF_EVIDENCE * this.semivariance.weight }];
  }
}

interface Snapshot {
  readonly time: GpsTime;
  readonly samples: ReadonlyMap<SatelliteId, CodeSample>;
}

/**
 * Learns a receiver's code noise on one carrier. Code minus phase shows how the errors change over each lag, whether
 * or not the antenna moves. The code's misfit to the geometry shows their whole size, with what never changes.
 */
export class CodeLearner {
  noise: CodeNoise = fitCodeNoise([]);
  private readonly lags = LAGS_S.map((lagS) => ({
    lagS,
    evidence: new Evidence(),
    since: undefined as Snapshot | undefined,
  }));
  private readonly misfit = { evidence: new Evidence(), time: -Infinity };

  learn(time: GpsTime, samples: readonly CodeSample[]): void {
    const now = { time, samples: new Map(samples.map((sample) => [sample.satellite, sample])) };
    let counted: Snapshot | undefined;
    for (const lag of this.lags) {
      const { since } = lag;
      if (since && time - since.time < lag.lagS) continue;
      // With slow epochs the short lags are all the same one.
      if (since && since !== counted) this.addChanges(lag.evidence, since, now);
      counted = since;
      lag.since = now;
    }
    if (time - this.misfit.time >= MISFIT_INTERVAL_S) this.addMisfit(time, samples);
    this.noise = fitCodeNoise([this.misfit, ...this.lags].flatMap(({ evidence }) => evidence.points));
  }

  private addChanges(evidence: Evidence, before: Snapshot, now: Snapshot): void {
    const changes: { changeM: number; factor: number }[] = [];
    for (const [satellite, { codeM, phaseM, arc, factor }] of now.samples) {
      const old = before.samples.get(satellite);
      if (old?.arc !== arc || old.phaseM === undefined || phaseM === undefined) continue;
      changes.push({ changeM: codeM - old.codeM - (phaseM - old.phaseM), factor: Math.hypot(factor, old.factor) });
    }
    if (changes.length < 3) return;
    const lagS = now.time - before.time;
    const roughM = median(changes.map(({ changeM }) => changeM));
    const typicalM = 1.5 * median(changes.map(({ changeM, factor }) => Math.abs(changeM - roughM) / factor));
    const limitM = LARGEST_SDS * Math.max(typicalM, Math.sqrt(semivariance(this.noise, lagS)));
    let [weight, sum, squares] = [0, 0, 0];
    for (const { changeM, factor } of changes) {
      const scaledM = Math.max(-limitM, Math.min(limitM, (changeM - roughM) / factor));
      weight += 1 / factor ** 2;
      sum += scaledM / factor;
      squares += scaledM ** 2;
    }
    evidence.add(now.time, lagS, squares - sum ** 2 / weight, changes.length - 1);
  }

  private addMisfit(time: GpsTime, samples: readonly CodeSample[]): void {
    const misfit = misfitToPosition(
      samples.map(({ codeM, direction, factor }) => ({ valueM: codeM, direction, factor })),
    );
    if (!misfit) return;
    const { sumOfSquaresM2, degreesOfFreedom } = misfit;
    const limitM2 = LARGEST_SDS ** 2 * semivariance(this.noise, Infinity) * degreesOfFreedom;
    this.misfit.evidence.add(time, 1e6, Math.min(sumOfSquaresM2, limitM2), degreesOfFreedom);
    this.misfit.time = time;
  }
}
