import type { KeplerEphemeris } from '../../gnss/ephemeris';
import { secondOfWeek, type GpsTime } from '../../gnss/time';
import { BitReader, BitWriter, lengthBitsOf, pick, readFields, spare, unsigned, writeFields } from '../bits';
import type { NavigationFormat } from './assembler';
import { GPS, GPS_FIELDS, toKeplerEphemeris, toKeplerValues } from './kepler';

// IS-GPS-200, figure 20-1, without the parity bits.

const PREAMBLE = 0x8b;
const SUBFRAME_S = 6;

const HEADER = {
  preamble: unsigned(8),
  telemetry: spare(16),
  nextSubframeSecond: unsigned(17, SUBFRAME_S),
  flags: spare(2),
  subframe: unsigned(3),
  parityAid: spare(2),
};

const SUBFRAME_1 = {
  week: GPS_FIELDS.week,
  codesOnL2: spare(2),
  accuracyIndex: GPS_FIELDS.accuracyIndex,
  health: unsigned(6),
  clockIssueHigh: unsigned(2, 256),
  reserved: spare(88),
  groupDelayS: GPS_FIELDS.groupDelayS,
  clockIssueLow: unsigned(8),
  ...pick(GPS_FIELDS, 'clockSecond', 'clockDriftRateSS2', 'clockDriftSS', 'clockBiasS'),
  parityAid: spare(2),
};

const SUBFRAME_2 = {
  ...pick(GPS_FIELDS, 'issue', 'crsM', 'meanMotionDifferenceRadS', 'meanAnomalyRad', 'cucRad', 'eccentricity'),
  ...pick(GPS_FIELDS, 'cusRad', 'sqrtSemiMajorAxis', 'orbitSecond'),
  fitIntervalAndAge: spare(8),
};

const SUBFRAME_3 = {
  ...pick(GPS_FIELDS, 'cicRad', 'ascendingNodeRad', 'cisRad', 'inclinationRad', 'crcM', 'perigeeRad'),
  ...pick(GPS_FIELDS, 'ascendingNodeRateRadS', 'issue', 'inclinationRateRadS'),
  parityAid: spare(2),
};

const HEADER_BITS = lengthBitsOf(HEADER);

/** The L1 C/A message of GPS and QZSS. A part is a subframe's 240 data bits: 24 from each word, upright. */
export const LNAV: NavigationFormat = {
  partNumbers: [1, 2, 3],
  maxSpreadS: 600,
  numberOf(bits) {
    const { preamble, subframe } = readFields(new BitReader(bits), HEADER);
    return preamble === PREAMBLE ? subframe : undefined;
  },
  assemble(parts, now) {
    const body = (index: number): BitReader => new BitReader(parts[index].bits).skip(HEADER_BITS);
    const first = readFields(body(0), SUBFRAME_1);
    const second = readFields(body(1), SUBFRAME_2);
    const third = readFields(body(2), SUBFRAME_3);
    if (second.issue !== first.clockIssueLow || third.issue !== first.clockIssueLow) return undefined;
    const values = { ...first, ...second, ...third, clockIssue: first.clockIssueHigh + first.clockIssueLow };
    return toKeplerEphemeris(GPS, { satellite: parts[0].satellite, message: 'LNAV', transmitTime: now }, values, now);
  },
};

/** Subframes 1 to 3, as they are sent in the 30 s frame that this time falls in. */
export function encodeLnav(ephemeris: KeplerEphemeris, time: GpsTime): Uint8Array[] {
  const clockIssueLow = ephemeris.clockIssue % 256;
  const values = {
    ...toKeplerValues(GPS, ephemeris),
    clockIssueLow,
    clockIssueHigh: ephemeris.clockIssue - clockIssueLow,
  };
  const frameSecond = Math.floor(secondOfWeek(time) / 30) * 30;
  const start = (subframe: number): BitWriter =>
    writeFields(new BitWriter(), HEADER, {
      preamble: PREAMBLE,
      nextSubframeSecond: frameSecond + subframe * SUBFRAME_S,
      subframe,
    });
  return [
    writeFields(start(1), SUBFRAME_1, values),
    writeFields(start(2), SUBFRAME_2, values),
    writeFields(start(3), SUBFRAME_3, values),
  ].map((writer) => writer.toBytes());
}
