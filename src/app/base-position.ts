import { toGeodetic } from '../gnss/geodesy';
import type { Vector3 } from '../gnss/vector';

export const ON_EARTH = "The base's position has to be X, Y and Z in metres from the Earth's centre, at its surface.";

/** From below the Dead Sea to above Everest. */
export function isOnEarth(ecef: Vector3): boolean {
  const { heightM } = toGeodetic(ecef);
  return heightM > -1000 && heightM < 10_000;
}
