// Carrier phase wind-up: Wu, Wu, Hajj, Bertiger and Lichten (1993), Manuscripta Geodaetica 18. Cycles, on any band.
import { nominalAttitude } from './attitude';
import type { LocalFrame } from './geodesy';
import { add, cross, dot, scale, subtract, unit, type Vector3 } from './vector';

const acrossPath = (axis: Vector3, path: Vector3): Vector3 => subtract(axis, scale(path, dot(path, axis)));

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
  const sendingDipole = subtract(acrossPath(body.x, path), cross(path, body.y));
  // The receiver's x axis is north and its y axis west, so path × y is east × path.
  const receivingDipole = add(acrossPath(frame.north, path), cross(frame.east, path));
  const angleRad = Math.atan2(dot(path, cross(sendingDipole, receivingDipole)), dot(sendingDipole, receivingDipole));
  const cycles = angleRad / (2 * Math.PI);
  return cycles + Math.round(previousCycles - cycles);
}
