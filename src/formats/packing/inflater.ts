import zlib from 'pako/lib/zlib/inflate.js';
import ZStream from 'pako/lib/zlib/zstream.js';
import { CHECKSUM_MISMATCH } from './codec';

/** As zlib numbers them. */
const WINDOW_BITS = { gzip: 31, zlib: 15, raw: -15 } as const;
const STATUS = { ok: 0, streamEnd: 1, noProgress: -5 } as const;
const NO_FLUSH = 0;
const OUTPUT_BYTES = 32_768;

/** One deflated stream, bare or in the wrapping of gzip or zlib, whose checksum is then checked. */
export class Inflater {
  ended = false;
  private readonly stream = new ZStream();

  constructor(form: keyof typeof WINDOW_BITS) {
    zlib.inflateInit2(this.stream, WINDOW_BITS[form]);
    this.stream.output = new Uint8Array(OUTPUT_BYTES);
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
    return stream.next_in;
  }
}
