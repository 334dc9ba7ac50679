// Broadcast orbits and clocks: IS-GPS-200 table 20-IV and section 20.3.3.3.3, which Galileo's OS SIS ICD, BeiDou's
// B1I ICD and IS-QZSS-PNT follow with their own constants. Metres, seconds and radians.
import type { Ephemeris, KeplerEphemeris } from './ephemeris';
import { EARTH_ROTATION_RAD_S, RAD_PER_DEG } from './geodesy';
import { glonassState } from './glonass-orbit';
import { type Band, frequencyHz, L1_HZ, numberOf, type SatelliteId, SPEED_OF_LIGHT_M_S, systemOf } from './signals';
import { addSeconds, BEIDOU_TIME, type GpsTime, secondOfWeek } from './time';
import { turnAxesAboutZ } from './rotation';
import { add, cross, subtract, type Vector3 } from './vector';

export interface SatelliteState {
  /** Of the antenna, in the Earth-fixed frame of that same instant. */
  readonly positionEcef: Vector3;
  /** Ahead of system time, with relativity and without group delay. */
  readonly clockS: number;
}

export interface SystemConstants {
  readonly gravityM3S2: number;
  readonly rotationRadS: number;
  readonly behindGpsS: number;
}

const GPS: SystemConstants = { gravityM3S2: 3.986005e14, rotationRadS: EARTH_ROTATION_RAD_S, behindGpsS: 0 };
const GALILEO: SystemConstants = { ...GPS, gravityM3S2: 3.986004418e14 };
const BEIDOU: SystemConstants = { ...GALILEO, rotationRadS: 7.292115e-5, behindGpsS: BEIDOU_TIME.behindGpsS };
export const ORBIT_CONSTANTS = { GPS, GALILEO, BEIDOU };

/** BeiDou's geostationary elements refer to a plane tilted by 5°, where their node is well defined. */
const COS_TILT = Math.cos(5 * RAD_PER_DEG);
const SIN_TILT = Math.sin(5 * RAD_PER_DEG);

/** True for BeiDou's geostationary satellites, which have their own message and orbit equations. QZSS's do not. */
export function isGeostationary(satellite: SatelliteId): boolean {
  if (systemOf(satellite) !== 'C') return false;
  const number = numberOf(satellite);
  return number <= 5 || number >= 59;
}

/** Kepler's equation by Newton's method. A step under 1e-7 rad leaves an error of less than its square. */
function eccentricAnomalyRad(meanAnomalyRad: number, eccentricity: number): number {
  let anomalyRad = meanAnomalyRad;
  for (let pass = 0; pass < 10; pass++) {
    const stepRad =
      (anomalyRad - eccentricity * Math.sin(anomalyRad) - meanAnomalyRad) / (1 - eccentricity * Math.cos(anomalyRad));
    anomalyRad -= stepRad;
    if (Math.abs(stepRad) < 1e-7) break;
  }
  return anomalyRad;
}

function outOfOrbitPlane(towardNodeM: number, acrossM: number, inclinationRad: number, nodeRad: number): Vector3 {
  return turnAxesAboutZ(
    [towardNodeM, acrossM * Math.cos(inclinationRad), acrossM * Math.sin(inclinationRad)],
    -nodeRad,
  );
}

/** The state at `time + offsetS`. The offset stays apart because a `GpsTime` resolves only a millimetre of orbit. */
export function satelliteState(ephemeris: Ephemeris, time: GpsTime, offsetS = 0): SatelliteState {
  return ephemeris.kind === 'kepler' ? keplerState(ephemeris, time, offsetS) : glonassState(ephemeris, time, offsetS);
}

function keplerState(ephemeris: KeplerEphemeris, time: GpsTime, offsetS: number): SatelliteState {
  const { satellite, eccentricity, sqrtSemiMajorAxis } = ephemeris;
  const system = systemOf(satellite);
  const { gravityM3S2, rotationRadS, behindGpsS } = system === 'E' ? GALILEO : system === 'C' ? BEIDOU : GPS;
  const orbitAgeS = time - ephemeris.orbitTime + offsetS;
  const semiMajorAxisM = sqrtSemiMajorAxis * sqrtSemiMajorAxis;
  const sqrtGravity = Math.sqrt(gravityM3S2);

  const meanMotionRadS = sqrtGravity / (semiMajorAxisM * sqrtSemiMajorAxis) + ephemeris.meanMotionDifferenceRadS;
  const anomalyRad = eccentricAnomalyRad(ephemeris.meanAnomalyRad + meanMotionRadS * orbitAgeS, eccentricity);
  const sinAnomaly = Math.sin(anomalyRad);
  const cosAnomaly = Math.cos(anomalyRad);
  const trueAnomalyRad = Math.atan2(Math.sqrt(1 - eccentricity ** 2) * sinAnomaly, cosAnomaly - eccentricity);

  const plainArgumentRad = trueAnomalyRad + ephemeris.perigeeRad;
  const sinTwice = Math.sin(2 * plainArgumentRad);
  const cosTwice = Math.cos(2 * plainArgumentRad);
  const argumentRad = plainArgumentRad + ephemeris.cusRad * sinTwice + ephemeris.cucRad * cosTwice;
  const radiusM =
    semiMajorAxisM * (1 - eccentricity * cosAnomaly) + ephemeris.crsM * sinTwice + ephemeris.crcM * cosTwice;
  const inclinationRad =
    ephemeris.inclinationRad +
    ephemeris.inclinationRateRadS * orbitAgeS +
    ephemeris.cisRad * sinTwice +
    ephemeris.cicRad * cosTwice;

  // The node's longitude in the Earth-fixed frame as it stood at toe, and how far the Earth has turned since.
  const nodeRad =
    ephemeris.ascendingNodeRad +
    ephemeris.ascendingNodeRateRadS * orbitAgeS -
    rotationRadS * secondOfWeek(addSeconds(ephemeris.orbitTime, -behindGpsS));
  const turnedRad = rotationRadS * orbitAgeS;
  const towardNodeM = radiusM * Math.cos(argumentRad);
  const acrossM = radiusM * Math.sin(argumentRad);
  const positionEcef = isGeostationary(satellite)
    ? turnAxesAboutZ(removeTilt(outOfOrbitPlane(towardNodeM, acrossM, inclinationRad, nodeRad)), turnedRad)
    : outOfOrbitPlane(towardNodeM, acrossM, inclinationRad, nodeRad - turnedRad);

  const clockAgeS = time - ephemeris.clockTime + offsetS;
  const relativityS = (-2 * sqrtGravity * sqrtSemiMajorAxis * eccentricity * sinAnomaly) / SPEED_OF_LIGHT_M_S ** 2;
  const driftS = (ephemeris.clockDriftSS + ephemeris.clockDriftRateSS2 * clockAgeS) * clockAgeS;
  return { positionEcef, clockS: ephemeris.clockBiasS + driftS + relativityS };
}

/** In the Earth-fixed frame, in metres a second. */
export function velocityEcef(ephemeris: Ephemeris, time: GpsTime): Vector3 {
  return subtract(
    satelliteState(ephemeris, time, 0.5).positionEcef,
    satelliteState(ephemeris, time, -0.5).positionEcef,
  );
}

/** The velocity against the stars, in the Earth-fixed axes. */
export function inertialVelocityEcef(ephemeris: Ephemeris, time: GpsTime): Vector3 {
  const turning = cross([0, 0, EARTH_ROTATION_RAD_S], satelliteState(ephemeris, time).positionEcef);
  return add(velocityEcef(ephemeris, time), turning);
}

function removeTilt([x, y, z]: Vector3): Vector3 {
  return [x, COS_TILT * y - SIN_TILT * z, SIN_TILT * y + COS_TILT * z];
}

/**
 * What a user of one band's code subtracts from `clockS`. A band for which these messages carry no delay (L5, E6, B1C,
 * B2a) gets that of L1, E1, B1I and B2I in turn, and is left with a bias of some nanoseconds.
 */
export function groupDelayS(ephemeris: Ephemeris, band: Band): number {
  if (ephemeris.kind === 'glonass') return 0;
  const { 0: firstS, 1: secondS } = ephemeris.groupDelaysS;
  const system = systemOf(ephemeris.satellite);
  if (system === 'C') return band === '6' ? 0 : band === '1' || band === '2' ? firstS : secondS;

  const gamma = (L1_HZ / (frequencyHz(system, band) ?? L1_HZ)) ** 2;
  if (system !== 'E') return band === '2' ? gamma * firstS : firstS;

  // I/NAV's clock is for E1 with E5b, and F/NAV's for E1 with E5a. Both give the same E1 clock, which links them.
  const e1S = ephemeris.message === 'FNAV' ? firstS : secondS;
  if (band === '5' || band === '8') return e1S + (gamma - 1) * firstS;
  return band === '7' ? e1S + (gamma - 1) * secondS : e1S;
}
