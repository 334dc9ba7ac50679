import { KalmanFilter, only, type Estimate, type Observation } from '../estimation/kalman';
import { OutlierSearch } from '../estimation/outliers';
import { ELEVATION_MASK_RAD, type PlacedSatellite } from '../estimation/residuals';
import { WGS84 } from '../gnss/geodesy';
import { slantFactor } from '../gnss/ionosphere';
import { groupDelayS } from '../gnss/orbit';
import { SPEED_OF_LIGHT_M_S, type SatelliteId } from '../gnss/signals';
import { NO_MODELS, Site } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import { add, norm, scale, unit, ZERO, type Vector3 } from '../gnss/vector';

export interface SinglePoint {
  readonly positionEcef: Vector3;
  readonly covariance: Float64Array;
  readonly used: ReadonlySet<SatelliteId>;
}

/** The ionosphere is not modelled here, and sets the size of the errors. */
const VERTICAL_ERROR_M = 4;
const CRITICAL_W = 5;
const UNKNOWN_POSITION_M2 = 1e12;
/** Once a step is this short, the next would be under a metre. */
const LAST_STEP_M = 300;
const WEAKEST_POSITION_M2 = 300 ** 2;

/** A position from code and broadcast orbits alone, good to metres. `near` only saves iterations. */
export function singlePoint(
  time: GpsTime,
  placed: readonly PlacedSatellite[],
  near?: Vector3,
): SinglePoint | undefined {
  let satellites = placed;
  const start = (): Vector3 =>
    near ??
    scale(unit(satellites.reduce((sum, { state }) => add(sum, state.positionEcef), ZERO)), WGS84.semiMajorAxisM);
  while (satellites.length >= 4) {
    const fit = converge(time, satellites, start());
    if (!fit) return undefined;
    const { positionEcef, covariance, used, blunder, redundancy } = fit;
    if (!blunder) {
      const usable = covariance[0] + covariance[4] + covariance[8] < WEAKEST_POSITION_M2;
      return usable ? { positionEcef, covariance, used: new Set(used.map(({ satellite }) => satellite)) } : undefined;
    }
    // With one observation to spare, a blunder shows but cannot be placed.
    if (redundancy < 2) return undefined;
    satellites = satellites.filter((satellite) => satellite !== blunder);
  }
  return undefined;
}

interface Fit extends Pick<Estimate, 'covariance'> {
  readonly positionEcef: Vector3;
  readonly used: readonly PlacedSatellite[];
  readonly redundancy: number;
  readonly blunder?: PlacedSatellite;
}

function converge(time: GpsTime, satellites: readonly PlacedSatellite[], start: Vector3): Fit | undefined {
  const filter = new KalmanFilter();
  const states = [0, 1, 2].map(() => filter.add(0, 0));
  let positionEcef = start;
  for (let pass = 0; pass < 10; pass++) {
    for (const state of states) filter.reset(state, 0, UNKNOWN_POSITION_M2);
    const site = new Site(positionEcef, time, NO_MODELS);
    const all = satellites.map((placed) => ({ placed, sight: site.sight(placed.state) }));
    const high = all.filter(({ sight }) => sight.elevationRad >= ELEVATION_MASK_RAD);
    const seen = high.length >= 5 ? high : all;
    const observations = seen.map(({ placed, sight }): Observation => {
      const { carrier } = placed.signals.find(({ pseudorangeM }) => pseudorangeM !== undefined) ?? placed.signals[0];
      const groupDelayM = SPEED_OF_LIGHT_M_S * groupDelayS(placed.orbit.ephemeris, carrier.band);
      const sdM = VERTICAL_ERROR_M * carrier.ionosphereFactor * slantFactor(Math.abs(sight.elevationRad));
      const value = placed.pseudorangeM - sight.rangeM - groupDelayM;
      return { states, coefficients: scale(sight.directionEcef, -1), value, variance: sdM ** 2, group: carrier.name };
    });
    const innovations = filter.innovations(observations);
    if (!innovations || innovations.rows.length < 3) return undefined;
    const [suspect] = new OutlierSearch(innovations).suspects(CRITICAL_W);
    filter.update(innovations);
    const { values, covariance } = filter.estimate(states.map(only));
    const step: Vector3 = [values[0], values[1], values[2]];
    positionEcef = add(positionEcef, step);
    if (norm(step) < LAST_STEP_M) {
      const [used, redundancy] = [seen.map(({ placed }) => placed), innovations.rows.length - 3];
      return { positionEcef, covariance, used, redundancy, blunder: suspect && used[suspect.observation] };
    }
  }
  return undefined;
}
