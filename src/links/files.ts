import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { AntexDecoder, type AntexOptions } from '../formats/antex';
import { BlqDecoder } from '../formats/blq';
import { slicesOf } from '../formats/bytes';
import { GridDecoder, type GridNetwork } from '../formats/cssr/grid';
import { decodeChunks, type Decoder, type GnssMessage, type Hints } from '../formats/decoder';
import { GnssDecoder } from '../formats/gnss-decoder';
import { InputError } from '../formats/input-error';
import { RECORDING } from '../formats/packing/choice';
import {
  type Holdings,
  holdingsOf,
  membersWith,
  orRefused,
  type Part,
  type ReadFrom,
  type ReadingListener,
} from '../formats/parts';
import { SP3, Sp3Decoder } from '../formats/sp3';
import { MAX_STATIONS_BYTES, readStations, type StationEntry } from '../formats/stations';
import { hasSignature, refuse, type Warn } from '../formats/text/text-file-decoder';
import type { AntennaCalibration } from '../gnss/antenna';
import type { Ephemeris } from '../gnss/ephemeris';
import type { ReceiverDescription } from '../gnss/observations';
import type { OceanLoadingRecord } from '../gnss/ocean-loading-record';
import type { PreciseEpoch } from '../gnss/precise-epoch';
import { gpsTime } from '../gnss/time';
import { onFile } from './file-faults';

const CHUNK_BYTES = 65_536;
/** Small, so that what is decoded from one chunk is used and dropped before the garbage collector has to move it. */
const LENT_CHUNK_BYTES = 16_384;
/** A station's file of all systems has a few thousand a day. */
const MAX_EPHEMERIDES = 200_000;

function* chunksInto(path: string, nextBuffer: () => Uint8Array, offset = 0): Generator<Uint8Array> {
  const file = onFile(path, 'read', () => openSync(path, 'r'));
  try {
    for (let position = offset; ;) {
      const chunk = nextBuffer();
      // A pipe has no positions.
      const length = onFile(path, 'read', () => readSync(file, chunk, 0, chunk.length, offset > 0 ? position : null));
      if (length === 0 && position === 0) throw new InputError(`${path} is empty.`);
      if (length === 0) return;
      position += length;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

/** A file's bytes, in chunks that are the caller's to keep. */
export const fileChunks = (path: string): Generator<Uint8Array> => chunksInto(path, () => new Uint8Array(CHUNK_BYTES));

/** The same for a decoder, which keeps none: later chunks overwrite it. Fresh memory costs more than the reading. */
export function* lentChunks(path: string, offset = 0): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (const read of chunksInto(path, () => buffer, offset)) yield* slicesOf(read, LENT_CHUNK_BYTES);
}

/** Stops a little past `mostBytes`. */
function readUpTo(path: string, mostBytes: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (const chunk of fileChunks(path)) {
    chunks.push(chunk);
    if ((length += chunk.length) > mostBytes) break;
  }
  return Buffer.concat(chunks);
}

/** `name` is what the user calls the file. */
export function readWhole(path: string, mostBytes: number, name = path): Uint8Array {
  const statedBytes = existsSync(path) ? statSync(path).size : 0;
  const bytes = statedBytes > mostBytes ? undefined : readUpTo(path, mostBytes);
  if (bytes && bytes.length <= mostBytes) return bytes;
  throw new InputError(`${name} is larger than ${mostBytes / 2 ** 20} MiB.`);
}

export const decodeFile = <Value>(path: string, decoder: Decoder<Value>): Generator<Value> =>
  decodeChunks(lentChunks(path), decoder);

export const messagesOf = (part: Part, hints?: Hints, listener?: ReadingListener): Generator<GnssMessage> =>
  decodeChunks(part.chunks(listener), new GnssDecoder(part.name, hints));

/** Whether reading it uses it up. */
export const isPipe = (path: string): boolean => existsSync(path) && !statSync(path).isFile();

/** What comes from a pipe is kept in memory, to be read again. */
function rereader(path: string): ReadFrom {
  if (!isPipe(path)) return (offset) => lentChunks(path, offset);
  const source = lentChunks(path);
  const kept: Uint8Array[] = [];
  return function* (offset) {
    for (let index = 0, position = 0; ; position += kept[index++].length) {
      if (index === kept.length) {
        const { done, value } = source.next();
        if (done) return;
        kept.push(value.slice());
      }
      if (position + kept[index].length > offset) yield kept[index].subarray(Math.max(0, offset - position));
    }
  };
}

export const holdingsAt = (path: string): Holdings => holdingsOf(path, rereader(path));

function ephemeridesIn(part: Part, warn: Warn): Ephemeris[] {
  const ephemerides: Ephemeris[] = [];
  let hasObservations = false;
  for (const message of messagesOf(part, {}, { warn })) {
    if (message.kind === 'ephemeris') ephemerides.push(message.ephemeris);
    else if (message.kind === 'warning') warn(message.text);
    else hasObservations = true;
    if (ephemerides.length > MAX_EPHEMERIDES) {
      throw new InputError(
        `${part.name} holds more than ${MAX_EPHEMERIDES} ephemerides. Give only the days that are needed.`,
      );
    }
  }
  if (ephemerides.length > 0 || !hasObservations) return ephemerides;
  throw new InputError(`${part.name} holds observations, but a navigation file is needed.`);
}

/** The ephemerides of navigation files or receiver logs, in the order found. A file that has none is refused. */
export function readEphemerides(paths: readonly string[], warn: Warn): Ephemeris[] {
  return paths.flatMap((path) => {
    const holdings = holdingsAt(path);
    const found = (['navigation', 'log', 'unknown'] as const)
      .map((content) => membersWith(holdings, content))
      .find(({ length }) => length > 0);
    const ephemerides = orRefused(holdings, found ?? [], 'a navigation file').flatMap((part) =>
      ephemeridesIn(part, warn),
    );
    if (ephemerides.length > 0) return ephemerides;
    // An archive's file for another system, or for a quiet hour, does no harm among others.
    const text = `${path} has no navigation record of GPS, GLONASS, Galileo, BeiDou or QZSS.`;
    if (paths.length === 1) throw new InputError(text);
    warn(text);
    return [];
  });
}

/** Of navigation files that came along with observations. Nobody asked for them, so their faults are only warnings. */
export function enclosedEphemerides(parts: Iterable<Part>, warn: Warn): Ephemeris[] {
  return [...parts].flatMap((part) => {
    try {
      return ephemeridesIn(part, warn);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`${error.message} It is left out.`);
      return [];
    }
  });
}

export function readAntennas(path: string, options?: AntexOptions): AntennaCalibration[] {
  return [...decodeFile(path, new AntexDecoder(path, options))];
}

/** `warn` is told of a file that is cut off. Without it, such a file is refused. */
export function readPreciseOrbits(path: string, warn: Warn = refuse): PreciseEpoch[] {
  const holdings = holdingsAt(path);
  const found = holdings.parts.filter(({ head }) => hasSignature(SP3, head));
  return orRefused(holdings, found, SP3.name).flatMap((part) => [
    ...decodeChunks(part.chunks({ warn }), new Sp3Decoder(part.name, warn)),
  ]);
}

export function readOceanLoading(path: string, warn?: Warn): OceanLoadingRecord[] {
  return [...decodeFile(path, new BlqDecoder(path, warn))];
}

export function readClasGrid(path: string): GridNetwork[] {
  return [...decodeFile(path, new GridDecoder(path))];
}

export function readStationsFile(path: string): StationEntry[] {
  return readStations(readUpTo(path, MAX_STATIONS_BYTES), path);
}

/** What a file says of its receiver before its first epoch. */
export function describeFile(path: string): ReceiverDescription | undefined {
  const holdings = holdingsAt(path);
  const [part] = orRefused(holdings, membersWith(holdings, 'observations', 'log', 'unknown'), RECORDING.name);
  return describePart(part);
}

export function describePart(part: Part): ReceiverDescription | undefined {
  // No time is given out, so any week will do for RTCM.
  for (const message of messagesOf(part, { near: () => gpsTime(0) })) {
    if (message.kind === 'receiver') return message.receiver;
    if (message.kind === 'epoch') break;
  }
  return undefined;
}
