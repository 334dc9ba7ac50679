import { elevationFactor } from '../estimation/noise';
import { PositionFit } from '../estimation/position-fit';
import { geometryGrowth, ionosphereGrowth } from '../estimation/spatial-errors';
import { RunningMean } from '../estimation/statistics';
import { slantFactor } from '../gnss/ionosphere';
import type { SatelliteId } from '../gnss/signals';
import type { Sight } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import type { Baseline } from './baseline';
import type { StationDelay } from './station-delays';
import type { EstimatedSatellite } from './system-estimate';
import type { SystemSolution } from './system-network';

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

  fade(elapsedS: number): void {
    this.measured.fade(elapsedS, MEMORY_S);
    this.inferred.fade(elapsedS, MEMORY_S);
  }
}

/** Learns how much the ionosphere, the troposphere and the orbit errors differ from place to place. */
export class AtmosphereActivity {
  private readonly sky = new IonosphereVariance();
  private readonly satellites = new Map<SatelliteId, { variance: IonosphereVariance; steadyRate: RunningMean }>();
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
    const own = this.satellites.get(satellite)?.variance ?? new IonosphereVariance();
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
    const disturbancesM = this.baselines.map(
      (baseline) =>
        baseline.disturbanceSdM(satellite) /
        Math.sqrt(ionosphereGrowth(Math.max(10_000, Math.min(baseline.lengthM, DISTURBANCE_SIZE_M)))),
    );
    return Math.hypot(this.ionosphereSdM(satellite, sight), Math.max(0, ...disturbancesM));
  }

  advance(time: GpsTime, baselines: readonly Baseline[]): void {
    this.baselines = baselines;
    this.elapsedS = Math.min(60, time - (this.time ?? time - 1));
    const fadeS = time - (this.time ?? time);
    this.time = time;
    this.sky.fade(fadeS);
    this.geometry.fade(fadeS, MEMORY_S);
    for (const { variance, steadyRate } of this.satellites.values()) {
      variance.fade(fadeS);
      steadyRate.fade(fadeS, MEMORY_S / 2);
    }
  }

  observe({ satellites, links }: SystemSolution): void {
    for (const satellite of satellites) {
      const own = this.satellites.get(satellite.satellite) ?? {
        variance: new IonosphereVariance(),
        steadyRate: new RunningMean(),
      };
      this.satellites.set(satellite.satellite, own);
      this.infer(satellite, own.steadyRate, [this.sky.inferred, own.variance.inferred]);
      for (const { parent, station, baseline } of links) {
        const [a, b] = [parent, station].map((end) => satellite.delays.find((delay) => delay.station === end));
        if (a && b) this.measure(a, b, baseline.lengthM, [this.sky.measured, own.variance.measured]);
      }
    }
    for (const { parent, station, baseline } of links) {
      const pairs = satellites.flatMap(({ delays }) => {
        const [a, b] = [parent, station].map((end) => delays.find((delay) => delay.station === end));
        return a && b ? [[a, b] as const] : [];
      });
      this.measureGeometry(pairs, baseline.lengthM);
    }
  }

  private infer(
    { estimate, observed }: EstimatedSatellite,
    steadyRate: RunningMean,
    means: readonly RunningMean[],
  ): void {
    if (!estimate.ionosphereRate.isSettled) return;
    const rateMS = estimate.ionosphereRate.rateMS / slantOf(observed.sight);
    steadyRate.add(rateMS, this.elapsedS);
    const waveringMS = rateMS - (steadyRate.value ?? rateMS);
    const variance = INFERRED.quietM ** 2 + (INFERRED.steadyS * rateMS) ** 2 + (INFERRED.waveringS * waveringMS) ** 2;
    for (const mean of means) mean.add(variance, this.elapsedS);
  }

  /** Errors in the stations' coordinates move a rover without disturbing its fix, so what they explain is left out. */
  private measureGeometry(pairs: readonly (readonly [StationDelay, StationDelay])[], lengthM: number): void {
    const samples = pairs
      .filter(([a, b]) => a.separated && b.separated)
      .map(([a, b]) => ({
        valueM: a.geometryM - b.geometryM,
        direction: a.observed.sight.directionEcef,
        sdM: elevationFactor(a.observed.sight.elevationRad),
        clock: 0,
      }));
    const misfit = PositionFit.of(samples);
    if (!misfit?.degreesOfFreedom) return;
    const growth = geometryGrowth(lengthM);
    const signalShare = 1 / (1 + NOISE.geometryM ** 2 / (growth * GEOMETRY.usualM ** 2));
    const variance = (misfit.sumOfSquares / misfit.degreesOfFreedom - NOISE.geometryM ** 2) / growth;
    if (signalShare > 0) this.geometry.add(variance, this.elapsedS * misfit.degreesOfFreedom * signalShare ** 2);
  }

  private measure(a: StationDelay, b: StationDelay, lengthM: number, ionosphereMeans: readonly RunningMean[]): void {
    const { sight } = a.observed;
    const noiseFactor = elevationFactor(sight.elevationRad);
    // A baseline too short for the atmosphere to rise above the noise says little about it.
    const add = (mean: RunningMean, differenceM: number, growth: number, noiseM: number, usualM: number): void => {
      const signalShare = 1 / (1 + noiseM ** 2 / (growth * usualM ** 2));
      if (signalShare > 0) mean.add((differenceM ** 2 - noiseM ** 2) / growth, this.elapsedS * signalShare ** 2);
    };
    const growth = ionosphereGrowth(lengthM) * slantOf(sight) ** 2;
    for (const mean of ionosphereMeans) {
      add(mean, a.ionosphereM - b.ionosphereM, growth, NOISE.ionosphereM * noiseFactor, INFERRED.quietM);
    }
  }
}
