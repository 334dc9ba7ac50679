// Geometric positions of the Sun and Moon in metres: Meeus, Astronomical Algorithms (2nd ed.), chapter 25 and the
// largest terms of tables 47.A and 47.B. Nutation and polar motion are left out. Good to about an arcminute.
import { RAD_PER_DEG } from './geodesy';
import { type MeanAngles, meanAngles } from './mean-angles';
import { rememberLast } from './remember-last';
import { turnAxesAboutZ } from './rotation';
import type { GpsTime } from './time';
import type { Vector3 } from './vector';

const ASTRONOMICAL_UNIT_M = 149_597_870_700;
const MEAN_MOON_DISTANCE_KM = 385_000.56;

/** Multiples of the Moon's elongation D, the anomalies M of the Sun and M′ of the Moon, and its argument of latitude F. */
type Term = readonly [d: number, m: number, mPrime: number, f: number, degrees: number, kilometres?: number];

// prettier-ignore
const LONGITUDE_AND_DISTANCE: readonly Term[] = [
  [0, 0, 1, 0, 6.288774, -20_905.355], [2, 0, -1, 0, 1.274027, -3699.111], [2, 0, 0, 0, 0.658314, -2955.968],
  [0, 0, 2, 0, 0.213618, -569.925], [0, 1, 0, 0, -0.185116, 48.888], [0, 0, 0, 2, -0.114332, -3.149],
  [2, 0, -2, 0, 0.058793, 246.158], [2, -1, -1, 0, 0.057066, -152.138], [2, 0, 1, 0, 0.053322, -170.733],
  [2, -1, 0, 0, 0.045758, -204.586], [0, 1, -1, 0, -0.040923, -129.62], [1, 0, 0, 0, -0.03472, 108.743],
  [0, 1, 1, 0, -0.030383, 104.755], [2, 0, 0, -2, 0.015327, 10.321], [0, 0, 1, 2, -0.012528, 0],
  [0, 0, 1, -2, 0.01098, 79.661], [4, 0, -1, 0, 0.010675, -34.782], [0, 0, 3, 0, 0.010034, -23.21],
  [4, 0, -2, 0, 0.008548, -21.636], [2, 1, -1, 0, -0.007888, 24.208], [2, 1, 0, 0, -0.006766, 30.824],
];
// prettier-ignore
const LATITUDE: readonly Term[] = [
  [0, 0, 0, 1, 5.128122], [0, 0, 1, 1, 0.280602], [0, 0, 1, -1, 0.277693], [2, 0, 0, -1, 0.173237],
  [2, 0, -1, 1, 0.055413], [2, 0, -1, -1, 0.046271], [2, 0, 0, 1, 0.032573], [0, 0, 2, 1, 0.017198],
  [2, 0, 1, -1, 0.009266], [0, 0, 2, -1, 0.008822], [2, -1, 0, -1, 0.008216],
];

function eclipticToEcef(longitudeRad: number, latitudeRad: number, distanceM: number, angles: MeanAngles): Vector3 {
  const obliquityRad = (23.439291 - 0.0130042 * angles.centuries) * RAD_PER_DEG;
  const [sin, cos] = [Math.sin(obliquityRad), Math.cos(obliquityRad)];
  const x = distanceM * Math.cos(latitudeRad) * Math.cos(longitudeRad);
  const y = distanceM * Math.cos(latitudeRad) * Math.sin(longitudeRad);
  const z = distanceM * Math.sin(latitudeRad);
  return turnAxesAboutZ([x, cos * y - sin * z, sin * y + cos * z], angles.siderealRad);
}

export const sunEcef = rememberLast((time: GpsTime): Vector3 => {
  const angles = meanAngles(time);
  const anomalyRad = angles.sunRad - angles.solarPerigeeRad;
  const eccentricity = 0.016708634 - 0.000042037 * angles.centuries;
  const centreRad = eccentricity * (2 * Math.sin(anomalyRad) + 1.25 * eccentricity * Math.sin(2 * anomalyRad));
  const distanceAu = (1 - eccentricity ** 2) / (1 + eccentricity * Math.cos(anomalyRad + centreRad));
  return eclipticToEcef(angles.sunRad + centreRad, 0, distanceAu * ASTRONOMICAL_UNIT_M, angles);
});

export const moonEcef = rememberLast((time: GpsTime): Vector3 => {
  const angles = meanAngles(time);
  const argumentRad = (term: Term): number =>
    term[0] * (angles.moonRad - angles.sunRad) +
    term[1] * (angles.sunRad - angles.solarPerigeeRad) +
    term[2] * (angles.moonRad - angles.lunarPerigeeRad) +
    term[3] * (angles.moonRad - angles.lunarNodeRad);
  const sumRad = (terms: readonly Term[]): number =>
    RAD_PER_DEG * terms.reduce((sum, term) => sum + term[4] * Math.sin(argumentRad(term)), 0);
  const distanceKm = LONGITUDE_AND_DISTANCE.reduce(
    (sum, term) => sum + (term[5] ?? 0) * Math.cos(argumentRad(term)),
    MEAN_MOON_DISTANCE_KM,
  );
  return eclipticToEcef(angles.moonRad + sumRad(LONGITUDE_AND_DISTANCE), sumRad(LATITUDE), distanceKm * 1000, angles);
});
