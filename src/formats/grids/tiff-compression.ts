// The compressions of a TIFF's blocks. Each writes into a block of known size, so damaged data cannot fill the memory.
import { Inflater } from '../packing/inflater';

/** Fills as much of `block` as the packed bytes hold, and returns how much that is. May throw on damage. */
export type Unpack = (packed: Uint8Array, block: Uint8Array) => number | Promise<number>;

const LZW = { clear: 256, end: 257, lastWidth: 12 } as const;
const PACK_BITS_IDLE = 128;
const DAMAGED = 'the block is damaged';

/** TIFF 6.0, section 13. Each string of the table is a stretch of what has been written. */
function unpackLzw(packed: Uint8Array, block: Uint8Array): number {
  /** Where the output of each code since the last clearing began. A string is one such output and the next byte. */
  let starts: number[] = [];
  let written = 0;
  for (let bit = 0; written < block.length;) {
    const width = Math.min(32 - Math.clz32(LZW.end + starts.length + 1), LZW.lastWidth);
    if (bit + width > 8 * packed.length) break;
    const at = Math.floor(bit / 8);
    const window = (packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2];
    const code = (window >> (24 - width - (bit % 8))) & ((1 << width) - 1);
    bit += width;
    if (code === LZW.end) break;
    if (code === LZW.clear) {
      starts = [];
      continue;
    }
    if (starts.length < 2 ** LZW.lastWidth) starts.push(written);
    const string = code - LZW.end - 1;
    if (string < 0) block[written++] = code;
    else if (string + 1 >= starts.length) throw new Error(DAMAGED);
    else for (let from = starts[string]; from <= starts[string + 1]; from++) block[written++] = block[from];
  }
  return Math.min(written, block.length);
}

function unpackDeflate(packed: Uint8Array, block: Uint8Array): number {
  const inflater = new Inflater('zlib');
  let written = 0;
  inflater.push(packed, (bytes) => {
    if (written + bytes.length > block.length) throw new Error(DAMAGED);
    block.set(bytes, written);
    written += bytes.length;
  });
  if (!inflater.ended) throw new Error(DAMAGED);
  return written;
}

/** TIFF 6.0, section 9. */
function unpackPackBits(packed: Uint8Array, block: Uint8Array): number {
  let written = 0;
  for (let at = 0; at + 1 < packed.length && written < block.length;) {
    const code = packed[at++];
    if (code === PACK_BITS_IDLE) continue;
    const isRun = code > PACK_BITS_IDLE;
    const count = isRun ? 257 - code : code + 1;
    if (written + count > block.length || (!isRun && at + count > packed.length)) throw new Error(DAMAGED);
    if (isRun) block.fill(packed[at++], written, written + count);
    else block.set(packed.subarray(at, (at += count)), written);
    written += count;
  }
  return written;
}

async function unpackZstandard(packed: Uint8Array, block: Uint8Array): Promise<number> {
  const decoder = new (await import('zstddec')).ZSTDDecoder();
  await decoder.init();
  // It gives nothing for data that are damaged or too long.
  return copy(decoder.decode(packed, block.length), block);
}

function copy(packed: Uint8Array, block: Uint8Array): number {
  block.set(packed.subarray(0, block.length));
  return Math.min(packed.length, block.length);
}

/** By the numbers of TIFF's compression tag. */
export const UNPACKERS: Readonly<Record<number, Unpack | undefined>> = {
  1: copy,
  5: unpackLzw,
  8: unpackDeflate,
  32_773: unpackPackBits,
  32_946: unpackDeflate,
  50_000: unpackZstandard,
};

/** The other methods that GDAL writes numbers with. They are made for pictures and terrain. */
export const UNREAD_COMPRESSIONS: Readonly<Record<number, string | undefined>> = {
  6: 'JPEG',
  7: 'JPEG',
  34_887: 'LERC',
  34_925: 'LZMA',
  50_001: 'WebP',
  50_002: 'JPEG XL',
  52_546: 'JPEG XL',
};
