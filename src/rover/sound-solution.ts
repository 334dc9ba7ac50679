import { norm } from '../gnss/vector';
import type { Solution } from './solution';

/** From some kilometres below the poles to 100 km above the equator. */
const RADIUS_M = { least: 6_350_000, most: 6_480_000 } as const;

/**
 * False for a solution that holds a non-number or lies off the Earth. Values that pass every check of their format can
 * still lead to one, such as a wrong orbit among only four satellites.
 */
export function isSound({ position, satellites }: Solution): boolean {
  if (!satellites.every(({ azimuthRad, elevationRad }) => Number.isFinite(azimuthRad + elevationRad))) return false;
  if (!position) return true;
  const { east, north, up } = position.sdM;
  const radiusM = norm(position.ecef);
  return radiusM > RADIUS_M.least && radiusM < RADIUS_M.most && Number.isFinite(east + north + up);
}
