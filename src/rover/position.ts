import { fromEnu, localFrame, toGeodetic, type LocalFrame } from '../gnss/geodesy';
import { subtract, type Enu, type Vector3 } from '../gnss/vector';
import type { Position } from './solution';

/** Turns a 3 × 3 covariance in ECEF into the local frame. */
export function localCovariance(
  covariance: readonly number[],
  { east, north, up }: LocalFrame,
): Omit<Position, 'ecef'> {
  const between = (a: Vector3, b: Vector3): number => {
    let sum = 0;
    for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) sum += a[i] * covariance[3 * i + j] * b[j];
    return sum;
  };
  const sd = (axis: Vector3): number => Math.sqrt(between(axis, axis));
  return {
    sdM: { east: sd(east), north: sd(north), up: sd(up) },
    covarianceM2: { eastNorth: between(east, north), eastUp: between(east, up), northUp: between(north, up) },
  };
}

/** From the antenna reference point down to the marker. */
export function markerPosition(antennaEcef: Vector3, covariance: readonly number[], antennaOffsetM: Enu): Position {
  const frame = localFrame(toGeodetic(antennaEcef));
  return { ecef: subtract(antennaEcef, fromEnu(frame, antennaOffsetM)), ...localCovariance(covariance, frame) };
}
