// A file's or a pipe's bytes, with the system's errors explained.
import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { slicesOf } from '../formats/bytes';
import { InputError } from '../formats/input-error';
import { type Holdings, holdingsOf, type ReadFrom } from '../formats/parts';
import { onFile } from './file-faults';

const CHUNK_BYTES = 65_536;
/** Small, so that what is decoded from one chunk is used and dropped before the garbage collector has to move it. */
const LENT_CHUNK_BYTES = 2048;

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
export function readUpTo(path: string, mostBytes: number): Uint8Array {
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
