import { AmbiguityFilter, type FloatAmbiguity } from '../estimation/ambiguity-filter';
import { only, type Combination, type Observation, type State } from '../estimation/combination';
import { GaussMarkov } from '../estimation/gauss-markov';
import { doubtOf, searchIntegers, subsetsByPrecision, type IntegerFix } from '../estimation/integer-fix';
import type { Estimate, KalmanFilter } from '../estimation/kalman';
import type { SatelliteMeasurement, SignalMeasurement } from '../estimation/measurement';
import * as spatial from '../estimation/spatial-errors';
import { combinedSd } from '../estimation/statistics';
import { canBeFixed, type Carrier } from '../gnss/carriers';
import type { SatelliteId } from '../gnss/signals';
import type { Sight } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import { distance, type Enu } from '../gnss/vector';
import type { AtmosphereActivity } from './activity';
import { HeldIntegers, NO_INTEGERS } from './held-integers';
import { signalOn, type Station, type StationEpoch, type StationSatellite, type StationSignal } from './station';

interface BaselineFilter {
  readonly float: AmbiguityFilter;
  readonly zenithDelay: GaussMarkov;
  /** Where the observations put `to`, from where the stated coordinates do: east, north and up. */
  readonly coordinates: readonly Combination[];
  /** That they are where they are stated to be. */
  readonly statement: readonly Observation[];
  /** The coordinates and the zenith delay. */
  readonly geometry: readonly State[];
  readonly integers: HeldIntegers;
}

/** A vector in the local frame with its standard deviations. */
export interface Offset {
  readonly offsetM: Enu;
  readonly sdM: Enu;
}

/** The filter runs once in this long. Its errors last longer, and the stations watch for slips in between. */
const TURN_S = 15;
const LEAST_SUCCESS_RATE = 0.9;
const MOST_DOUBT = 0.0005;
const LEAST_DIFFERENCES = 3;
/** Right coordinates are this far from what the phases say, with the antennas' calibrations or without. */
const COORDINATE_SD_M = [0.012, 0.012, 0.03];
const UNKNOWN_COORDINATE_SD_M = 30;
/** χ² with three degrees of freedom exceeds this once in 10,000 tries. */
const CRITICAL_COORDINATE_MISFIT = 21;
/** The ionosphere's size is learned from the satellites that were fixed, and the others are the wilder ones. */
const IONOSPHERE_MARGIN = 1.5;
const LEAST_SD_M = 0.0005;

/**
 * Fixes the double-differenced ambiguities between two stations, and finds the difference of their zenith delays.
 * The filter leaves the coordinates free, so that it can check them. They help the search only while they fit.
 */
export class Baseline {
  readonly lengthM: number;
  /** At `to`, less that at `from`. */
  zenithDelayM = 0;
  /** Where the observations put `to`, from where the stated coordinates of both stations do. */
  disagreement?: Offset;
  /** The errors' sizes over those at 10 km. */
  private readonly growth: { readonly ionosphere: number; readonly geometry: number };
  private filter?: BaselineFilter;
  private filtered?: { readonly time: GpsTime; readonly from: StationEpoch; readonly to: StationEpoch };

  constructor(
    readonly from: Station,
    readonly to: Station,
  ) {
    this.lengthM = distance(from.positionEcef, to.positionEcef);
    this.growth = {
      ionosphere: Math.sqrt(spatial.ionosphereGrowth(this.lengthM)),
      geometry: Math.sqrt(spatial.geometryGrowth(this.lengthM)),
    };
  }

  /** When its filter last ran. */
  get time(): GpsTime | undefined {
    return this.filtered?.time;
  }

  /** The ambiguities at `to` less those at `from`, up to one integer for the whole carrier. */
  integersOn(carrier: Carrier): ReadonlyMap<SatelliteId, number> {
    return this.filter?.integers.on(carrier) ?? NO_INTEGERS;
  }

  /** How much more the ionosphere along this satellite's rays has lately differed than was expected. */
  disturbanceSdM(satellite: SatelliteId): number {
    return this.filter?.float.ionosphere.excessSdM(satellite) ?? 0;
  }

  /** For integers that failed to close a loop. */
  forget(satellite: SatelliteId): void {
    this.filter?.integers.forget(satellite);
  }

  update(time: GpsTime, from: StationEpoch, to: StationEpoch, activity: AtmosphereActivity): void {
    const last = this.filtered;
    if (this.filter && last && this.turnOf(time) === this.turnOf(last.time)) {
      const sameArc = (before: StationEpoch, now: StationEpoch, satellite: SatelliteId, carrier: Carrier): boolean =>
        signalOn(before.satellites.get(satellite), carrier)?.arc ===
        signalOn(now.satellites.get(satellite), carrier)?.arc;
      this.filter.integers.keepOnly(
        (...signal) => sameArc(last.from, from, ...signal) && sameArc(last.to, to, ...signal),
      );
    } else this.solve(time, from, to, activity);
  }

  /** Baselines take their turns at different seconds, so that no epoch has all the work. */
  private turnOf(time: GpsTime): number {
    return Math.floor((time + 0.5 + 7 * this.from.index + 4 * this.to.index) / TURN_S);
  }

  private solve(time: GpsTime, from: StationEpoch, to: StationEpoch, activity: AtmosphereActivity): void {
    const { float, zenithDelay, coordinates, statement, geometry, integers } = (this.filter ??= this.newFilter());
    zenithDelay.advance(time - (this.time ?? time));
    this.filtered = { time, from, to };
    const measurements: SatelliteMeasurement[] = [];
    for (const first of from.satellites.values()) {
      const second = to.satellites.get(first.satellite);
      if (second && canBeFixed(first.satellite)) measurements.push(this.difference(first, second, activity));
    }
    const ambiguities = float.update(time, measurements, (sight) => geometryOf(geometry, sight))?.ambiguities;
    if (!ambiguities) {
      this.filter = undefined;
      return;
    }
    const { kalman } = float;
    const fits = (kalman.estimateGiven([], statement)?.misfit ?? Infinity) < CRITICAL_COORDINATE_MISFIT;
    const stated = fits ? statement : [];
    const fix = fixOf(kalman, ambiguities, stated);
    integers.update(time, ambiguities, fix);
    const delay = fix && kalman.estimateGiven([only(zenithDelay.state)], stated.concat(fix.constraints));
    this.zenithDelayM = delay?.values[0] ?? this.zenithDelayM;
    this.disagreement = offsetOf(
      kalman.estimateGiven(coordinates, fix?.constraints ?? []) ?? kalman.estimate(coordinates),
    );
  }

  private newFilter(): BaselineFilter {
    const float = new AmbiguityFilter();
    const heightDifferenceM = this.to.place.heightM - this.from.place.heightM;
    const sdM = spatial.zenithDelaySdM(spatial.troposphereGrowth(this.lengthM), heightDifferenceM);
    const states = COORDINATE_SD_M.map(() => float.kalman.add(0, UNKNOWN_COORDINATE_SD_M ** 2));
    const coordinates = states.map(only);
    const zenithDelay = new GaussMarkov(float.kalman, spatial.ZENITH_DELAY_CORRELATION_TIME_S, 2 * sdM);
    return {
      float,
      zenithDelay,
      coordinates,
      statement: coordinates.map((of, axis) => ({ of, value: 0, variance: COORDINATE_SD_M[axis] ** 2 })),
      geometry: [...states, zenithDelay.state],
      integers: new HeldIntegers(),
    };
  }

  private difference(
    first: StationSatellite,
    second: StationSatellite,
    activity: AtmosphereActivity,
  ): SatelliteMeasurement {
    const { satellite, sight } = second;
    const signals: SignalMeasurement[] = [];
    for (const signal of first.signals) {
      const other = signalOn(second, signal.carrier);
      if (other) signals.push(differenceOf(signal, other));
    }
    const ionosphereSdM = activity.ionosphereSdM(satellite, sight) * this.growth.ionosphere;
    const geometrySdM = activity.geometrySdM * sight.wetMapping * this.growth.geometry;
    return {
      satellite,
      sight,
      signals,
      codeSdM: 0,
      receivers: 2,
      ionosphereSdM: combinedSd(ionosphereSdM * IONOSPHERE_MARGIN, LEAST_SD_M),
      geometrySdM: combinedSd(geometrySdM, LEAST_SD_M),
    };
  }
}

function differenceOf(first: StationSignal, second: StationSignal): SignalMeasurement {
  const firstDbHz = first.strengthDbHz ?? second.strengthDbHz;
  return {
    carrier: first.carrier,
    codeM: first.codeM === undefined || second.codeM === undefined ? undefined : second.codeM - first.codeM,
    phaseM: second.phaseM - first.phaseM,
    arc: first.arc * 2 ** 26 + second.arc,
    integer: true,
    unlikeModes: first.code !== second.code,
    strengthDbHz: firstDbHz === undefined ? undefined : (firstDbHz + (second.strengthDbHz ?? firstDbHz)) / 2,
  };
}

function geometryOf(states: readonly State[], { azimuthRad, elevationRad, wetMapping }: Sight): Combination {
  const across = Math.cos(elevationRad);
  return {
    states,
    coefficients: [-across * Math.sin(azimuthRad), -across * Math.cos(azimuthRad), -Math.sin(elevationRad), wetMapping],
  };
}

function fixOf(
  filter: KalmanFilter,
  ambiguities: readonly FloatAmbiguity[],
  given: readonly Observation[],
): IntegerFix | undefined {
  for (const subset of subsetsByPrecision(ambiguities)) {
    const fix = searchIntegers(filter, subset, LEAST_SUCCESS_RATE, given);
    if (fix && fix.constraints.length < LEAST_DIFFERENCES) break;
    if (fix && doubtOf(fix) <= MOST_DOUBT) return fix;
  }
  return undefined;
}

function offsetOf({ values, covariance }: Estimate): Offset {
  const sd = (axis: number): number => Math.sqrt(covariance[4 * axis]);
  return {
    offsetM: { east: values[0], north: values[1], up: values[2] },
    sdM: { east: sd(0), north: sd(1), up: sd(2) },
  };
}
