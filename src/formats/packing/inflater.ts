import zlib from 'pako/lib/zlib/inflate.js';
import ZStream from 'pako/lib/zlib/zstream.js';
import { CHECKSUM_MISMATCH } from './codec';

/** As zlib numbers them. */
const WINDOW_BITS = { gzip: 31, zlib: 15, raw: -15 } as const;
const STATUS = { ok: 0, streamEnd: 1, noProgress: -5 } as const;
const NO_FLUSH = 0;
const OUTPUT_BYTES = 32_768;
const NO_BYTES = new Uint8Array(0);

/** One deflated stream, bare or in the wrapping of gzip or zlib, whose checksum is then checked. */
export class Inflater {
  ended = false;
  private readonly stream: ZStream;
  private output?: Uint8Array;

  /** Given another in the middle of a stream, it goes on from there by itself. */
  constructor(from: keyof typeof WINDOW_BITS | Inflater) {
    this.stream = from instanceof Inflater ? structuredClone(from.stream) : new ZStream();
    if (!(from instanceof Inflater)) zlib.inflateInit2(this.stream, WINDOW_BITS[from]);
  }

  /** Makes ready for another stream. */
  reset(): void {
    zlib.inflateReset(this.stream);
    this.ended = false;
  }

  /** Returns how many of the bytes belong to the stream. */
  push(bytes: Uint8Array, to: (bytes: Uint8Array) => void): number {
    const { stream } = this;
    stream.input = bytes;
    stream.output = this.output ??= new Uint8Array(OUTPUT_BYTES);
    stream.next_in = 0;
    stream.avail_in = bytes.length;
    do {
      stream.next_out = 0;
      stream.avail_out = OUTPUT_BYTES;
      const status = zlib.inflate(stream, NO_FLUSH);
      this.ended = status === STATUS.streamEnd;
      if (!this.ended && status !== STATUS.ok && status !== STATUS.noProgress) {
        throw new Error(
          /^incorrect (data|length)/.test(stream.msg) ? CHECKSUM_MISMATCH : `it is damaged (${stream.msg})`,
        );
      }
      if (stream.next_out > 0) to(stream.output.slice(0, stream.next_out));
    } while (!this.ended && (stream.avail_in > 0 || stream.avail_out === 0));
    // They are no part of its state, and so stay out of a copy.
    stream.input = stream.output = NO_BYTES;
    return stream.next_in;
  }
}
