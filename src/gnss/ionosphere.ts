// The ionosphere as a thin shell 350 km above a sphere: RTCA DO-229, sections A.4.4.10.1 and A.4.4.10.4. Radians.
import type { Geodetic, LookAngles } from './geodesy';

const EARTH_RADIUS_M = 6_378_136.3;
const SHELL_HEIGHT_M = 350_000;

export interface PiercePoint {
  readonly latitudeRad: number;
  /** From −π to π. */
  readonly longitudeRad: number;
}

const sinZenithAtShell = (elevationRad: number): number =>
  (EARTH_RADIUS_M / (EARTH_RADIUS_M + SHELL_HEIGHT_M)) * Math.cos(elevationRad);

/** Slant delay over vertical delay. */
export function slantFactor(elevationRad: number): number {
  return 1 / Math.sqrt(1 - sinZenithAtShell(elevationRad) ** 2);
}

/** Where the line of sight crosses the shell. It holds across the poles and the date line. */
export function piercePoint(place: Geodetic, { azimuthRad, elevationRad }: LookAngles): PiercePoint {
  const arcRad = Math.PI / 2 - elevationRad - Math.asin(sinZenithAtShell(elevationRad));
  const east = Math.sin(arcRad) * Math.sin(azimuthRad);
  const north = Math.sin(arcRad) * Math.cos(azimuthRad);
  const up = Math.cos(arcRad);
  const alongAxis = up * Math.sin(place.latitudeRad) + north * Math.cos(place.latitudeRad);
  const fromAxis = up * Math.cos(place.latitudeRad) - north * Math.sin(place.latitudeRad);
  const longitudeRad = place.longitudeRad + Math.atan2(east, fromAxis);
  return {
    latitudeRad: Math.atan2(alongAxis, Math.sqrt(fromAxis ** 2 + east ** 2)),
    longitudeRad: longitudeRad - 2 * Math.PI * Math.round(longitudeRad / (2 * Math.PI)),
  };
}
