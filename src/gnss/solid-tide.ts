// The solid Earth tide: IERS Conventions (2010), section 7.1.1. The permanent part is included, so coordinates that
// it is added to are conventional tide-free, as ITRF's are. Metres and radians; latitudes here are geocentric.
import { fromEnu, type Geodetic, localFrame } from './geodesy';
import { type DoodsonMultiples, meanAngles, tideArgumentRad } from './mean-angles';
import { rememberLast } from './remember-last';
import { moonEcef, sunEcef } from './sun-moon';
import type { GpsTime } from './time';
import { add, dot, type Enu, norm, scale, unit, type Vector3 } from './vector';

const EARTH_RADIUS_M = 6_378_136.6;
const SUN_EARTH_MASSES = 332_946.0482;
const MOON_EARTH_MASSES = 0.0123000371;

/** Love's h and Shida's l, from table 7.2. */
const DEGREE_2 = { h: 0.6078, hByLatitude: -0.0006, l: 0.0847, lByLatitude: 0.0002 } as const;
const DEGREE_3 = { h: 0.292, l: 0.015 } as const;
const DIURNAL = { hImaginary: -0.0025, lImaginary: -0.0007, l1: 0.0012 } as const;
const SEMIDIURNAL = { hImaginary: -0.0022, lImaginary: -0.0007, l1: 0.0024 } as const;

/** Radial and transverse amplitudes, in and out of phase, in millimetres. */
type Wave = readonly [DoodsonMultiples, radialIn: number, radialOut: number, acrossIn: number, acrossOut: number];

/** Table 7.3a. */
const DIURNAL_WAVES: readonly Wave[] = [
  [[1, -2, 0, 1, 0, 0], -0.08, 0, -0.01, 0.01],
  [[1, -1, 0, 0, -1, 0], -0.1, 0, 0, 0],
  [[1, -1, 0, 0, 0, 0], -0.51, 0, -0.02, 0.03],
  [[1, 0, 0, 1, 0, 0], 0.06, 0, 0, 0],
  [[1, 1, -3, 0, 0, 1], -0.06, 0, 0, 0],
  [[1, 1, -2, 0, 0, 0], -1.23, -0.07, 0.06, 0.01],
  [[1, 1, 0, 0, -1, 0], -0.22, 0.01, 0.01, 0],
  [[1, 1, 0, 0, 0, 0], 12, -0.78, -0.67, -0.03],
  [[1, 1, 0, 0, 1, 0], 1.73, -0.12, -0.1, 0],
  [[1, 1, 1, 0, 0, -1], -0.5, -0.01, 0.03, 0],
  [[1, 1, 2, 0, 0, 0], -0.11, 0.01, 0.01, 0],
];
/** Table 7.3b. */
const LONG_PERIOD_WAVES: readonly Wave[] = [
  [[0, 0, 0, 0, 1, 0], 0.47, 0.16, 0.23, 0.07],
  [[0, 0, 2, 0, 0, 0], -0.2, -0.11, -0.12, -0.05],
  [[0, 1, 0, -1, 0, 0], -0.11, -0.09, -0.08, -0.04],
  [[0, 2, 0, 0, 0, 0], -0.13, -0.15, -0.11, -0.07],
  [[0, 2, 0, 0, 1, 0], -0.05, -0.06, -0.05, -0.03],
];

function onSphere({ 0: x, 1: y, 2: z }: Vector3): Geodetic {
  return { latitudeRad: Math.atan2(z, Math.sqrt(x * x + y * y)), longitudeRad: Math.atan2(y, x), heightM: 0 };
}

const legendre2 = (value: number): number => 1.5 * value * value - 0.5;

/** Eq. 7.5 and 7.6, per metre of the body's tide. */
function inPhase(up: Vector3, bodyEcef: Vector3): Vector3 {
  const towardBody = unit(bodyEcef);
  const cos = dot(towardBody, up);
  const h = DEGREE_2.h + DEGREE_2.hByLatitude * legendre2(up[2]);
  const l = DEGREE_2.l + DEGREE_2.lByLatitude * legendre2(up[2]);
  const parallax = EARTH_RADIUS_M / norm(bodyEcef);
  const radial = h * legendre2(cos) + parallax * DEGREE_3.h * (2.5 * cos * cos - 1.5) * cos;
  const across = 3 * l * cos + parallax * DEGREE_3.l * (7.5 * cos * cos - 1.5);
  return add(scale(up, radial - across * cos), scale(towardBody, across));
}

/** Eq. 7.8 to 7.11, per metre of the body's tide: what l⁽¹⁾ and the mantle's lag add in each band. */
function bandCorrections(station: Geodetic, body: Geodetic): Enu {
  const [sinLat, cosLat] = [Math.sin(station.latitudeRad), Math.cos(station.latitudeRad)];
  const [sin2Lat, cos2Lat] = [2 * sinLat * cosLat, cosLat ** 2 - sinLat ** 2];
  const hourAngleRad = station.longitudeRad - body.longitudeRad;
  const daily = 1.5 * Math.sin(2 * body.latitudeRad);
  const twiceDaily = 1.5 * Math.cos(body.latitudeRad) ** 2;
  const [sin1, cos1] = [daily * Math.sin(hourAngleRad), daily * Math.cos(hourAngleRad)];
  const [sin2, cos2] = [twiceDaily * Math.sin(2 * hourAngleRad), twiceDaily * Math.cos(2 * hourAngleRad)];
  return {
    east:
      sinLat * (DIURNAL.l1 * cos2Lat * sin1 - DIURNAL.lImaginary * cos1) -
      cosLat * (SEMIDIURNAL.l1 * sinLat ** 2 * sin2 + SEMIDIURNAL.lImaginary * cos2),
    north:
      sinLat * cosLat * (SEMIDIURNAL.lImaginary * sin2 - SEMIDIURNAL.l1 * cos2) -
      (DIURNAL.l1 * sinLat ** 2 * cos1 + DIURNAL.lImaginary * cos2Lat * sin1),
    up: -0.5 * (DIURNAL.hImaginary * sin2Lat * sin1 + SEMIDIURNAL.hImaginary * cosLat ** 2 * sin2),
  };
}

/** The sums of some waves at Greenwich, in millimetres: in phase with their arguments' sines, and with their cosines. */
interface WaveSums {
  radialSin: number;
  radialCos: number;
  acrossSin: number;
  acrossCos: number;
}

function sumOf(waves: readonly Wave[], time: GpsTime): WaveSums {
  const angles = meanAngles(time);
  const sums = { radialSin: 0, radialCos: 0, acrossSin: 0, acrossCos: 0 };
  for (const { 0: multiples, 1: radialIn, 2: radialOut, 3: acrossIn, 4: acrossOut } of waves) {
    const argumentRad = tideArgumentRad(multiples, angles);
    const sin = Math.sin(argumentRad);
    const cos = Math.cos(argumentRad);
    // The out-of-phase part leads in the diurnal band, and lags in the long-period one.
    const lead = multiples[0] === 1 ? 1 : -1;
    sums.radialSin += radialIn * sin + lead * radialOut * cos;
    sums.radialCos += radialIn * cos - lead * radialOut * sin;
    sums.acrossSin += acrossIn * sin + lead * acrossOut * cos;
    sums.acrossCos += acrossIn * cos - lead * acrossOut * sin;
  }
  return sums;
}

const wavesAt = rememberLast((time: GpsTime) => ({
  daily: sumOf(DIURNAL_WAVES, time),
  slow: sumOf(LONG_PERIOD_WAVES, time),
}));

/** Eq. 7.12 and 7.13: the Love numbers depend on frequency, most of all near the free core nutation. */
function frequencyCorrectionsM({ latitudeRad, longitudeRad }: Geodetic, time: GpsTime): Enu {
  const { daily, slow } = wavesAt(time);
  const sinLat = Math.sin(latitudeRad);
  const sin2Lat = Math.sin(2 * latitudeRad);
  const sinLon = Math.sin(longitudeRad);
  const cosLon = Math.cos(longitudeRad);
  const eastMm = (daily.acrossCos * cosLon - daily.acrossSin * sinLon) * sinLat;
  const northMm =
    (daily.acrossSin * cosLon + daily.acrossCos * sinLon) * Math.cos(2 * latitudeRad) + slow.acrossCos * sin2Lat;
  const upMm = (daily.radialSin * cosLon + daily.radialCos * sinLon) * sin2Lat + slow.radialCos * legendre2(sinLat);
  return { east: eastMm / 1000, north: northMm / 1000, up: upMm / 1000 };
}

/** What to add to a tide-free position to get where the ground is at this time. */
export function solidTideEcef(
  stationEcef: Vector3,
  time: GpsTime,
  sun: Vector3 = sunEcef(time),
  moon: Vector3 = moonEcef(time),
): Vector3 {
  const station = onSphere(stationEcef);
  const frame = localFrame(station);
  const raisedBy = (bodyEcef: Vector3, earthMasses: number): Vector3 => {
    const tideM = earthMasses * EARTH_RADIUS_M * (EARTH_RADIUS_M / norm(bodyEcef)) ** 3;
    return scale(add(inPhase(frame.up, bodyEcef), fromEnu(frame, bandCorrections(station, onSphere(bodyEcef)))), tideM);
  };
  const nominalEcef = add(raisedBy(sun, SUN_EARTH_MASSES), raisedBy(moon, MOON_EARTH_MASSES));
  return add(nominalEcef, fromEnu(frame, frequencyCorrectionsM(station, time)));
}
