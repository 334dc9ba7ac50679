// The fields that the subtypes of Compact SSR share.
import { satelliteId, type SatelliteId, type SignalCode, type System } from '../../gnss/signals';
import type { BitReader } from '../bits';
import type { BySatellite, Polynomial } from './messages';

/** A two's complement field. Its most negative value means "not available". */
export type Scaled = readonly [bits: number, step: number];

export function scaled(reader: BitReader, [bits, step]: Scaled): number | undefined {
  const count = reader.signed(bits);
  return count === -(2 ** (bits - 1)) ? undefined : count * step;
}

/** Undefined if any one of them is not available. */
export function allScaled(reader: BitReader, fields: readonly Scaled[]): Polynomial | undefined {
  const values = fields.map((field) => scaled(reader, field));
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** A class and a value, as RTCM's DF389 has them, in thousandths of the unit. Zero says that it is not known. */
export function quality(reader: BitReader): number | undefined {
  const [group, value] = [reader.unsigned(3), reader.unsigned(3)];
  return group + value === 0 ? undefined : (3 ** group * (1 + value / 4) - 1) / 1000;
}

/** Reads a bit for each candidate, and keeps those whose bit is set. */
export const chosen = <Item>(reader: BitReader, candidates: readonly Item[]): Item[] =>
  candidates.filter(() => reader.flag());

/** A satellite of the mask. Systems and signals that have no name here still take their bits. */
export interface Masked {
  readonly satellite?: SatelliteId;
  readonly issueBits: number;
  readonly signals: readonly (SignalCode | undefined)[];
}

/** Reads a value for each satellite, and keeps those that are available. */
export function bySatellite<Value>(
  satellites: readonly Masked[],
  read: (masked: Masked, index: number) => Value | undefined,
): BySatellite<Value> {
  const values = new Map<SatelliteId, Value>();
  satellites.forEach((masked, index) => {
    const value = read(masked, index);
    if (masked.satellite && value !== undefined) values.set(masked.satellite, value);
  });
  return values;
}

const codes = (list: string): SignalCode[] => list.split(' ') as SignalCode[];

/** By GNSS ID, with the signals in the order of their bits. */
const SYSTEMS: readonly (readonly [System, readonly SignalCode[]])[] = [
  ['G', codes('1C 1P 1W 1S 1L 1X 2S 2L 2X 2P 2W 5I 5Q 5X')],
  ['R', codes('1C 1P 2C 2P 4A 4B 4X 6A 6B 6X 3I 3Q 3X')],
  ['E', codes('1B 1C 1X 5I 5Q 5X 7I 7Q 7X 8I 8Q 8X 6B 6C 6X')],
  ['C', codes('2I 2Q 2X 6I 6Q 6X 7I 7Q 7X 1D 1P 1X 5D 5P 5X')],
  ['J', codes('1C 1S 1L 1X 2S 2L 2X 5I 5Q 5X 6S 6L 6E 1E')],
];
const SATELLITE_NUMBERS = Array.from({ length: 40 }, (_, bit) => bit + 1);
const SIGNAL_BITS = Array.from({ length: 16 }, (_, bit) => bit);

/** The body of subtype 1: the satellites and signals that the other subtypes run through. */
export function readMask(reader: BitReader): Masked[] {
  return Array.from({ length: reader.unsigned(4) }).flatMap(() => {
    const [system, names] = SYSTEMS.at(reader.unsigned(4)) ?? [];
    const numbers = chosen(reader, SATELLITE_NUMBERS);
    const signals = chosen(reader, SIGNAL_BITS).map((bit) => names?.at(bit));
    const hasCells = reader.flag();
    return numbers.map((number) => ({
      satellite: system && satelliteId(system, number),
      issueBits: system === 'E' ? 10 : 8,
      signals: hasCells ? chosen(reader, signals) : signals,
    }));
  });
}
