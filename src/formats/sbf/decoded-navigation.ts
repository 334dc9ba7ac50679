import type { Ephemeris, KeplerEphemeris } from '../../gnss/ephemeris';
import { systemOf, type SatelliteId } from '../../gnss/signals';
import type { GpsTime } from '../../gnss/time';
import { norm, scale } from '../../gnss/vector';
import { viewOf } from '../bytes';
import * as kepler from '../navigation/kepler';
import { isOrbitRadius } from '../navigation/orbit-radius';
import { couldBeBroadcast } from '../rtcm/ephemeris';
import { packed, type Layout } from '../ubx/layout';
import { GLONASS_CHANNEL_OFFSET, satelliteOf } from './identifiers';

// GPSNav, QZSNav, BDSNav, GALNav and GLONav, after their time. Angles are in semicircles until `inRadians`.

const [u1, u2, u4, f4, f8] = ['Uint8', 'Uint16', 'Uint32', 'Float32', 'Float64'] as const;

// prettier-ignore
const CLOCK_AND_ORBIT = {
  clockSecond: u4, clockDriftRateSS2: f4, clockDriftSS: f4, clockBiasS: f4, crsM: f4, meanMotionDifference: f4,
  meanAnomaly: f8, cucRad: f4, eccentricity: f8, cusRad: f4, sqrtSemiMajorAxis: f8, orbitSecond: u4, cicRad: f4,
  ascendingNode: f8, cisRad: f4, inclination: f8, crcM: f4, perigee: f8, ascendingNodeRate: f4, inclinationRate: f4,
};
// prettier-ignore
const GPS_NAV = packed({
  svid: u1, reserved: u1, week: u2, codesOnL2: u1, accuracyIndex: u1, health: u1, dataOnL2: u1, clockIssue: u2,
  issue: u1, thirdIssue: u1, fitInterval: u1, reserved2: u1, groupDelayS: f4, ...CLOCK_AND_ORBIT,
});
// prettier-ignore
const BEIDOU_NAV = packed({
  svid: u1, reserved: u1, week: u2, accuracyIndex: u1, health: u1, clockIssue: u1, issue: u1, reserved2: u2,
  groupDelayS: f4, secondGroupDelayS: f4, ...CLOCK_AND_ORBIT,
});
// prettier-ignore
const GALILEO_NAV = packed({
  svid: u1, source: u1, sqrtSemiMajorAxis: f8, meanAnomaly: f8, eccentricity: f8, inclination: f8, perigee: f8,
  ascendingNode: f8, ascendingNodeRate: f4, inclinationRate: f4, meanMotionDifference: f4, cucRad: f4, cusRad: f4,
  crcM: f4, crsM: f4, cicRad: f4, cisRad: f4, orbitSecond: u4, clockSecond: u4, clockDriftRateSS2: f4, clockDriftSS: f4,
  clockBiasS: f8, gpsWeek: u2, clockWeek: u2, issue: u2, signalHealth: u2, reserved: u1, e5aAccuracy: u1, e5bAccuracy: u1,
  reserved2: u1, groupDelayS: f4, secondGroupDelayS: f4,
});
// prettier-ignore
const GLONASS_NAV = packed({
  svid: u1, frequency: u1, xKm: f8, yKm: f8, zKm: f8, xKmS: f4, yKmS: f4, zKmS: f4, xKmS2: f4, yKmS2: f4, zKmS2: f4,
  gamma: f4, tauS: f4, delayS: f4, orbitSecond: u4, week: u2, p1: u1, p2: u1, ageDays: u1, healthFlags: u1,
});

const FNAV_SOURCE = 16;
const LAST_URA_INDEX = 15;

type Orbit = Record<keyof typeof CLOCK_AND_ORBIT, number> & { groupDelayS: number; secondGroupDelayS?: number };
type Rest = Pick<kepler.KeplerValues, 'week' | 'accuracyIndex' | 'issue' | 'clockIssue' | 'health'>;

/** A delay that has not been received is −2·10¹⁰, and RINEX's word for that is zero. */
const delay = (seconds = 0): number => (Math.abs(seconds) < 1 ? seconds : 0);

function inRadians(values: Orbit & Rest): kepler.KeplerValues {
  return {
    ...values,
    groupDelayS: delay(values.groupDelayS),
    secondGroupDelayS: delay(values.secondGroupDelayS),
    meanMotionDifferenceRadS: values.meanMotionDifference * Math.PI,
    meanAnomalyRad: values.meanAnomaly * Math.PI,
    ascendingNodeRad: values.ascendingNode * Math.PI,
    ascendingNodeRateRadS: values.ascendingNodeRate * Math.PI,
    inclinationRad: values.inclination * Math.PI,
    inclinationRateRadS: values.inclinationRate * Math.PI,
    perigeeRad: values.perigee * Math.PI,
  };
}

type Source = Pick<KeplerEphemeris, 'satellite'> & { readonly transmitTime: GpsTime };
type BlockReader = (content: Uint8Array, time: GpsTime) => Ephemeris | 'malformed' | undefined;

function reader<Name extends string>(
  system: string,
  layout: Layout<Name | 'svid'>,
  toEphemeris: (values: Record<Name, number>, source: Source) => Ephemeris | undefined,
): BlockReader {
  return (content, transmitTime) => {
    if (content.length < layout.bytes) return 'malformed';
    const values = layout.read(viewOf(content), 0);
    if (!Object.values<number>(values).every(Number.isFinite)) return 'malformed';
    const satellite: SatelliteId | undefined = satelliteOf(values.svid);
    if (!satellite || systemOf(satellite) !== system) return undefined;
    const ephemeris = toEphemeris(values, { satellite, transmitTime });
    return ephemeris && !couldBeBroadcast(ephemeris) ? 'malformed' : ephemeris;
  };
}

const lnav = (system: kepler.KeplerSystem, values: Orbit & Rest, source: Source): Ephemeris | undefined =>
  values.accuracyIndex > LAST_URA_INDEX
    ? undefined
    : kepler.toKeplerEphemeris(system, { ...source, message: 'LNAV' }, inRadians(values), source.transmitTime);

const gpsLike = (system: string): BlockReader =>
  reader(system, GPS_NAV, (values, source) =>
    values.issue === values.thirdIssue ? lnav(kepler.GPS, values, source) : undefined,
  );

const galileo = reader('E', GALILEO_NAV, (values, source) => {
  const fnav = values.source === FNAV_SOURCE;
  // Four bits a signal: whether it is known, and then its three bits of RINEX's health word.
  const healthAt = (shift: number): number =>
    ((values.signalHealth >> shift) & 1) * ((values.signalHealth >> (shift + 1)) & 7);
  const { e1, e5a, e5b } = kepler.GALILEO_HEALTH_SHIFT;
  const rest = {
    week: values.gpsWeek - kepler.GALILEO.firstGpsWeek,
    accuracyIndex: fnav ? values.e5aAccuracy : values.e5bAccuracy,
    clockIssue: values.issue,
    health: (healthAt(0) << e1) | (healthAt(4) << e5b) | (healthAt(8) << e5a),
  };
  const named = { ...source, message: fnav ? ('FNAV' as const) : ('INAV' as const) };
  return kepler.toKeplerEphemeris(kepler.GALILEO, named, inRadians({ ...values, ...rest }), source.transmitTime);
});

const glonass = reader('R', GLONASS_NAV, (values, source) => {
  const positionM = scale([values.xKm, values.yKm, values.zKm], 1000);
  if (!isOrbitRadius(norm(positionM))) return undefined;
  return {
    kind: 'glonass',
    ...source,
    channel: values.frequency - GLONASS_CHANNEL_OFFSET,
    orbitTime: kepler.fromSystemWeek(kepler.GPS, values.week, values.orbitSecond, source.transmitTime),
    health: (values.healthFlags >> 2) & 1,
    ageDays: values.ageDays,
    clockBiasS: -values.tauS,
    clockDriftSS: values.gamma,
    positionM,
    velocityMS: scale([values.xKmS, values.yKmS, values.zKmS], 1000),
    accelerationMS2: scale([values.xKmS2, values.yKmS2, values.zKmS2], 1000),
  };
});

/** By block number. Each is given the block's body after its time. */
export const NAVIGATION_READERS: Readonly<Partial<Record<number, BlockReader>>> = {
  4002: galileo,
  4004: glonass,
  4081: reader('C', BEIDOU_NAV, (values, source) => lnav(kepler.BEIDOU, values, source)),
  4095: gpsLike('J'),
  5891: gpsLike('G'),
};
