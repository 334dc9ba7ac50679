import { RAD_PER_DEG } from '../../gnss/geodesy';
import { add, cross, scale, subtract, type Vector3 } from '../../gnss/vector';

/** Three shifts in metres, three rotations in arc-seconds by the position vector convention, and a scale in ppm. */
export type Helmert = readonly number[];

export const RAD_PER_ARC_SECOND = RAD_PER_DEG / 3600;

/** EPSG method 1033. */
export function applyHelmert([x, y, z, rx = 0, ry = 0, rz = 0, ppm = 0]: Helmert, ecef: Vector3): Vector3 {
  const rotated = add(ecef, cross(scale([rx, ry, rz], RAD_PER_ARC_SECOND), ecef));
  return add([x, y, z], scale(rotated, 1 + ppm * 1e-6));
}

/** Reversing the signs instead would be out by up to a centimetre for the larger shifts. */
export function undoHelmert(helmert: Helmert, shifted: Vector3): Vector3 {
  let ecef = shifted;
  for (let pass = 0; pass < 3; pass++) ecef = add(ecef, subtract(shifted, applyHelmert(helmert, ecef)));
  return ecef;
}
