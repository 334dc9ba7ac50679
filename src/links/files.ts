import { closeSync, openSync, readSync } from 'node:fs';
import { AntexDecoder, type AntexOptions } from '../formats/antex';
import { BlqDecoder } from '../formats/blq';
import { GridDecoder, type GridNetwork } from '../formats/cssr/grid';
import type { Decoder } from '../formats/decoder';
import { GnssDecoder } from '../formats/gnss-decoder';
import { InputError } from '../formats/input-error';
import { Sp3Decoder } from '../formats/sp3';
import { MAX_STATIONS_BYTES, readStations, type StationEntry } from '../formats/stations';
import type { Warn } from '../formats/text/text-file-decoder';
import type { AntennaCalibration } from '../gnss/antenna';
import type { Ephemeris } from '../gnss/ephemeris';
import type { ReceiverDescription } from '../gnss/observations';
import type { OceanLoadingRecord } from '../gnss/ocean-loading-record';
import type { PreciseEpoch } from '../gnss/precise-epoch';
import { gpsTime } from '../gnss/time';

const CHUNK_BYTES = 65_536;
/** Small, so that what is decoded from one chunk is used and dropped before the garbage collector has to move it. */
const LENT_CHUNK_BYTES = 16_384;

const CAUSES: Readonly<Record<string, string | undefined>> = {
  ENOENT: 'does not exist',
  ENOTDIR: 'does not exist',
  EISDIR: 'is a folder, not a file',
  EACCES: 'cannot be read: you do not have permission',
  EPERM: 'cannot be read: you do not have permission',
  EBUSY: 'cannot be read: another program has locked it',
};

function explained<Result>(path: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path} ${CAUSES[code ?? ''] ?? `cannot be read: ${message}`}.`);
  }
}

function* chunksInto(path: string, nextBuffer: () => Uint8Array): Generator<Uint8Array> {
  const file = explained(path, () => openSync(path, 'r'));
  try {
    for (let isFirst = true; ; isFirst = false) {
      const chunk = nextBuffer();
      const length = explained(path, () => readSync(file, chunk));
      if (length === 0 && isFirst) throw new InputError(`${path} is empty.`);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

/** A file's bytes, in chunks that are the caller's to keep. */
export const fileChunks = (path: string): Generator<Uint8Array> => chunksInto(path, () => new Uint8Array(CHUNK_BYTES));

/** The same for a decoder, which keeps none: later chunks overwrite it. Fresh memory costs more than the reading. */
export function* lentChunks(path: string): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (const read of chunksInto(path, () => buffer)) {
    for (let at = 0; at < read.length; at += LENT_CHUNK_BYTES) yield read.subarray(at, at + LENT_CHUNK_BYTES);
  }
}

/** `name` is what the user calls the file. */
export function readWhole(path: string, mostBytes: number, name = path): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (const chunk of fileChunks(path)) {
    chunks.push(chunk);
    if ((length += chunk.length) > mostBytes)
      throw new InputError(`${name} is larger than ${mostBytes / 2 ** 20} MiB.`);
  }
  return Buffer.concat(chunks);
}

export function* decodeFile<Value>(path: string, decoder: Decoder<Value>): Generator<Value> {
  for (const chunk of lentChunks(path)) yield* decoder.push(chunk);
  yield* decoder.end();
}

/** The ephemerides of navigation files or receiver logs, in the order found. A file that has none is refused. */
export function readEphemerides(paths: readonly string[], warn: Warn): Ephemeris[] {
  return paths.flatMap((path) => {
    const ephemerides: Ephemeris[] = [];
    let hasObservations = false;
    for (const message of decodeFile(path, new GnssDecoder(path))) {
      if (message.kind === 'ephemeris') ephemerides.push(message.ephemeris);
      else if (message.kind === 'warning') warn(message.text);
      else hasObservations = true;
    }
    if (ephemerides.length > 0) return ephemerides;
    if (hasObservations) throw new InputError(`${path} holds observations, but a navigation file is needed.`);
    // An archive's file for another system, or for a quiet hour, does no harm among others.
    const text = `${path} has no navigation record of GPS, GLONASS, Galileo, BeiDou or QZSS.`;
    if (paths.length === 1) throw new InputError(text);
    warn(text);
    return [];
  });
}

export function readAntennas(path: string, options?: AntexOptions): AntennaCalibration[] {
  return [...decodeFile(path, new AntexDecoder(path, options))];
}

/** `warn` is told of a file that is cut off. Without it, such a file is refused. */
export function readPreciseOrbits(path: string, warn?: Warn): PreciseEpoch[] {
  return [...decodeFile(path, new Sp3Decoder(path, warn))];
}

export function readOceanLoading(path: string, warn?: Warn): OceanLoadingRecord[] {
  return [...decodeFile(path, new BlqDecoder(path, warn))];
}

export function readClasGrid(path: string): GridNetwork[] {
  return [...decodeFile(path, new GridDecoder(path))];
}

export function readStationsFile(path: string): StationEntry[] {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (const chunk of fileChunks(path)) {
    chunks.push(chunk);
    if ((length += chunk.length) > MAX_STATIONS_BYTES) break;
  }
  return readStations(Buffer.concat(chunks), path);
}

/** What a file says of its receiver before its first epoch. */
export function describeFile(path: string): ReceiverDescription | undefined {
  // No time is given out, so any week will do for RTCM.
  for (const message of decodeFile(path, new GnssDecoder(path, { near: () => gpsTime(0) }))) {
    if (message.kind === 'receiver') return message.receiver;
    if (message.kind === 'epoch') break;
  }
  return undefined;
}
