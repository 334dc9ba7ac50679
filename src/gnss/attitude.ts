// Nominal yaw steering in the IGS's axes: Montenbruck et al. (2015), GNSS satellite geometry and attitude models,
// Adv. Space Res. 56. Turns at noon and in eclipse, and orbit-normal flight, are not modelled.
import { cross, norm, scale, unit, type Vector3 } from './vector';

/** Unit vectors in ECEF: z toward the Earth, y along the solar panels, x on the sunlit side. */
export interface BodyAxes {
  readonly x: Vector3;
  readonly y: Vector3;
  readonly z: Vector3;
}

export function nominalAttitude(satelliteEcef: Vector3, sunEcef: Vector3): BodyAxes {
  const z = scale(satelliteEcef, -1 / norm(satelliteEcef));
  const y = unit(cross(z, sunEcef));
  return { x: cross(y, z), y, z };
}
