import { AmbiguityFilter, type FloatAmbiguity } from '../estimation/ambiguity-filter';
import { GaussMarkov } from '../estimation/gauss-markov';
import { doubtOf, searchIntegers, subsetsByPrecision, type IntegerFix } from '../estimation/integer-fix';
import { only, type Combination, type State } from '../estimation/kalman';
import type { SatelliteMeasurement, SignalMeasurement } from '../estimation/measurement';
import * as spatial from '../estimation/spatial-errors';
import { mostCommon } from '../estimation/statistics';
import type { Carrier } from '../gnss/carriers';
import { isGeostationary } from '../gnss/orbit';
import type { SatelliteId } from '../gnss/signals';
import type { Sight } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import { distance } from '../gnss/vector';
import type { AtmosphereActivity } from './activity';
import { signalOn, type Station, type StationEpoch, type StationSatellite } from './station';

interface BaselineFilter {
  readonly float: AmbiguityFilter;
  readonly zenithDelay: GaussMarkov;
  /** The error of the baseline's stated coordinates: east, north and up. */
  readonly coordinates: readonly State[];
}

interface HeldInteger {
  readonly ambiguityId: number;
  readonly cycles: number;
  readonly confirmedAt: GpsTime;
}

const LEAST_SUCCESS_RATE = 0.9;
const MOST_DOUBT = 0.0005;
/** Published coordinates and uncalibrated antennas are this far from what the phases say. */
const COORDINATE_SD_M = { across: 0.012, up: 0.03 };
/** The ionosphere's size is learned from the satellites that were fixed, and the others are the wilder ones. */
const IONOSPHERE_MARGIN = 1.5;
const LEAST_DIFFERENCES = 3;
const MOST_MISFIT_PER_AMBIGUITY = 4;
/** An integer that no later search has found again is given up after this. */
const HOLD_S = 600;

/** Fixes the double-differenced ambiguities between two stations, and finds the difference of their zenith delays. */
export class Baseline {
  readonly lengthM: number;
  /** At `to`, less that at `from`. */
  zenithDelayM = 0;
  time?: GpsTime;
  private filter?: BaselineFilter;
  private readonly held = new Map<Carrier, Map<SatelliteId, HeldInteger>>();
  private current = new Map<Carrier, Map<SatelliteId, number>>();

  constructor(
    readonly from: Station,
    readonly to: Station,
  ) {
    this.lengthM = distance(from.positionEcef, to.positionEcef);
  }

  /** The ambiguities at `to` less those at `from`, up to one integer for the whole carrier. */
  integersOn(carrier: Carrier): ReadonlyMap<SatelliteId, number> {
    return this.current.get(carrier) ?? new Map();
  }

  /** How much more the ionosphere along this satellite's rays has lately differed than was expected. */
  disturbanceSdM(satellite: SatelliteId): number {
    return this.filter?.float.ionosphere.excessSdM(satellite) ?? 0;
  }

  /** For integers that failed to close a loop. */
  forget(satellite: SatelliteId): void {
    for (const integers of [...this.held.values(), ...this.current.values()]) integers.delete(satellite);
  }

  update(time: GpsTime, from: StationEpoch, to: StationEpoch, activity: AtmosphereActivity): void {
    const { float, zenithDelay, coordinates } = (this.filter ??= this.newFilter());
    zenithDelay.advance(time - (this.time ?? time));
    this.time = time;
    const measurements = [...from.satellites.values()].flatMap((first) => {
      const second = to.satellites.get(first.satellite);
      return second ? [this.difference(first, second, activity)] : [];
    });
    const geometryOf = ({ azimuthRad, elevationRad, wetMapping }: Sight): Combination => {
      const across = Math.cos(elevationRad);
      const towards = [across * Math.sin(azimuthRad), across * Math.cos(azimuthRad), Math.sin(elevationRad)];
      return {
        states: [...coordinates, zenithDelay.state],
        coefficients: [...towards.map((part) => -part), wetMapping],
      };
    };
    const ambiguities = float.update(time, measurements, geometryOf)?.ambiguities;
    if (!ambiguities) {
      this.filter = undefined;
      this.held.clear();
      this.current.clear();
      return;
    }
    const fix = fixOf(float, ambiguities);
    this.hold(time, ambiguities, fix);
    const fixed = fix && float.kalman.estimateGiven([only(zenithDelay.state)], fix.differences, fix.values);
    if (fixed) this.zenithDelayM = fixed.values[0];
  }

  private newFilter(): BaselineFilter {
    const float = new AmbiguityFilter({ positionKnown: true });
    const heightDifferenceM = this.to.place.heightM - this.from.place.heightM;
    const sdM = spatial.zenithDelaySdM(spatial.troposphereGrowth(this.lengthM), heightDifferenceM);
    const { across, up } = COORDINATE_SD_M;
    const coordinates = [across, across, up].map((sd) => float.kalman.add(0, sd ** 2));
    return {
      float,
      coordinates,
      zenithDelay: new GaussMarkov(float.kalman, spatial.ZENITH_DELAY_CORRELATION_TIME_S, 2 * sdM),
    };
  }

  private difference(
    first: StationSatellite,
    second: StationSatellite,
    activity: AtmosphereActivity,
  ): SatelliteMeasurement {
    const { satellite, sight } = first;
    const signals = first.signals.flatMap(({ carrier, phaseM, codeM, arc, strengthDbHz }): SignalMeasurement[] => {
      const other = signalOn(second, carrier);
      if (!other) return [];
      return [
        {
          carrier,
          phaseM: other.phaseM - phaseM,
          codeM: codeM === undefined || other.codeM === undefined ? undefined : other.codeM - codeM,
          arc: arc * 2 ** 26 + other.arc,
          integer: !isGeostationary(satellite),
          strengthDbHz:
            other.strengthDbHz === undefined
              ? strengthDbHz
              : (other.strengthDbHz + (strengthDbHz ?? other.strengthDbHz)) / 2,
        },
      ];
    });
    const ionosphereSdM = activity.ionosphereSdM(satellite, sight) * Math.sqrt(spatial.ionosphereGrowth(this.lengthM));
    const geometrySdM = activity.geometrySdM * sight.wetMapping * Math.sqrt(spatial.geometryGrowth(this.lengthM));
    return {
      satellite,
      sight: second.sight,
      codeSdM: 0,
      receivers: 2,
      ionosphereSdM: Math.hypot(ionosphereSdM * IONOSPHERE_MARGIN, 0.0005),
      geometrySdM: Math.hypot(geometrySdM, 0.0005),
      signals,
    };
  }

  /** Keeps each integer while its ambiguity lasts. A new fix outranks what was held. */
  private hold(time: GpsTime, ambiguities: readonly FloatAmbiguity[], fix: IntegerFix | undefined): void {
    this.current = new Map();
    for (const [carrier, onCarrier] of Map.groupBy(ambiguities, (ambiguity) => ambiguity.carrier)) {
      const held = this.held.get(carrier) ?? new Map<SatelliteId, HeldInteger>();
      this.held.set(carrier, held);
      const stillHeld = ({ satellite, id }: FloatAmbiguity): number | undefined => {
        const integer = held.get(satellite);
        return integer?.ambiguityId === id && time - integer.confirmedAt <= HOLD_S ? integer.cycles : undefined;
      };
      const fixed = [...(fix?.integers ?? [])].filter(([ambiguity]) => ambiguity.carrier === carrier);
      const offsets = fixed
        .map(([ambiguity, cycles]) => (stillHeld(ambiguity) ?? NaN) - cycles)
        .filter(Number.isFinite);
      const offset = mostCommon(offsets);
      if (fixed.length > 0 && (offset === undefined || offsets.some((each) => each !== offset))) held.clear();
      for (const [{ satellite, id }, cycles] of fixed) {
        held.set(satellite, { ambiguityId: id, cycles: cycles + (offset ?? 0), confirmedAt: time });
      }
      const current = new Map<SatelliteId, number>();
      for (const ambiguity of onCarrier) {
        const cycles = stillHeld(ambiguity);
        if (cycles !== undefined) current.set(ambiguity.satellite, cycles);
      }
      this.current.set(carrier, current);
    }
  }
}

function fixOf({ kalman }: AmbiguityFilter, ambiguities: readonly FloatAmbiguity[]): IntegerFix | undefined {
  for (const subset of subsetsByPrecision(ambiguities)) {
    const fix = searchIntegers(kalman, subset, LEAST_SUCCESS_RATE);
    if (!fix) continue;
    const count = fix.differences.length;
    if (count < LEAST_DIFFERENCES) break;
    if (doubtOf(fix) <= MOST_DOUBT && fix.squaredDistances[0] <= MOST_MISFIT_PER_AMBIGUITY * count) return fix;
  }
  return undefined;
}
