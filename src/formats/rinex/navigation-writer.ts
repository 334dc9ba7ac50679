import type { Ephemeris, GlonassEphemeris, KeplerEphemeris } from '../../gnss/ephemeris';
import { systemOf } from '../../gnss/signals';
import { addSeconds, BEIDOU_TIME, fromWeek, leapSeconds, secondOfWeek, weekOf, type GpsTime } from '../../gnss/time';
import { calendarOf, headerLine, headerStart, padded, type Provenance } from './writing';

const UNKNOWN_TRANSMIT_S = 0.9999e9;
/** RINEX 3.04, table A8: the signals that carry each message, and the pair that its clock is for. */
const GALILEO_SOURCES = { INAV: 0b10_0000_0101, FNAV: 0b01_0000_0010 } as const;

function number(value: number): string {
  const [mantissa, exponent] = (Math.abs(value) < 1e-99 ? 0 : value).toExponential(12).split('e');
  return `${mantissa}E${exponent[0]}${exponent.slice(1).padStart(2, '0')}`.padStart(19);
}

function record(ephemeris: Ephemeris, time: GpsTime, [first, ...rows]: readonly (readonly number[])[]): string {
  const { parts, second } = calendarOf(time);
  const start = `${ephemeris.satellite} ${[...parts, Math.round(second)].map(padded).join(' ')}`;
  return [start + first.map(number).join(''), ...rows.map((row) => `    ${row.map(number).join('')}`), ''].join('\n');
}

/** Tables A6, A8, A12 and A14. The L2 flags and the fit interval are not kept, and are written as unknown. */
function keplerRecord(e: KeplerEphemeris): string {
  const system = systemOf(e.satellite);
  const own = (time: GpsTime): GpsTime => addSeconds(time, system === 'C' ? -BEIDOU_TIME.behindGpsS : 0);
  const week = weekOf(own(e.orbitTime));
  const sentS = e.transmitTime === undefined ? UNKNOWN_TRANSMIT_S : own(e.transmitTime) - fromWeek(week, 0);
  const sources = e.message === 'LNAV' ? 0 : GALILEO_SOURCES[e.message];
  return record(e, own(e.clockTime), [
    [e.clockBiasS, e.clockDriftSS, e.clockDriftRateSS2],
    [e.issue, e.crsM, e.meanMotionDifferenceRadS, e.meanAnomalyRad],
    [e.cucRad, e.eccentricity, e.cusRad, e.sqrtSemiMajorAxis],
    [secondOfWeek(own(e.orbitTime)), e.cicRad, e.ascendingNodeRad, e.cisRad],
    [e.inclinationRad, e.crcM, e.perigeeRad, e.ascendingNodeRateRadS],
    [e.inclinationRateRadS, sources, week - (system === 'C' ? BEIDOU_TIME.firstGpsWeek : 0), 0],
    [e.accuracyM, e.health, e.groupDelaysS[0], system === 'E' || system === 'C' ? e.groupDelaysS[1] : e.clockIssue],
    [Math.round(sentS), system === 'C' ? e.clockIssue : 0],
  ]);
}

/** Table A10, in UTC and kilometres. */
function glonassRecord(e: GlonassEphemeris): string {
  const utc = (time: GpsTime): GpsTime => addSeconds(time, -leapSeconds(time));
  const axis = (k: number): number[] => [e.positionM[k], e.velocityMS[k], e.accelerationMS2[k]].map((m) => m / 1000);
  return record(e, utc(e.orbitTime), [
    [e.clockBiasS, e.clockDriftSS, secondOfWeek(utc(e.transmitTime ?? e.orbitTime))],
    [...axis(0), e.health],
    [...axis(1), e.channel],
    [...axis(2), e.ageDays],
  ]);
}

export const navigationHeader = (provenance: Provenance): string =>
  headerStart('N: GNSS NAV DATA', provenance) + headerLine('', 'END OF HEADER');

export const navigationRecord = (ephemeris: Ephemeris): string =>
  ephemeris.kind === 'kepler' ? keplerRecord(ephemeris) : glonassRecord(ephemeris);
