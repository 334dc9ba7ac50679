// How the errors that corrections remove grow with distance. The network measures their size at 10 km.
import { combinedSd } from './statistics';

const REFERENCE_DISTANCE_M = 10_000;
/** Kolmogorov turbulence gives 5/3, and a plain gradient 2. */
const IONOSPHERE_EXPONENT = 1.7;
/** The troposphere decorrelates within tens of kilometres, so its differences level off. */
const TROPOSPHERE_EXPONENT = 1.0;
const ZENITH_DELAY_SD_M = 0.004;
/** The standard atmosphere misjudges the delay of the air between two heights by this share of it. */
const ZENITH_DELAY_SD_PER_HEIGHT = 0.00003;

/** The variance of the difference between two places, over that at 10 km. */
export const ionosphereGrowth = (distanceM: number): number =>
  (distanceM / REFERENCE_DISTANCE_M) ** IONOSPHERE_EXPONENT;
export const troposphereGrowth = (distanceM: number): number =>
  (distanceM / REFERENCE_DISTANCE_M) ** TROPOSPHERE_EXPONENT;

const GEOMETRY_EXPONENT = 0.67;
export const geometryGrowth = (distanceM: number): number => (distanceM / REFERENCE_DISTANCE_M) ** GEOMETRY_EXPONENT;

export const IONOSPHERE_CORRELATION_TIME_S = 900;
export const ZENITH_DELAY_CORRELATION_TIME_S = 7200;

export function zenithDelaySdM(growth: number, heightDifferenceM: number): number {
  return combinedSd(ZENITH_DELAY_SD_M * Math.sqrt(growth), ZENITH_DELAY_SD_PER_HEIGHT * heightDifferenceM, 0.0001);
}
