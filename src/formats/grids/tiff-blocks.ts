// geotiff's own decoders take no account of a block's size, and on damaged data they fill the memory. These replace them.
import type * as GeoTiff from 'geotiff';
import { Inflater } from '../packing/inflater';
import { MAX_GRID_BYTES } from './gtx';

/** Fills as much of `block` as the packed bytes hold, and returns how much that is. */
type Unpack = (packed: Uint8Array, block: Uint8Array) => number | Promise<number>;

const LZW = { clear: 256, end: 257, lastWidth: 12 } as const;
const DAMAGED = 'one of its blocks is damaged';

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
  let written = 0;
  new Inflater('zlib').push(packed, (bytes) => {
    if (written + bytes.length > block.length) throw new Error(DAMAGED);
    block.set(bytes, written);
    written += bytes.length;
  });
  return written;
}

async function unpackZstandard(packed: Uint8Array, block: Uint8Array): Promise<number> {
  const decoder = new (await import('zstddec')).ZSTDDecoder();
  await decoder.init();
  const bytes = decoder.decode(packed, block.length);
  block.set(bytes);
  return bytes.length;
}

/** By the numbers of TIFF's compression tag. */
const UNPACKERS: readonly (readonly [number[], Unpack])[] = [
  [[5], unpackLzw],
  [[8, 32_946], unpackDeflate],
  [[50_000], unpackZstandard],
];

export function boundDecoders({ addDecoder, BaseDecoder }: typeof GeoTiff): void {
  for (const [compressions, unpack] of UNPACKERS) {
    class BoundedDecoder extends BaseDecoder {
      override async decodeBlock(packed: ArrayBufferLike): Promise<ArrayBufferLike> {
        const { tileWidth, tileHeight, bitsPerSample } = this.parameters;
        const bits = typeof bitsPerSample === 'number' ? [bitsPerSample] : Array.from(bitsPerSample);
        const rowBytes = Math.ceil((tileWidth * bits.reduce((sum, each) => sum + each, 0)) / 8);
        const block = new Uint8Array(Math.min(rowBytes * tileHeight, MAX_GRID_BYTES));
        return block.buffer.slice(0, await unpack(new Uint8Array(packed), block));
      }
    }
    addDecoder(compressions, () => Promise.resolve(BoundedDecoder));
  }
}
