import type { GlonassEphemeris, KeplerEphemeris } from '../../gnss/ephemeris';
import { type SatelliteId, systemOf } from '../../gnss/signals';
import {
  addSeconds,
  BEIDOU_TIME,
  type GpsTime,
  leapSeconds,
  nearestInWeek,
  SECONDS_PER_DAY,
  SECONDS_PER_WEEK,
} from '../../gnss/time';
import { norm, type Vector3 } from '../../gnss/vector';
import { LineFault } from '../text/line';

/** A navigation record: its date, and its fields in rows of four. The date takes the first row's first place. */
export interface NavigationRecord {
  readonly satellite: SatelliteId;
  readonly time: GpsTime;
  readonly rows: (number | undefined)[][];
}

/** Generous bounds on the orbits of navigation satellites. */
const ORBIT_RADIUS_M = { least: 1.5e7, most: 5e7 } as const;

function field({ satellite, rows }: NavigationRecord, row: number, place: number): number {
  const value = rows[row][place];
  if (value === undefined)
    throw new LineFault(`${satellite}'s record lacks number ${place + 1} of its line ${row + 1}`);
  return value;
}

function checkOrbit(satellite: SatelliteId, radiusM: number, eccentricity = 0): void {
  if (radiusM > ORBIT_RADIUS_M.least && radiusM < ORBIT_RADIUS_M.most && eccentricity >= 0 && eccentricity < 0.5)
    return;
  throw new LineFault(`${satellite}'s record describes an impossible orbit`);
}

/** RINEX 3.04, table A8: bits 8 and 9 say which clock it is, and failing those bit 1 names the message. */
function galileoMessage(sources: number): 'INAV' | 'FNAV' {
  if (sources & 0x200) return 'INAV';
  return sources & 0x102 ? 'FNAV' : 'INAV';
}

/** RINEX 3.04, tables A6, A8, A12 and A14. The week field, which writers count in several ways, is not needed. */
export function keplerEphemeris(record: NavigationRecord): KeplerEphemeris {
  const { satellite, time, rows } = record;
  const system = systemOf(satellite);
  const at = (row: number, place: number): number => field(record, row, place);
  const inWeek = (second: number): GpsTime =>
    nearestInWeek(second + (system === 'C' ? BEIDOU_TIME.behindGpsS : 0), time);
  checkOrbit(satellite, at(2, 3) > 0 ? at(2, 3) ** 2 : 0, at(2, 1));

  // An unknown time of transmission is written as 0.9999e9, as zero or not at all.
  const sentS = rows[7][0] ?? Infinity;
  const isSentKnown = Math.abs(sentS) < 2 * SECONDS_PER_WEEK && Math.abs(inWeek(sentS) - time) < SECONDS_PER_DAY;
  const hasTwoDelays = system === 'E' || system === 'C';
  return {
    kind: 'kepler',
    satellite,
    message: system === 'E' ? galileoMessage(rows[5][1] ?? 0) : 'LNAV',
    issue: at(1, 0),
    clockIssue: system === 'E' ? at(1, 0) : ((system === 'C' ? rows[7][1] : rows[6][3]) ?? at(1, 0)),
    orbitTime: inWeek(at(3, 0)),
    clockTime: time,
    transmitTime: isSentKnown && sentS !== 0 ? inWeek(sentS) : undefined,
    health: at(6, 1),
    accuracyM: at(6, 0),
    clockBiasS: at(0, 1),
    clockDriftSS: at(0, 2),
    clockDriftRateSS2: at(0, 3),
    groupDelaysS: [rows[6][2] ?? 0, hasTwoDelays ? (rows[6][3] ?? 0) : 0],
    sqrtSemiMajorAxis: at(2, 3),
    eccentricity: at(2, 1),
    inclinationRad: at(4, 0),
    inclinationRateRadS: at(5, 0),
    ascendingNodeRad: at(3, 2),
    ascendingNodeRateRadS: at(4, 3),
    perigeeRad: at(4, 2),
    meanAnomalyRad: at(1, 3),
    meanMotionDifferenceRadS: at(1, 2),
    cucRad: at(2, 0),
    cusRad: at(2, 2),
    crcM: at(4, 1),
    crsM: at(1, 1),
    cicRad: at(3, 1),
    cisRad: at(3, 3),
  };
}

/** RINEX 3.04, table A10. */
export function glonassEphemeris(record: NavigationRecord): GlonassEphemeris {
  const { satellite, time, rows } = record;
  const at = (row: number, place: number): number => field(record, row, place);
  const metres = (place: number): Vector3 => [at(1, place) * 1000, at(2, place) * 1000, at(3, place) * 1000];
  checkOrbit(satellite, norm(metres(0)));
  // Some writers give a negative channel as an unsigned byte.
  const channel = at(2, 3) > 127 ? at(2, 3) - 256 : at(2, 3);
  if (!Number.isInteger(channel) || channel < -7 || channel > 24) {
    throw new LineFault(`${satellite}'s record gives the impossible channel ${at(2, 3)}`);
  }

  // The frame time counts UTC seconds of the day in RINEX 2 and of the week later; either way it lies near tb.
  const frameS = rows[0][3];
  const aheadS = (frameS ?? 0) + leapSeconds(time) - time;
  const transmitTime = addSeconds(time, aheadS - SECONDS_PER_DAY * Math.round(aheadS / SECONDS_PER_DAY));
  return {
    kind: 'glonass',
    satellite,
    channel,
    orbitTime: time,
    transmitTime: frameS !== undefined && Math.abs(transmitTime - time) <= 3600 ? transmitTime : undefined,
    health: at(1, 3),
    ageDays: rows[3][3] ?? 0,
    clockBiasS: at(0, 1),
    clockDriftSS: at(0, 2),
    positionM: metres(0),
    velocityMS: metres(1),
    accelerationMS2: metres(2),
  };
}
