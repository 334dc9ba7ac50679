import { numberOf } from '../../gnss/signals';
import { BitReader, BitWriter, pick, readFields, spare, unsigned } from '../bits';
import { crc24q } from '../crc24q';
import type { NavigationFormat } from './assembler';
import { GALILEO, GALILEO_FIELDS, GALILEO_HEALTH_SHIFT, toKeplerEphemeris } from './kepler';

// Galileo's Open Service ICD, I/NAV word types 1 to 5, after the six bits of the type.

const WORD_1 = pick(GALILEO_FIELDS, 'issue', 'orbitSecond', 'meanAnomalyRad', 'eccentricity', 'sqrtSemiMajorAxis');
const WORD_2 = pick(GALILEO_FIELDS, 'issue', 'ascendingNodeRad', 'inclinationRad', 'perigeeRad', 'inclinationRateRadS');
const WORD_3 = {
  ...pick(GALILEO_FIELDS, 'issue', 'ascendingNodeRateRadS', 'meanMotionDifferenceRadS'),
  ...pick(GALILEO_FIELDS, 'cucRad', 'cusRad', 'crcM', 'crsM', 'accuracyIndex'),
};
const WORD_4 = {
  issue: GALILEO_FIELDS.issue,
  number: unsigned(6),
  ...pick(GALILEO_FIELDS, 'cicRad', 'cisRad', 'clockSecond', 'clockBiasS', 'clockDriftSS', 'clockDriftRateSS2'),
};
const WORD_5 = {
  ionosphere: spare(41),
  groupDelayS: GALILEO_FIELDS.groupDelayS,
  secondGroupDelayS: GALILEO_FIELDS.groupDelayS,
  e5bStatus: unsigned(2, 2),
  e1Status: unsigned(2, 2),
  e5bValidity: unsigned(1),
  e1Validity: unsigned(1),
  week: GALILEO_FIELDS.week,
};

const TYPE_BITS = 6;
const EVEN_BITS = 114;
const ODD_BITS_TO_END_OF_CRC = 106;

/** The 128-bit word in the two halves of a nominal page. Undefined for an alert page or a failed checksum. */
export function inavWord(even: Uint8Array, odd: Uint8Array): Uint8Array | undefined {
  const [evenReader, oddReader] = [new BitReader(even), new BitReader(odd)];
  if (evenReader.unsigned(2) !== 0b00 || oddReader.unsigned(2) !== 0b10) return undefined;
  const checked = new BitWriter()
    .skip(4)
    .copy(new BitReader(even), EVEN_BITS)
    .copy(new BitReader(odd), ODD_BITS_TO_END_OF_CRC);
  if (crc24q(checked.toBytes()) !== 0) return undefined;
  return new BitWriter().copy(evenReader, 112).copy(oddReader, 16).toBytes();
}

/** Galileo's message on E1-B and E5b-I. A part is what {@link inavWord} gives. */
export const INAV: NavigationFormat = {
  partNumbers: [1, 2, 3, 4, 5],
  maxSpreadS: 600,
  numberOf: (bits) => new BitReader(bits).unsigned(TYPE_BITS),
  assemble(parts, now) {
    const { satellite } = parts[0];
    const body = (index: number): BitReader => new BitReader(parts[index].bits).skip(TYPE_BITS);
    const first = readFields(body(0), WORD_1);
    const second = readFields(body(1), WORD_2);
    const third = readFields(body(2), WORD_3);
    const fourth = readFields(body(3), WORD_4);
    const fifth = readFields(body(4), WORD_5);
    if ([second, third, fourth].some(({ issue }) => issue !== first.issue)) return undefined;
    if (fourth.number !== numberOf(satellite)) return undefined;
    const health =
      ((fifth.e5bStatus + fifth.e5bValidity) << GALILEO_HEALTH_SHIFT.e5b) |
      ((fifth.e1Status + fifth.e1Validity) << GALILEO_HEALTH_SHIFT.e1);
    const values = { ...first, ...second, ...third, ...fourth, ...fifth, clockIssue: first.issue, health };
    return toKeplerEphemeris(GALILEO, { satellite, message: 'INAV', transmitTime: now }, values, now);
  },
};
