import { numberOf } from '../../gnss/signals';
import { BitReader, pick, readFields, spare, unsigned } from '../bits';
import type { NavigationFormat } from './assembler';
import { GLONASS_FIELDS, toGlonassEphemeris } from './glonass-state';

// The GLONASS ICD's strings 1 to 4, after the idle bit and the string's number.

const NUMBER_BITS = 5;
const STRING_1 = {
  reservedAndP1: spare(4),
  ...pick(GLONASS_FIELDS, 'frameHourS', 'frameMinuteS', 'frameSecond', 'xMS', 'xMS2', 'xM'),
};
const STRING_2 = {
  health: GLONASS_FIELDS.health,
  restOfBnAndP2: spare(3),
  orbitSecond: GLONASS_FIELDS.orbitSecond,
  reserved: spare(5),
  ...pick(GLONASS_FIELDS, 'yMS', 'yMS2', 'yM'),
};
const STRING_3 = {
  p3: spare(1),
  clockDriftSS: GLONASS_FIELDS.clockDriftSS,
  pAndLn: spare(4),
  ...pick(GLONASS_FIELDS, 'zMS', 'zMS2', 'zM'),
};
const STRING_4 = {
  clockBiasS: GLONASS_FIELDS.clockBiasS,
  delayBetweenBands: spare(5),
  ageDays: GLONASS_FIELDS.ageDays,
  p4AndAccuracy: spare(22),
  dayOfFourYears: GLONASS_FIELDS.dayOfFourYears,
  slot: unsigned(5),
};

/**
 * The place of each bit of a string in its Hamming code, in the order sent: 77 data bits at the places that are no
 * power of two, the overall parity bit at none, and seven check bits at the powers of two.
 */
const DESCENDING = Array.from({ length: 84 }, (_, index) => 84 - index);
const isPowerOfTwo = (place: number): boolean => (place & (place - 1)) === 0;
const HAMMING_PLACES = [...DESCENDING.filter((place) => !isPowerOfTwo(place)), 0, ...DESCENDING.filter(isPowerOfTwo)];

function passesHammingCheck(bits: Uint8Array): boolean {
  const reader = new BitReader(bits);
  const setPlaces = HAMMING_PLACES.filter(() => reader.flag());
  return setPlaces.length % 2 === 0 && setPlaces.reduce((syndrome, place) => syndrome ^ place, 0) === 0;
}

/** The open message on GLONASS bands 1 and 2. A part is a string's 85 bits. */
export const GLONASS_STRINGS: NavigationFormat = {
  partNumbers: [1, 2, 3, 4],
  // Strings have no issue number. The four take 8 s, and those of the next frame follow 24 s later at the soonest.
  maxSpreadS: 20,
  numberOf: (bits) => (passesHammingCheck(bits) ? new BitReader(bits).unsigned(NUMBER_BITS) : undefined),
  assemble(parts, now) {
    const { satellite, glonass } = parts[0];
    if (!glonass || parts.some((part) => part.glonass?.frame !== glonass.frame)) return undefined;
    const body = (index: number): BitReader => new BitReader(parts[index].bits).skip(NUMBER_BITS);
    const values = {
      ...readFields(body(0), STRING_1),
      ...readFields(body(1), STRING_2),
      ...readFields(body(2), STRING_3),
      ...readFields(body(3), STRING_4),
    };
    return values.slot === numberOf(satellite)
      ? toGlonassEphemeris(satellite, glonass.channel, values, now)
      : undefined;
  },
};
