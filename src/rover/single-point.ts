import { PositionFit, type RangeSample } from '../estimation/position-fit';
import { ELEVATION_MASK_RAD, hasCode, type PlacedSatellite } from '../estimation/residuals';
import { WGS84 } from '../gnss/geodesy';
import { slantFactor } from '../gnss/ionosphere';
import { groupDelayS } from '../gnss/orbit';
import { SPEED_OF_LIGHT_M_S, type SatelliteId } from '../gnss/signals';
import { NO_MODELS, Site, type Sight } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import { add, norm, scale, unit, ZERO, type Vector3 } from '../gnss/vector';

export interface SinglePoint {
  readonly positionEcef: Vector3;
  readonly covariance: readonly number[];
  readonly used: readonly SatelliteId[];
}

/** The ionosphere is not modelled here, and sets the size of the errors. */
const VERTICAL_ERROR_M = 4;
const CRITICAL_W = 5;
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
      return usable ? { positionEcef, covariance, used: used.map(({ satellite }) => satellite) } : undefined;
    }
    // With one observation to spare, a blunder shows but cannot be placed.
    if (redundancy < 2) return undefined;
    satellites = satellites.filter((satellite) => satellite !== blunder);
  }
  return undefined;
}

interface Fit extends Pick<SinglePoint, 'positionEcef' | 'covariance'> {
  readonly used: readonly PlacedSatellite[];
  readonly redundancy: number;
  readonly blunder?: PlacedSatellite;
}

function rangeOf({ signals, orbit, pseudorangeM }: PlacedSatellite, sight: Sight): RangeSample {
  const { carrier } = signals.find(hasCode) ?? signals[0];
  return {
    valueM: pseudorangeM - sight.rangeM - SPEED_OF_LIGHT_M_S * groupDelayS(orbit.ephemeris, carrier.band),
    direction: sight.directionEcef,
    sdM: VERTICAL_ERROR_M * carrier.ionosphereFactor * slantFactor(sight.elevationRad),
    clock: carrier.index,
  };
}

function converge(time: GpsTime, satellites: readonly PlacedSatellite[], start: Vector3): Fit | undefined {
  let positionEcef = start;
  for (let pass = 0; pass < 10; pass++) {
    const site = new Site(positionEcef, time, NO_MODELS);
    const all = satellites.map((placed) => ({ placed, sight: site.sight(placed.state) }));
    const high = all.filter(({ sight }) => sight.elevationRad >= ELEVATION_MASK_RAD);
    const seen = high.length >= 5 ? high : all;
    const fit = PositionFit.of(seen.map(({ placed, sight }) => rangeOf(placed, sight)));
    if (!fit) return undefined;
    positionEcef = add(positionEcef, fit.stepEcef);
    if (norm(fit.stepEcef) < LAST_STEP_M) {
      const used = seen.map(({ placed }) => placed);
      const suspect = fit.blunder(CRITICAL_W);
      const blunder = suspect === undefined ? undefined : used[suspect];
      return { positionEcef, covariance: fit.covariance, used, redundancy: fit.degreesOfFreedom, blunder };
    }
  }
  return undefined;
}
