import { RAD_PER_DEG, WGS84 } from '../../gnss/geodesy';
import type { Vector3 } from '../../gnss/vector';

export interface Ellipsoid {
  readonly semiMajorAxisM: number;
  readonly semiMinorAxisM: number;
}

export interface LatLon {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
}

/** WGS 84's. GRS 80 differs from it by a tenth of a millimetre. */
export const GNSS_ELLIPSOID: Ellipsoid = {
  semiMajorAxisM: WGS84.semiMajorAxisM,
  semiMinorAxisM: WGS84.semiMajorAxisM * (1 - WGS84.flattening),
};

export const isSameEllipsoid = (a: Ellipsoid, b: Ellipsoid): boolean =>
  Math.abs(a.semiMajorAxisM - b.semiMajorAxisM) < 1.5 && Math.abs(a.semiMinorAxisM - b.semiMinorAxisM) < 1.5;

const eccentricitySquared = (ellipsoid: Ellipsoid): number =>
  1 - (ellipsoid.semiMinorAxisM / ellipsoid.semiMajorAxisM) ** 2;

export function radiiOfCurvature(
  ellipsoid: Ellipsoid,
  latitudeDeg: number,
): { meridianM: number; primeVerticalM: number } {
  const e2 = eccentricitySquared(ellipsoid);
  const w2 = 1 - e2 * Math.sin(latitudeDeg * RAD_PER_DEG) ** 2;
  const primeVerticalM = ellipsoid.semiMajorAxisM / Math.sqrt(w2);
  return { meridianM: (primeVerticalM * (1 - e2)) / w2, primeVerticalM };
}

/** Bowring's formula, which is exact to well under a micrometre near the Earth's surface. */
export function latLonOn(ellipsoid: Ellipsoid, [x, y, z]: Vector3): LatLon {
  const { semiMajorAxisM: a, semiMinorAxisM: b } = ellipsoid;
  const e2 = eccentricitySquared(ellipsoid);
  const fromAxisM = Math.hypot(x, y);
  const reducedRad = Math.atan2(z * a, fromAxisM * b);
  const latitudeRad = Math.atan2(
    z + (e2 / (1 - e2)) * b * Math.sin(reducedRad) ** 3,
    fromAxisM - e2 * a * Math.cos(reducedRad) ** 3,
  );
  return { latitudeDeg: latitudeRad / RAD_PER_DEG, longitudeDeg: Math.atan2(y, x) / RAD_PER_DEG };
}

/** From -180 up to 180. */
export const wrappedDeg = (angleDeg: number): number => angleDeg - 360 * Math.round(angleDeg / 360);

/** Undoes a step that moves every place in a neighbourhood by nearly the same amount, as datum shifts do. */
export function undoShift(shifted: LatLon, shift: (place: LatLon) => LatLon, guess: LatLon = shifted): LatLon {
  let place = guess;
  for (let pass = 0; pass < 4; pass++) {
    const reached = shift(place);
    place = {
      latitudeDeg: place.latitudeDeg + shifted.latitudeDeg - reached.latitudeDeg,
      longitudeDeg: place.longitudeDeg + wrappedDeg(shifted.longitudeDeg - reached.longitudeDeg),
    };
  }
  return place;
}

/** On the ellipsoid's surface. */
export function ecefOn(ellipsoid: Ellipsoid, { latitudeDeg, longitudeDeg }: LatLon): Vector3 {
  const { primeVerticalM } = radiiOfCurvature(ellipsoid, latitudeDeg);
  const [latitudeRad, longitudeRad] = [latitudeDeg * RAD_PER_DEG, longitudeDeg * RAD_PER_DEG];
  const fromAxisM = primeVerticalM * Math.cos(latitudeRad);
  const z = primeVerticalM * (1 - eccentricitySquared(ellipsoid)) * Math.sin(latitudeRad);
  return [fromAxisM * Math.cos(longitudeRad), fromAxisM * Math.sin(longitudeRad), z];
}
