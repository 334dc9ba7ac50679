import { elevationFactor } from '../estimation/noise';
import { PositionFit, type RangeSample } from '../estimation/position-fit';
import { geometryGrowth, ionosphereGrowth } from '../estimation/spatial-errors';
import { combinedSd, RunningMean } from '../estimation/statistics';
import { slantFactor } from '../gnss/ionosphere';
import type { SatelliteId } from '../gnss/signals';
import type { Sight } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import type { Baseline } from './baseline';
import { delayAt } from './station-delays';
import type { EstimatedSatellite } from './system-estimate';
import type { SystemSolution } from './system-network';
import type { Link } from './topology';

const MEMORY_S = 900;
/**
 * What one station can infer of the ionosphere 10 km away. A steady rate of delay is mostly the change of elevation,
 * in proportion to the delay's size, and 10 km alter the elevation as much as `steadyS` do. A rate that wavers is a
 * travelling disturbance, which covers 10 km in `waveringS` or less.
 */
const INFERRED = { quietM: 0.002, steadyS: 12, waveringS: 45, unknownM: 0.008, unknownWeightS: 100, leastShare: 0.4 };
/** The inferred value counts for this many seconds of one satellite on one baseline. */
const INFERRED_WEIGHT_S = 300;
/** How much of a satellite's variance is its own, rather than the whole sky's. */
const OWN_SHARE = 0.4;
/** Low rays cross more of the ionosphere's structure than its thickness alone explains. */
const SLANT_EXPONENT = 1.25;
/** A disturbance is no larger across a longer baseline than this. */
const DISTURBANCE_SIZE_M = 30_000;
const GEOMETRY = { usualM: 0.0015, leastM: 0.0008, usualWeightS: 1000 };
/** The stations' own phase noise in a difference of delays, at the zenith. */
const NOISE = { ionosphereM: 0.0018, geometryM: 0.004 };

const slantOf = ({ elevationRad }: Sight): number => slantFactor(elevationRad) ** SLANT_EXPONENT;

/** Variances of the vertical ionosphere over 10 km, as baselines measure them and as rates suggest them. */
class IonosphereVariance {
  readonly measured = new RunningMean();
  readonly inferred = new RunningMean();
  /** Of one satellite's vertical delay. */
  readonly steadyRate = new RunningMean();

  fade(elapsedS: number): void {
    this.measured.fade(elapsedS, MEMORY_S);
    this.inferred.fade(elapsedS, MEMORY_S);
    this.steadyRate.fade(elapsedS, MEMORY_S / 2);
  }
}

/** Learns how much the ionosphere, the troposphere and the orbit errors differ from place to place. */
export class AtmosphereActivity {
  private readonly sky = new IonosphereVariance();
  private readonly satellites = new Map<SatelliteId, IonosphereVariance>();
  private readonly geometry = new RunningMean();
  private baselines: readonly Baseline[] = [];
  private time?: GpsTime;
  private elapsedS = 1;

  /** Between two places 10 km apart, at the zenith. */
  get geometrySdM(): number {
    const variance = this.geometry.withPrior(GEOMETRY.usualM ** 2, GEOMETRY.usualWeightS);
    return Math.sqrt(Math.max(variance, GEOMETRY.leastM ** 2));
  }

  /** Between two places 10 km apart, along the line of sight. */
  ionosphereSdM(satellite: SatelliteId, sight: Sight): number {
    const skyInferred = this.sky.inferred.withPrior(INFERRED.unknownM ** 2, INFERRED.unknownWeightS);
    const own = this.satellites.get(satellite) ?? new IonosphereVariance();
    const blend = (sky: number, mean: RunningMean): number =>
      sky + OWN_SHARE * (Math.max(0, mean.withPrior(sky, INFERRED.unknownWeightS)) - sky);
    const inferred = blend(skyInferred, own.inferred);
    const evidence = this.sky.measured.weight / (this.sky.measured.weight + INFERRED_WEIGHT_S);
    const measured = blend(Math.max(0, this.sky.measured.value ?? 0), own.measured);
    // Baselines measure only the satellites that they could fix, which are the calmer ones.
    const variance = Math.max(evidence * measured + (1 - evidence) * inferred, INFERRED.leastShare ** 2 * inferred);
    return Math.sqrt(variance) * slantOf(sight);
  }

  /** What rovers are told: that, and any disturbance that is passing between the stations now. */
  broadcastSdM(satellite: SatelliteId, sight: Sight): number {
    let disturbanceM = 0;
    for (const baseline of this.baselines) {
      const sdM = baseline.disturbanceSdM(satellite);
      const acrossM = Math.max(10_000, Math.min(baseline.lengthM, DISTURBANCE_SIZE_M));
      if (sdM > 0) disturbanceM = Math.max(disturbanceM, sdM / Math.sqrt(ionosphereGrowth(acrossM)));
    }
    return combinedSd(this.ionosphereSdM(satellite, sight), disturbanceM);
  }

  advance(time: GpsTime, baselines: readonly Baseline[]): void {
    this.baselines = baselines;
    this.elapsedS = Math.min(60, time - (this.time ?? time - 1));
    const fadeS = time - (this.time ?? time);
    this.time = time;
    this.sky.fade(fadeS);
    this.geometry.fade(fadeS, MEMORY_S);
    for (const own of this.satellites.values()) own.fade(fadeS);
  }

  observe({ satellites, links }: SystemSolution): void {
    const variances = satellites.map((satellite) => this.infer(satellite));
    for (const link of links) this.measure(link, satellites, variances);
  }

  /** Returns the satellite's own variance. */
  private infer({ satellite, estimate, observed }: EstimatedSatellite): IonosphereVariance {
    let own = this.satellites.get(satellite);
    if (!own) this.satellites.set(satellite, (own = new IonosphereVariance()));
    if (!estimate.ionosphereRate.isSettled) return own;
    const rateMS = estimate.ionosphereRate.rateMS / slantOf(observed.sight);
    own.steadyRate.add(rateMS, this.elapsedS);
    const waveringMS = rateMS - (own.steadyRate.value ?? rateMS);
    const variance = INFERRED.quietM ** 2 + (INFERRED.steadyS * rateMS) ** 2 + (INFERRED.waveringS * waveringMS) ** 2;
    this.sky.inferred.add(variance, this.elapsedS);
    own.inferred.add(variance, this.elapsedS);
    return own;
  }

  private measure(
    { parent, station, baseline: { lengthM } }: Link,
    satellites: readonly EstimatedSatellite[],
    variances: readonly IonosphereVariance[],
  ): void {
    const verticalGrowth = ionosphereGrowth(lengthM);
    const ranges: RangeSample[] = [];
    for (let k = 0; k < satellites.length; k++) {
      const a = delayAt(satellites[k], parent);
      const b = delayAt(satellites[k], station);
      if (!a || !b) continue;
      const { sight } = a.observed;
      const factor = elevationFactor(sight.elevationRad);
      const growth = verticalGrowth * slantOf(sight) ** 2;
      const noiseM = NOISE.ionosphereM * factor;
      const variance = ((a.ionosphereM - b.ionosphereM) ** 2 - noiseM ** 2) / growth;
      const weightS = this.elapsedS * evidenceShare(noiseM, growth, INFERRED.quietM);
      if (weightS > 0) {
        this.sky.measured.add(variance, weightS);
        variances[k].measured.add(variance, weightS);
      }
      if (a.separated && b.separated) {
        ranges.push({ valueM: a.geometryM - b.geometryM, direction: sight.directionEcef, sdM: factor, clock: 0 });
      }
    }
    this.measureGeometry(ranges, geometryGrowth(lengthM));
  }

  /** Errors in the stations' coordinates move a rover without disturbing its fix, so what they explain is left out. */
  private measureGeometry(ranges: readonly RangeSample[], growth: number): void {
    const fit = PositionFit.of(ranges);
    if (!fit?.degreesOfFreedom) return;
    const variance = (fit.sumOfSquares / fit.degreesOfFreedom - NOISE.geometryM ** 2) / growth;
    const weightS = this.elapsedS * fit.degreesOfFreedom * evidenceShare(NOISE.geometryM, growth, GEOMETRY.usualM);
    if (weightS > 0) this.geometry.add(variance, weightS);
  }
}

/** A baseline too short for the atmosphere to rise above the noise says little about it. */
const evidenceShare = (noiseM: number, growth: number, usualM: number): number =>
  1 / (1 + noiseM ** 2 / (growth * usualM ** 2)) ** 2;
