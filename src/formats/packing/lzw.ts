import { ByteQueue } from '../byte-queue';
import type { Codec, Sink } from './codec';

const HEADER_BYTES = 3;
const FIRST_WIDTH = 9;
const MAX_WIDTH = 16;
const CLEAR = 256;
const CODES_PER_GROUP = 8;
/** No string is longer than the table is. */
const TABLE_SIZE = 2 ** MAX_WIDTH;

/**
 * Unix `compress` (`.Z`): LZW codes of 9 to 16 bits, least significant bit first. They come in groups of eight, and a
 * change of width wastes the rest of its group. The format has no checksum and no mark at its end.
 */
export class LzwCodec implements Codec {
  private readonly input = new ByteQueue();
  /** Each string is an earlier one and one more byte. */
  private readonly prefixes = new Uint16Array(TABLE_SIZE);
  private readonly suffixes = new Uint8Array(TABLE_SIZE);
  private readonly lengths = new Uint32Array(TABLE_SIZE).fill(1);
  private readonly output = new Uint8Array(2 * TABLE_SIZE);
  private written = 0;
  /** From the header's last byte; zero until that has been read. */
  private maxWidth = 0;
  private width = FIRST_WIDTH;
  private nextCode = CLEAR + 1;
  private previous = -1;
  private previousFirstByte = 0;

  constructor(private readonly sink: Sink) {
    for (let code = 0; code < CLEAR; code++) this.suffixes[code] = code;
  }

  push(block: Uint8Array): void {
    this.input.append(block);
    const bytes = this.input.take();
    let at = this.maxWidth ? 0 : HEADER_BYTES;
    this.maxWidth ||= bytes[HEADER_BYTES - 1] & 0x1f;
    while (at + this.width <= bytes.length) {
      const group = bytes.subarray(at, (at += this.width));
      this.readGroup(group, CODES_PER_GROUP);
    }
    this.input.append(bytes.subarray(at));
    this.flush();
  }

  end(): boolean {
    const rest = this.input.take();
    const spareBits = (8 * rest.length) % this.width;
    this.readGroup(rest, Math.floor((8 * rest.length) / this.width));
    this.flush();
    return spareBits < 8;
  }

  private readGroup(group: Uint8Array, codes: number): void {
    const { width, maxWidth } = this;
    for (let bit = 0; bit < codes * width; bit += width) {
      const at = bit >> 3;
      const last = (bit + width - 1) >> 3;
      const code = ((group[at] | (group[at + 1] << 8) | (group[last] << 16)) >> (bit & 7)) & ((1 << width) - 1);
      if (code === CLEAR) {
        [this.width, this.nextCode, this.previous] = [FIRST_WIDTH, CLEAR + 1, -1];
        return;
      }
      this.expand(code, 1 << maxWidth);
      if (this.nextCode === 1 << width && width < maxWidth) {
        this.width++;
        return;
      }
    }
  }

  private expand(code: number, tableEnd: number): void {
    const { prefixes, suffixes, lengths, output, previous, nextCode } = this;
    const adds = previous >= 0 && nextCode < tableEnd;
    if (code > nextCode || (code === nextCode && !adds)) throw new Error('it uses a code that it has not defined');
    if (adds) {
      // The new string ends with this code's first byte. If the code is that very string, it starts as the last did.
      prefixes[nextCode] = previous;
      suffixes[nextCode] = this.previousFirstByte;
      lengths[nextCode] = lengths[previous] + 1;
    }
    if (this.written >= TABLE_SIZE) this.flush();
    const start = this.written;
    this.written += lengths[code];
    for (let at = this.written - 1, link = code; at >= start; at--, link = prefixes[link]) output[at] = suffixes[link];
    if (adds) suffixes[this.nextCode++] = output[start];
    this.previous = code;
    this.previousFirstByte = output[start];
  }

  private flush(): void {
    this.sink.push(this.output.slice(0, this.written));
    this.written = 0;
  }
}
