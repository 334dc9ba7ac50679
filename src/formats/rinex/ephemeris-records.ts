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
import { isOrbitRadius } from '../navigation/orbit-radius';
import { LineFault } from '../text/line';

/** Fields to a line. */
export const PLACES = 4;

/** Several times what any system's broadcast message can hold, in RINEX's units. A wrong exponent goes past them. */
const MOST = {
  clockS: 1,
  drift: 1e-5,
  driftRate: 1e-9,
  delayS: 1e-4,
  angleRad: 20,
  rateRadS: 1e-4,
  harmonicRad: 1e-2,
  harmonicM: 1e5,
  /** Of position, velocity and acceleration, in kilometres and seconds. */
  glonass: [1e5, 100, 1e-4],
  other: 1e10,
} as const;

/** A navigation record: its date, and its fields in rows. The date takes the first row's first place. */
export class NavigationRecord {
  rowCount = 0;

  /** `values` holds row after row, with NaN for a blank. */
  constructor(
    readonly satellite: SatelliteId,
    readonly time: GpsTime,
    private readonly values: Float64Array,
  ) {}

  optional(row: number, place: number, most = Infinity): number | undefined {
    return Number.isNaN(this.values[row * PLACES + place]) ? undefined : this.at(row, place, most);
  }

  /** `most` is the greatest size that it can have. */
  at(row: number, place: number, most: number = MOST.other): number {
    const value = this.values[row * PLACES + place];
    if (Math.abs(value) <= most) return value;
    const fault = Number.isNaN(value) ? 'lacks' : `has the impossible value ${value} as`;
    throw new LineFault(`${this.satellite}'s record ${fault} number ${place + 1} of its line ${row + 1}`);
  }
}

function checkOrbit(satellite: SatelliteId, radiusM: number, eccentricity = 0): void {
  if (isOrbitRadius(radiusM) && eccentricity >= 0 && eccentricity < 0.5) return;
  throw new LineFault(`${satellite}'s record describes an impossible orbit`);
}

/** RINEX 3.04, table A8: bits 8 and 9 say which clock it is, and failing those bit 1 names the message. */
function galileoMessage(sources: number): 'INAV' | 'FNAV' {
  if (sources & 0x200) return 'INAV';
  return sources & 0x102 ? 'FNAV' : 'INAV';
}

/** RINEX 3.04, tables A6, A8, A12 and A14. The week field, which writers count in several ways, is not needed. */
export function keplerEphemeris(record: NavigationRecord): KeplerEphemeris {
  const { satellite, time } = record;
  const system = systemOf(satellite);
  const inWeek = (second: number): GpsTime =>
    nearestInWeek(second + (system === 'C' ? BEIDOU_TIME.behindGpsS : 0), time);
  checkOrbit(satellite, record.at(2, 3) > 0 ? record.at(2, 3) ** 2 : 0, record.at(2, 1));

  // An unknown time of transmission is written as 0.9999e9, as zero or not at all.
  const sentS = record.optional(7, 0) ?? Infinity;
  const isSentKnown = Math.abs(sentS) < 2 * SECONDS_PER_WEEK && Math.abs(inWeek(sentS) - time) < SECONDS_PER_DAY;
  const hasTwoDelays = system === 'E' || system === 'C';
  return {
    kind: 'kepler',
    satellite,
    message: system === 'E' ? galileoMessage(record.optional(5, 1) ?? 0) : 'LNAV',
    issue: record.at(1, 0),
    clockIssue:
      system === 'E'
        ? record.at(1, 0)
        : ((system === 'C' ? record.optional(7, 1) : record.optional(6, 3)) ?? record.at(1, 0)),
    orbitTime: inWeek(record.at(3, 0)),
    clockTime: time,
    transmitTime: isSentKnown && sentS !== 0 ? inWeek(sentS) : undefined,
    health: record.at(6, 1),
    accuracyM: record.at(6, 0),
    clockBiasS: record.at(0, 1, MOST.clockS),
    clockDriftSS: record.at(0, 2, MOST.drift),
    clockDriftRateSS2: record.at(0, 3, MOST.driftRate),
    groupDelaysS: [
      record.optional(6, 2, MOST.delayS) ?? 0,
      hasTwoDelays ? (record.optional(6, 3, MOST.delayS) ?? 0) : 0,
    ],
    sqrtSemiMajorAxis: record.at(2, 3),
    eccentricity: record.at(2, 1),
    inclinationRad: record.at(4, 0, MOST.angleRad),
    inclinationRateRadS: record.at(5, 0, MOST.rateRadS),
    ascendingNodeRad: record.at(3, 2, MOST.angleRad),
    ascendingNodeRateRadS: record.at(4, 3, MOST.rateRadS),
    perigeeRad: record.at(4, 2, MOST.angleRad),
    meanAnomalyRad: record.at(1, 3, MOST.angleRad),
    meanMotionDifferenceRadS: record.at(1, 2, MOST.rateRadS),
    cucRad: record.at(2, 0, MOST.harmonicRad),
    cusRad: record.at(2, 2, MOST.harmonicRad),
    crcM: record.at(4, 1, MOST.harmonicM),
    crsM: record.at(1, 1, MOST.harmonicM),
    cicRad: record.at(3, 1, MOST.harmonicRad),
    cisRad: record.at(3, 3, MOST.harmonicRad),
  };
}

/** RINEX 3.04, table A10. */
export function glonassEphemeris(record: NavigationRecord): GlonassEphemeris {
  const { satellite, time } = record;
  const metres = (place: number): Vector3 => [
    record.at(1, place, MOST.glonass[place]) * 1000,
    record.at(2, place, MOST.glonass[place]) * 1000,
    record.at(3, place, MOST.glonass[place]) * 1000,
  ];
  checkOrbit(satellite, norm(metres(0)));
  // Some writers give a negative channel as an unsigned byte.
  const channel = record.at(2, 3) > 127 ? record.at(2, 3) - 256 : record.at(2, 3);
  if (!Number.isInteger(channel) || channel < -7 || channel > 24) {
    throw new LineFault(`${satellite}'s record gives the impossible channel ${record.at(2, 3)}`);
  }

  // The frame time counts UTC seconds of the day in RINEX 2 and of the week later; either way it lies near tb.
  const frameS = record.optional(0, 3);
  const aheadS = (frameS ?? 0) + leapSeconds(time) - time;
  const transmitTime = addSeconds(time, aheadS - SECONDS_PER_DAY * Math.round(aheadS / SECONDS_PER_DAY));
  return {
    kind: 'glonass',
    satellite,
    channel,
    orbitTime: time,
    transmitTime: frameS !== undefined && Math.abs(transmitTime - time) <= 3600 ? transmitTime : undefined,
    health: record.at(1, 3),
    ageDays: record.optional(3, 3) ?? 0,
    clockBiasS: record.at(0, 1, MOST.clockS),
    clockDriftSS: record.at(0, 2, MOST.drift),
    positionM: metres(0),
    velocityMS: metres(1),
    accelerationMS2: metres(2),
  };
}
