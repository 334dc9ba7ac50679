// CLAS gives its zenith delays on the ellipsoid, and lifts them by the standard atmosphere of RTCA DO-229, appendix A.
import type { TroposphereGrid } from '../../../formats/cssr/messages';
import { RAD_PER_DEG, type Geodetic } from '../../../gnss/geodesy';
import type { Site } from '../../../gnss/site';
import { fromCalendar, SECONDS_PER_DAY, type GpsTime } from '../../../gnss/time';
import type { Weights } from '../interpolation';
import type { GridPlace } from './grid-place';

/** The mean and the seasonal swing, at the latitudes 15°, 30°, 45° and 60°. */
type Climate = readonly (readonly [mean: number, swing: number])[];
// prettier-ignore
const TEMPERATURE_K: Climate = [[299.65, 0], [294.15, 7], [283.15, 11], [272.15, 15]];
// prettier-ignore
const LAPSE_K_M: Climate = [[6.3e-3, 0], [6.05e-3, 0.25e-3], [5.58e-3, 0.32e-3], [5.39e-3, 0.81e-3]];
// prettier-ignore
const VAPOUR_LAPSE: Climate = [[2.77, 0], [3.15, 0.33], [2.57, 0.46], [1.81, 0.74]];

const GRAVITY_OVER_GAS_CONSTANT_K_M = 9.80665 / 287.054;
const MIDWINTER = fromCalendar(2000, 1, 28);
const YEAR_S = 365.25 * SECONDS_PER_DAY;
const HIGHEST_M = 20_000;

/** The zenith delays at a place, over those on the ellipsoid below it. The geoid cancels to 0.3 mm a kilometre. */
function heightFactors({ latitudeRad, heightM }: Geodetic, time: GpsTime): { hydrostatic: number; wet: number } {
  const winter = Math.cos((2 * Math.PI * (time - MIDWINTER)) / YEAR_S);
  const position = Math.min(Math.max(latitudeRad / (15 * RAD_PER_DEG) - 1, 0), 3);
  const row = Math.min(Math.floor(position), 2);
  const here = (climate: Climate): number => {
    const [south, north] = [row, row + 1].map((k) => climate[k][0] - climate[k][1] * winter);
    return south + (north - south) * (position - row);
  };
  const [groundK, lapseKM] = [here(TEMPERATURE_K), here(LAPSE_K_M)];
  const aloftK = groundK - lapseKM * Math.min(heightM, HIGHEST_M);
  const pressure = (aloftK / groundK) ** (GRAVITY_OVER_GAS_CONSTANT_K_M / lapseKM);
  // Saastamoinen's delays depend on gravity and temperature too.
  return {
    hydrostatic: pressure / (1 - 0.28e-6 * heightM),
    wet: (pressure ** (here(VAPOUR_LAPSE) + 1) * (1255 / aloftK + 0.05)) / (1255 / groundK + 0.05),
  };
}

/** At the rover's height. Undefined where the grid has no value near it. */
export function zenithDelays(
  { hydrostaticPolynomialM, hydrostaticM, wetM }: TroposphereGrid,
  place: GridPlace,
  site: Site,
): { hydrostaticM: number; wetM: number; weights: Weights } | undefined {
  const wet = place.interpolate(wetM);
  const residualM = hydrostaticM ? place.interpolate(hydrostaticM)?.value : 0;
  if (!wet || residualM === undefined) return undefined;
  const factors = heightFactors(site.place, site.time);
  return {
    hydrostaticM: factors.hydrostatic * (place.polynomial(hydrostaticPolynomialM) + residualM),
    wetM: factors.wet * wet.value,
    weights: wet.weights,
  };
}
