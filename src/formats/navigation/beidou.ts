import { BitReader, BitWriter, lengthBitsOf, pick, readFields, spare, unsigned } from '../bits';
import type { NavigationFormat, NavigationPart } from './assembler';
import { BEIDOU, BEIDOU_FIELDS, toKeplerEphemeris } from './kepler';

// BeiDou's B1I ICD, without the parity bits. Fields run on from one part into the next, so each table below is read
// from the parts' contents set end to end.

const PREAMBLE = 0b11100010010;
const HEADER = { preamble: unsigned(11), reserved: spare(4), subframe: unsigned(3), second: unsigned(20) };
const HEADER_BITS = lengthBitsOf(HEADER);
const PAGE_NUMBER_BITS = 4;

const STATUS = {
  health: unsigned(1),
  clockIssue: unsigned(5),
  ...pick(BEIDOU_FIELDS, 'accuracyIndex', 'week', 'clockSecond', 'groupDelayS'),
  secondGroupDelayS: BEIDOU_FIELDS.groupDelayS,
};

const D1_FIELDS = {
  ...STATUS,
  ionosphere: spare(64),
  ...pick(BEIDOU_FIELDS, 'clockDriftRateSS2', 'clockBiasS', 'clockDriftSS', 'issue', 'meanMotionDifferenceRadS'),
  ...pick(BEIDOU_FIELDS, 'cucRad', 'meanAnomalyRad', 'eccentricity', 'cusRad', 'crcM', 'crsM', 'sqrtSemiMajorAxis'),
  ...pick(BEIDOU_FIELDS, 'orbitSecond', 'inclinationRad', 'cicRad', 'ascendingNodeRateRadS', 'cisRad'),
  ...pick(BEIDOU_FIELDS, 'inclinationRateRadS', 'ascendingNodeRad', 'perigeeRad'),
};

const D2_FIELDS = {
  ...STATUS,
  reserved: spare(38),
  ...pick(BEIDOU_FIELDS, 'clockBiasS', 'clockDriftSS', 'clockDriftRateSS2', 'issue', 'meanMotionDifferenceRadS'),
  ...pick(BEIDOU_FIELDS, 'cucRad', 'meanAnomalyRad', 'cusRad', 'eccentricity', 'sqrtSemiMajorAxis', 'cicRad', 'cisRad'),
  ...pick(BEIDOU_FIELDS, 'orbitSecond', 'inclinationRad', 'crcM', 'crsM', 'ascendingNodeRateRadS', 'ascendingNodeRad'),
  ...pick(BEIDOU_FIELDS, 'perigeeRad', 'inclinationRateRadS'),
};

interface Layout {
  readonly fields: typeof D1_FIELDS | typeof D2_FIELDS;
  readonly headerBits: number;
  /** How many bits after the header each part gives to the table, by the part's number. */
  readonly contentBits: Readonly<Record<number, number>>;
  readonly partIntervalS: number;
  numberOf(subframe: number, afterHeader: BitReader): number | undefined;
}

function formatOf(layout: Layout): NavigationFormat {
  const partNumbers = Object.keys(layout.contentBits).map(Number);
  // Only one part has an issue number, so the parts must come from one run of the message.
  const startSecond = ({ bits }: NavigationPart, index: number): number =>
    readFields(new BitReader(bits), HEADER).second - partNumbers[index] * layout.partIntervalS;
  return {
    partNumbers,
    maxSpreadS: 600,
    numberOf(bits) {
      const reader = new BitReader(bits);
      const { preamble, subframe } = readFields(reader, HEADER);
      return preamble === PREAMBLE ? layout.numberOf(subframe, reader) : undefined;
    },
    assemble(parts, now) {
      if (new Set(parts.map(startSecond)).size > 1) return undefined;
      const content = new BitWriter();
      parts.forEach(({ bits }, index) =>
        content.copy(new BitReader(bits).skip(layout.headerBits), layout.contentBits[partNumbers[index]]),
      );
      const values = readFields(new BitReader(content.toBytes()), layout.fields);
      if (values.clockSecond !== values.orbitSecond) return undefined;
      return toKeplerEphemeris(
        BEIDOU,
        { satellite: parts[0].satellite, message: 'LNAV', transmitTime: now },
        values,
        now,
      );
    },
  };
}

/** Of the inclined and medium orbits. A part is a subframe's 224 data bits: 26 from the first word, 22 from the rest. */
export const BEIDOU_D1 = formatOf({
  fields: D1_FIELDS,
  headerBits: HEADER_BITS,
  contentBits: { 1: 186, 2: 186, 3: 186 },
  partIntervalS: 6,
  numberOf: (subframe) => subframe,
});

/** Of the geostationary orbits. A part is a page of subframe 1, in the same form as D1's subframes. */
export const BEIDOU_D2 = formatOf({
  fields: D2_FIELDS,
  headerBits: HEADER_BITS + PAGE_NUMBER_BITS,
  contentBits: { 1: 60, 3: 66, 4: 64, 5: 64, 6: 64, 7: 64, 8: 66, 9: 64, 10: 19 },
  partIntervalS: 3,
  numberOf: (subframe, afterHeader) => (subframe === 1 ? afterHeader.unsigned(PAGE_NUMBER_BITS) : undefined),
});
