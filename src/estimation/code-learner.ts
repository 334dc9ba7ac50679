import type { SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import type { Vector3 } from '../gnss/vector';
import { fitCodeNoise, semivariance, type CodeNoise, type VariogramPoint } from './code-variogram';
import { PositionFit, type RangeSample } from './position-fit';
import { combinedSd, median, RunningMean } from './statistics';

/** One satellite's corrected code on the learner's carrier. */
export interface CodeSample {
  readonly satellite: SatelliteId;
  readonly codeM?: number;
  readonly phaseM?: number;
  readonly arc: number;
  /** How many times noisier this signal is than a strong one at the zenith. */
  readonly factor: number;
  /** Towards the satellite. */
  readonly direction: Vector3;
}

const LAGS_S = [0, 4, 14, 29, 59, 119, 239];
/** How often the code's misfit to the geometry counts as new evidence. */
const MISFIT_INTERVAL_S = 119;
const MEMORY_S = 1800;
/** The lags share their data, so each is worth less than its count. */
const SHARE_OF_EVIDENCE = 0.6;
/** Beyond this a change is a slip or a blunder, and counts as no more than this. */
const LARGEST_SDS = 4;

/** Evidence that has changed by less than this share since the last fit moves no standard deviation by 2 %. */
const WORTH_A_FIT = 0.04;

/** What has been seen of the semivariance at about one lag. */
class Evidence implements VariogramPoint {
  lagS = 0;
  semivarianceM2 = 0;
  degreesOfFreedom = 0;
  private readonly semivariance = new RunningMean();
  private readonly lag = new RunningMean();
  private time?: GpsTime;

  /** True if that has changed it enough for a new fit, which it then takes part in as it is now. */
  add(time: GpsTime, lagS: number, sumOfSquaresM2: number, degreesOfFreedom: number): boolean {
    const { semivariance, lag } = this;
    semivariance.fade(time - (this.time ?? time), MEMORY_S);
    lag.fade(time - (this.time ?? time), MEMORY_S);
    this.time = time;
    semivariance.add(sumOfSquaresM2 / degreesOfFreedom, degreesOfFreedom);
    lag.add(lagS, degreesOfFreedom);
    const isNear = (now: number, fitted: number): boolean => Math.abs(now - fitted) < WORTH_A_FIT * fitted;
    const freedom = SHARE_OF_EVIDENCE * semivariance.weight;
    if (isNear(semivariance.value ?? 0, this.semivarianceM2) && isNear(freedom, this.degreesOfFreedom)) return false;
    this.lagS = lag.value ?? 0;
    this.semivarianceM2 = semivariance.value ?? 0;
    this.degreesOfFreedom = freedom;
    return true;
  }
}

/** A satellite's code minus phase, as it was at one epoch. */
interface Divergence {
  readonly satellite: SatelliteId;
  readonly arc: number;
  readonly valueM: number;
  readonly factor: number;
}

interface Snapshot {
  readonly time: GpsTime;
  readonly divergences: readonly Divergence[];
}

function snapshotOf(time: GpsTime, samples: readonly CodeSample[]): Snapshot {
  const divergences: Divergence[] = [];
  for (const { satellite, arc, codeM, phaseM, factor } of samples) {
    if (codeM !== undefined && phaseM !== undefined)
      divergences.push({ satellite, arc, valueM: codeM - phaseM, factor });
  }
  return { time, divergences };
}

/** Satellites mostly keep their places from one epoch to the next, so the search begins at the likely one. */
function find({ divergences }: Snapshot, satellite: SatelliteId, likely: number): Divergence | undefined {
  for (let k = 0; k < divergences.length; k++) {
    const divergence = divergences[(likely + k) % divergences.length];
    if (divergence.satellite === satellite) return divergence;
  }
  return undefined;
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
  private readonly points = [this.misfit, ...this.lags].map(({ evidence }) => evidence);

  learn(time: GpsTime, samples: readonly CodeSample[]): void {
    const now = snapshotOf(time, samples);
    let counted: Snapshot | undefined;
    let changed = false;
    for (const lag of this.lags) {
      const { since } = lag;
      if (since && time - since.time < lag.lagS) continue;
      // With slow epochs the short lags are all the same one.
      if (since && since !== counted && this.addChanges(lag.evidence, since, now)) changed = true;
      counted = since;
      lag.since = now;
    }
    if (time - this.misfit.time >= MISFIT_INTERVAL_S && this.addMisfit(time, samples)) changed = true;
    if (changed) this.noise = fitCodeNoise(this.points);
  }

  private addChanges(evidence: Evidence, before: Snapshot, now: Snapshot): boolean {
    const changesM: number[] = [];
    const factors: number[] = [];
    for (let k = 0; k < now.divergences.length; k++) {
      const { satellite, arc, valueM, factor } = now.divergences[k];
      const old = find(before, satellite, k);
      if (old?.arc !== arc) continue;
      changesM.push(valueM - old.valueM);
      factors.push(combinedSd(factor, old.factor));
    }
    if (changesM.length < 3) return false;
    const lagS = now.time - before.time;
    const roughM = median(changesM);
    const sizesM: number[] = [];
    for (let k = 0; k < changesM.length; k++) sizesM.push(Math.abs(changesM[k] - roughM) / factors[k]);
    const limitM = LARGEST_SDS * Math.max(1.5 * median(sizesM), Math.sqrt(semivariance(this.noise, lagS)));
    let weight = 0;
    let sum = 0;
    let squares = 0;
    for (let k = 0; k < changesM.length; k++) {
      const scaledM = Math.max(-limitM, Math.min(limitM, (changesM[k] - roughM) / factors[k]));
      weight += 1 / factors[k] ** 2;
      sum += scaledM / factors[k];
      squares += scaledM ** 2;
    }
    return evidence.add(now.time, lagS, squares - sum ** 2 / weight, changesM.length - 1);
  }

  private addMisfit(time: GpsTime, samples: readonly CodeSample[]): boolean {
    const ranges: RangeSample[] = [];
    for (const { codeM, direction, factor } of samples) {
      if (codeM !== undefined) ranges.push({ valueM: codeM, direction, sdM: factor, clock: 0 });
    }
    const fit = PositionFit.of(ranges);
    if (!fit?.degreesOfFreedom) return false;
    const limitM2 = LARGEST_SDS ** 2 * semivariance(this.noise, Infinity) * fit.degreesOfFreedom;
    this.misfit.time = time;
    return this.misfit.evidence.add(time, 1e6, Math.min(fit.sumOfSquares, limitM2), fit.degreesOfFreedom);
  }
}
