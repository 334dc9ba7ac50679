import { dot, type Enu, type Vector3 } from './vector';

export const WGS84 = { semiMajorAxisM: 6_378_137, flattening: 1 / 298.257223563 } as const;
export const EARTH_ROTATION_RAD_S = 7.2921151467e-5;
export const RAD_PER_DEG = Math.PI / 180;

const ECCENTRICITY_SQUARED = WGS84.flattening * (2 - WGS84.flattening);

export interface Geodetic {
  readonly latitudeRad: number;
  readonly longitudeRad: number;
  /** Above the ellipsoid. */
  readonly heightM: number;
}

/** The local axes as unit vectors in ECEF. */
export interface LocalFrame {
  readonly east: Vector3;
  readonly north: Vector3;
  readonly up: Vector3;
}

export interface LookAngles {
  /** Clockwise from north, from 0 to 2π. */
  readonly azimuthRad: number;
  readonly elevationRad: number;
}

const primeVerticalRadiusM = (sinLatitude: number): number =>
  WGS84.semiMajorAxisM / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLatitude ** 2);

export function toEcef({ latitudeRad, longitudeRad, heightM }: Geodetic): Vector3 {
  const radiusM = primeVerticalRadiusM(Math.sin(latitudeRad));
  const fromAxisM = (radiusM + heightM) * Math.cos(latitudeRad);
  return [
    fromAxisM * Math.cos(longitudeRad),
    fromAxisM * Math.sin(longitudeRad),
    (radiusM * (1 - ECCENTRICITY_SQUARED) + heightM) * Math.sin(latitudeRad),
  ];
}

/** Each pass moves the foot of the ellipsoid's normal along the polar axis and gains two digits. */
export function toGeodetic({ 0: x, 1: y, 2: z }: Vector3): Geodetic {
  const fromAxisM = Math.sqrt(x * x + y * y);
  let alongNormalZ = z;
  let radiusM: number = WGS84.semiMajorAxisM;
  for (let pass = 0; pass < 6; pass++) {
    const sinLatitude = alongNormalZ / (Math.sqrt(fromAxisM ** 2 + alongNormalZ ** 2) || 1);
    radiusM = primeVerticalRadiusM(sinLatitude);
    alongNormalZ = z + radiusM * ECCENTRICITY_SQUARED * sinLatitude;
  }
  return {
    latitudeRad: Math.atan2(alongNormalZ, fromAxisM),
    longitudeRad: Math.atan2(y, x),
    heightM: Math.sqrt(fromAxisM ** 2 + alongNormalZ ** 2) - radiusM,
  };
}

export function localFrame({ latitudeRad, longitudeRad }: Geodetic): LocalFrame {
  const [sinLat, cosLat] = [Math.sin(latitudeRad), Math.cos(latitudeRad)];
  const [sinLon, cosLon] = [Math.sin(longitudeRad), Math.cos(longitudeRad)];
  return {
    east: [-sinLon, cosLon, 0],
    north: [-sinLat * cosLon, -sinLat * sinLon, cosLat],
    up: [cosLat * cosLon, cosLat * sinLon, sinLat],
  };
}

export function toEnu(frame: LocalFrame, vectorEcef: Vector3): Enu {
  return { east: dot(frame.east, vectorEcef), north: dot(frame.north, vectorEcef), up: dot(frame.up, vectorEcef) };
}

export function fromEnu(frame: LocalFrame, { east, north, up }: Enu): Vector3 {
  const along = (axis: number): number => frame.east[axis] * east + frame.north[axis] * north + frame.up[axis] * up;
  return [along(0), along(1), along(2)];
}

export function lookAngles(frame: LocalFrame, directionEcef: Vector3): LookAngles {
  const east = dot(frame.east, directionEcef);
  const north = dot(frame.north, directionEcef);
  const up = dot(frame.up, directionEcef);
  const azimuthRad = Math.atan2(east, north);
  return {
    azimuthRad: azimuthRad < 0 ? azimuthRad + 2 * Math.PI : azimuthRad,
    elevationRad: Math.atan2(up, Math.sqrt(east * east + north * north)),
  };
}
