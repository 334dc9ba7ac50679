import type { BitReader } from '../bits';
import { readAtmospheric, readGridded, readStec } from './atmosphere-subtypes';
import { readMask, type Masked } from './fields';
import { CSSR_TYPE, EVERY_NETWORK, type CssrContent, type CssrMessage } from './messages';
import { readAccuracies, readBiases, readCombined, readNetworkBiases, readOrbitsAndClocks } from './satellite-subtypes';

/** What a message can only be read by. It is sent every 30 s. */
export interface Mask {
  readonly issue: number;
  readonly secondOfWeek: number;
  readonly satellites: readonly Masked[];
}

/** One message, and the mask for the next. Service information is passed over, and so gives no message. */
export interface Reading {
  readonly mask?: Mask;
  readonly message?: CssrMessage;
}

const MASK = 1;
const SERVICE_INFORMATION = 10;
const BODIES: Readonly<Record<number, ((reader: BitReader, mask: readonly Masked[]) => CssrContent) | undefined>> = {
  2: (reader, mask) => readOrbitsAndClocks(reader, mask, { orbits: true }),
  3: (reader, mask) => readOrbitsAndClocks(reader, mask, { clocks: true }),
  4: (reader, mask) => readBiases(reader, mask, { code: true }),
  5: (reader, mask) => readBiases(reader, mask, { phase: true }),
  6: readNetworkBiases,
  7: readAccuracies,
  8: readStec,
  9: readGridded,
  11: readCombined,
  12: readAtmospheric,
};

/** RTCM's DF391. */
const UPDATE_INTERVALS_S = [1, 2, 5, 10, 15, 30, 60, 120, 240, 300, 600, 900, 1800, 3600, 7200, 10_800] as const;
const HOUR_S = 3600;
/** The issue has four bits and may count up with each mask, so an older mask could match by chance. */
const OLDEST_MASK_S = 300;

function readHeader(reader: BitReader, timeBits: number): { second: number; updateIntervalS: number; issue: number } {
  const [second, interval] = [reader.unsigned(timeBits), reader.unsigned(4)];
  return { second, updateIntervalS: UPDATE_INTERVALS_S[interval], issue: reader.skip(1).unsigned(4) };
}

/**
 * Undefined where this is no message that can be read by this mask. A message does not state its length, so whatever
 * follows it is then lost too. Throws an `EndOfBitsError` for one that is cut off.
 */
export function readMessage(reader: BitReader, mask: Mask | undefined): Reading | undefined {
  if (reader.unsigned(12) !== CSSR_TYPE) return undefined;
  const subtype = reader.unsigned(4);
  if (subtype === MASK) {
    const { second: secondOfWeek, issue } = readHeader(reader, 20);
    return { mask: { issue, secondOfWeek, satellites: readMask(reader) } };
  }
  if (subtype === SERVICE_INFORMATION) {
    reader.skip(40 * (reader.skip(4).unsigned(2) + 1));
    return { mask };
  }
  const readBody = BODIES[subtype];
  const { second, updateIntervalS, issue } = readHeader(reader, 12);
  if (!readBody || mask?.issue !== issue || second >= HOUR_S) return undefined;
  const secondOfWeek = second + HOUR_S * Math.round((mask.secondOfWeek - second) / HOUR_S);
  if (Math.abs(secondOfWeek - mask.secondOfWeek) > OLDEST_MASK_S) return undefined;
  const content = readBody(reader, mask.satellites);
  return { mask, message: { subtype, secondOfWeek, updateIntervalS, network: EVERY_NETWORK, ...content } };
}
