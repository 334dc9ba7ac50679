import type { KeplerEphemeris } from '../../gnss/ephemeris';
import {
  addSeconds,
  BEIDOU_TIME,
  fromWeek,
  nearestInWeek,
  SECONDS_PER_WEEK,
  secondOfWeek,
  weekOf,
  type GpsTime,
} from '../../gnss/time';
import { angle, signed, unsigned, type FieldValues } from '../bits';
import { isOrbitRadius } from './orbit-radius';

const ANGLE_RATE_RAD_S = Math.PI * 2 ** -43;

/** The widths and scales of IS-GPS-200, tables 20-I and 20-III. QZSS has the same, and RTCM keeps them. */
export const GPS_FIELDS = {
  week: unsigned(10),
  accuracyIndex: unsigned(4),
  issue: unsigned(8),
  clockSecond: unsigned(16, 16),
  clockDriftRateSS2: signed(8, 2 ** -55),
  clockDriftSS: signed(16, 2 ** -43),
  clockBiasS: signed(22, 2 ** -31),
  groupDelayS: signed(8, 2 ** -31),
  orbitSecond: unsigned(16, 16),
  sqrtSemiMajorAxis: unsigned(32, 2 ** -19),
  eccentricity: unsigned(32, 2 ** -33),
  inclinationRad: angle(32),
  inclinationRateRadS: signed(14, ANGLE_RATE_RAD_S),
  ascendingNodeRad: angle(32),
  ascendingNodeRateRadS: signed(24, ANGLE_RATE_RAD_S),
  perigeeRad: angle(32),
  meanAnomalyRad: angle(32),
  meanMotionDifferenceRadS: signed(16, ANGLE_RATE_RAD_S),
  cucRad: signed(16, 2 ** -29),
  cusRad: signed(16, 2 ** -29),
  crcM: signed(16, 2 ** -5),
  crsM: signed(16, 2 ** -5),
  cicRad: signed(16, 2 ** -29),
  cisRad: signed(16, 2 ** -29),
};

export type KeplerFields = typeof GPS_FIELDS;

/** Where Galileo's Open Service ICD differs. */
export const GALILEO_FIELDS: KeplerFields = {
  ...GPS_FIELDS,
  week: unsigned(12),
  accuracyIndex: unsigned(8),
  issue: unsigned(10),
  clockSecond: unsigned(14, 60),
  clockDriftRateSS2: signed(6, 2 ** -59),
  clockDriftSS: signed(21, 2 ** -46),
  clockBiasS: signed(31, 2 ** -34),
  groupDelayS: signed(10, 2 ** -32),
  orbitSecond: unsigned(14, 60),
};

/** Where BeiDou's B1I ICD differs. */
export const BEIDOU_FIELDS: KeplerFields = {
  ...GPS_FIELDS,
  week: unsigned(13),
  issue: unsigned(5),
  clockSecond: unsigned(17, 8),
  clockDriftRateSS2: signed(11, 2 ** -66),
  clockDriftSS: signed(22, 2 ** -50),
  clockBiasS: signed(24, 2 ** -33),
  groupDelayS: signed(10, 1e-10),
  orbitSecond: unsigned(17, 8),
  cucRad: signed(18, 2 ** -31),
  cusRad: signed(18, 2 ** -31),
  crcM: signed(18, 2 ** -6),
  crsM: signed(18, 2 ** -6),
  cicRad: signed(18, 2 ** -31),
  cisRad: signed(18, 2 ** -31),
};

/** An ephemeris as it is sent: times in the system's own week, and accuracy as an index. */
export type KeplerValues = FieldValues<KeplerFields> & {
  readonly clockIssue: number;
  readonly health: number;
  readonly secondGroupDelayS?: number;
};

interface AccuracyCoding {
  toMetres(index: number): number;
  toIndex(metres: number): number;
}

/** IS-GPS-200, 20.3.3.3.1.3: the nominal value of each URA index, which RINEX prints, and the top of its range. */
const URA_NOMINAL_M = [2, 2.8, 4, 5.7, 8, 11.3, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192];
const URA_LIMIT_M = [2.4, 3.4, 4.85, 6.85, 9.65, 13.65, 24, 48, 96, 192, 384, 768, 1536, 3072, 6144];

const URA: AccuracyCoding = {
  toMetres: (index) => URA_NOMINAL_M[index],
  toIndex: (metres) => URA_LIMIT_M.filter((limitM) => metres > limitM).length,
};

/** Galileo's SISA rises by 1, 2, 4 and 16 cm a step. RINEX prints −1 for "no accuracy prediction available". */
const SISA_CM = Array.from({ length: 126 }, (_, index) =>
  Math.max(index, 50 + 2 * (index - 50), 100 + 4 * (index - 75), 200 + 16 * (index - 100)),
);
const NO_SISA = { index: 255, metres: -1 } as const;

const SISA: AccuracyCoding = {
  toMetres: (index) => (index < SISA_CM.length ? SISA_CM[index] / 100 : NO_SISA.metres),
  toIndex(metres) {
    const index = SISA_CM.findIndex((cm) => cm >= Math.round(metres * 100));
    return metres < 0 || index < 0 ? NO_SISA.index : index;
  },
};

/** How a system counts time and states accuracy. */
export interface KeplerSystem {
  readonly firstGpsWeek: number;
  readonly behindGpsS: number;
  /** Its week number starts again after this many. */
  readonly weeksInEra: number;
  readonly accuracy: AccuracyCoding;
}

export const GPS: KeplerSystem = { firstGpsWeek: 0, behindGpsS: 0, weeksInEra: 1024, accuracy: URA };
export const GALILEO: KeplerSystem = { firstGpsWeek: 1024, behindGpsS: 0, weeksInEra: 4096, accuracy: SISA };
export const BEIDOU: KeplerSystem = { ...BEIDOU_TIME, weeksInEra: 8192, accuracy: URA };

/** The GPS time of a system's week number and second, in the era nearest to another time. */
export function fromSystemWeek(system: KeplerSystem, week: number, second: number, near: GpsTime): GpsTime {
  const inFirstEra = system.firstGpsWeek + week;
  const eras = Math.round((weekOf(near) - inFirstEra) / system.weeksInEra);
  return fromWeek(inFirstEra + eras * system.weeksInEra, second + system.behindGpsS);
}

/** An ephemeris is on the air for less than this before or after its reference time. */
const WEEK_EDGE_S = 6 * 3600;

/**
 * The week number may be that of the reference time or that of transmission, which differ around the end of a week.
 * Only there does `near` choose between two weeks, so an old ephemeris is not taken for a new one.
 */
function orbitTimeOf(system: KeplerSystem, { week, orbitSecond }: KeplerValues, near: GpsTime): GpsTime {
  const stated = fromSystemWeek(system, week, orbitSecond, near);
  const weeksOff = Math.round((near - stated) / SECONDS_PER_WEEK);
  const acrossEdge =
    (weeksOff === 1 && orbitSecond < WEEK_EDGE_S) || (weeksOff === -1 && orbitSecond > SECONDS_PER_WEEK - WEEK_EDGE_S);
  return acrossEdge ? addSeconds(stated, weeksOff * SECONDS_PER_WEEK) : stated;
}

/** Undefined for values that are no orbit, such as the zeros that some sources send for an absent satellite. */
export function toKeplerEphemeris(
  system: KeplerSystem,
  source: Pick<KeplerEphemeris, 'satellite' | 'message' | 'transmitTime'>,
  values: KeplerValues,
  near: GpsTime,
): KeplerEphemeris | undefined {
  if (!isOrbitRadius(values.sqrtSemiMajorAxis ** 2)) return undefined;
  if (Math.max(values.orbitSecond, values.clockSecond) >= SECONDS_PER_WEEK) return undefined;
  const orbitTime = orbitTimeOf(system, values, near);
  return {
    kind: 'kepler',
    ...source,
    issue: values.issue,
    clockIssue: values.clockIssue,
    orbitTime,
    clockTime: nearestInWeek(values.clockSecond + system.behindGpsS, orbitTime),
    health: values.health,
    accuracyM: system.accuracy.toMetres(values.accuracyIndex),
    clockBiasS: values.clockBiasS,
    clockDriftSS: values.clockDriftSS,
    clockDriftRateSS2: values.clockDriftRateSS2,
    groupDelaysS: [values.groupDelayS, values.secondGroupDelayS ?? 0],
    sqrtSemiMajorAxis: values.sqrtSemiMajorAxis,
    eccentricity: values.eccentricity,
    inclinationRad: values.inclinationRad,
    inclinationRateRadS: values.inclinationRateRadS,
    ascendingNodeRad: values.ascendingNodeRad,
    ascendingNodeRateRadS: values.ascendingNodeRateRadS,
    perigeeRad: values.perigeeRad,
    meanAnomalyRad: values.meanAnomalyRad,
    meanMotionDifferenceRadS: values.meanMotionDifferenceRadS,
    cucRad: values.cucRad,
    cusRad: values.cusRad,
    crcM: values.crcM,
    crsM: values.crsM,
    cicRad: values.cicRad,
    cisRad: values.cisRad,
  };
}

export function toKeplerValues(system: KeplerSystem, ephemeris: KeplerEphemeris): Required<KeplerValues> {
  const orbitTime = addSeconds(ephemeris.orbitTime, -system.behindGpsS);
  return {
    ...ephemeris,
    week: (weekOf(orbitTime) - system.firstGpsWeek) % system.weeksInEra,
    orbitSecond: secondOfWeek(orbitTime),
    clockSecond: secondOfWeek(addSeconds(ephemeris.clockTime, -system.behindGpsS)),
    accuracyIndex: system.accuracy.toIndex(ephemeris.accuracyM),
    groupDelayS: ephemeris.groupDelaysS[0],
    secondGroupDelayS: ephemeris.groupDelaysS[1],
  };
}

/** RINEX gives each Galileo signal three bits of the health word: data validity, then two of health status. */
export const GALILEO_HEALTH_SHIFT = { e1: 0, e5a: 3, e5b: 6 } as const;
