// Carrier phase wind-up: Wu, Wu, Hajj, Bertiger and Lichten (1993), Manuscripta Geodaetica 18. Cycles, on any band.
import { nominalAttitude } from './attitude';
import type { LocalFrame } from './geodesy';
import { cross, dot, subtract, unit, type Vector3 } from './vector';

/** The effective dipole of two crossed ones, seen along the path: x − path (path · x) − path × y. */
function dipole(path: Vector3, x: Vector3, y: Vector3): Vector3 {
  const along = dot(path, x);
  return [
    x[0] - path[0] * along - (path[1] * y[2] - path[2] * y[1]),
    x[1] - path[1] * along - (path[2] * y[0] - path[0] * y[2]),
    x[2] - path[2] * along - (path[0] * y[1] - path[1] * y[0]),
  ];
}

/**
 * What to add to range / λ to model the phase at a level antenna that faces north. Its whole cycles are chosen to
 * continue from the previous value.
 */
export function windUpCycles(
  satelliteEcef: Vector3,
  sunEcef: Vector3,
  receiverEcef: Vector3,
  frame: LocalFrame,
  previousCycles = 0,
): number {
  const path = unit(subtract(receiverEcef, satelliteEcef));
  const body = nominalAttitude(satelliteEcef, sunEcef);
  const sendingDipole = dipole(path, body.x, body.y);
  // The receiver's x axis is north and its y axis west, and it looks the other way along the path.
  const receivingDipole = dipole(path, frame.north, frame.east);
  const angleRad = Math.atan2(dot(path, cross(sendingDipole, receivingDipole)), dot(sendingDipole, receivingDipole));
  const cycles = angleRad / (2 * Math.PI);
  return cycles + Math.round(previousCycles - cycles);
}
