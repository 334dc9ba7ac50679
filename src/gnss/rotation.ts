import type { Vector3 } from './vector';

/** The same vector in axes that have turned eastward about the pole by this angle, as the Earth's do. */
export function turnAxesAboutZ(vector: Vector3, angleRad: number): Vector3 {
  const sin = Math.sin(angleRad);
  const cos = Math.cos(angleRad);
  return [cos * vector[0] + sin * vector[1], cos * vector[1] - sin * vector[0], vector[2]];
}
