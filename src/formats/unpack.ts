import { ByteQueue } from './byte-queue';
import { InputError } from './input-error';
import type { Codec, Sink } from './packing/codec';
import { GzipCodec } from './packing/gzip';
import { LzwCodec } from './packing/lzw';
import { ZipCodec } from './packing/zip';

interface Packing {
  readonly name: string;
  /** Each of the first bytes, or the least and the most that it may be. */
  readonly magic: readonly (number | readonly [number, number])[];
  create(sink: Sink): Codec;
}

const PACKINGS: readonly Packing[] = [
  { name: 'gzip', magic: [0x1f, 0x8b, 0x08], create: (sink) => new GzipCodec(sink) },
  { name: 'compress (.Z)', magic: [0x1f, 0x9d, [0x89, 0x90]], create: (sink) => new LzwCodec(sink) },
  { name: 'zip', magic: [0x50, 0x4b, 0x03, 0x04], create: (sink) => new ZipCodec(sink) },
];

const fits = (byte: number, magic: Packing['magic'][number]): boolean =>
  typeof magic === 'number' ? byte === magic : byte >= magic[0] && byte <= magic[1];

/** Codecs get blocks of one size however the input was cut, so that even damaged data always read the same. */
const BLOCK_BYTES = 16_384;
const MAX_LAYERS = 3;
/** Past `freeBytes`, a file may unpack to `ratio` times its size. Real GNSS data stay under a tenth of that ratio. */
const UNPACKED_LIMIT = { freeBytes: 32 * 2 ** 20, ratio: 200 } as const;

/** Unpacks what it recognises by its first bytes, also one packing inside another. Other bytes pass through. */
export class Unpacker {
  /** After `end`: set if the packed data broke off. */
  warning?: string;
  private readonly held = new ByteQueue();
  private plain = false;
  private layer?: { readonly name: string; readonly codec: Codec; readonly inner: Unpacker };
  private output: Uint8Array[] = [];
  private packedBytes = 0;
  private unpackedBytes = 0;
  private outer?: Unpacker;
  private depth = 0;

  constructor(private readonly sourceName: string) {}

  push(bytes: Uint8Array): Uint8Array[] {
    if (this.plain) return [bytes];
    if (!this.layer) {
      this.held.append(bytes);
      return this.recognise();
    }
    for (let start = 0; start < bytes.length;) {
      const end = start + BLOCK_BYTES - this.held.length;
      this.held.append(bytes.subarray(start, end));
      if (this.held.length === BLOCK_BYTES) this.unpackHeld();
      start = end;
    }
    return this.output.splice(0);
  }

  end(): Uint8Array[] {
    if (!this.layer) return this.held.length > 0 ? [this.held.take()] : [];
    const { name, codec, inner } = this.layer;
    if (this.held.length > 0) this.unpackHeld();
    const whole = this.explained(() => codec.end());
    if (!whole && this.unpackedBytes === 0) {
      throw new InputError(`${this.sourceName} is cut off: nothing of its ${name} data can be unpacked.`);
    }
    const rest = inner.end();
    this.warning = whole
      ? inner.warning
      : `${this.sourceName} is cut off or damaged: its ${name} data stop before their end.`;
    return [...this.output.splice(0), ...rest];
  }

  private recognise(): Uint8Array[] {
    const head = this.held.peek();
    const packing = PACKINGS.find(({ magic }) => magic.every((byte, at) => at >= head.length || fits(head[at], byte)));
    if (packing && head.length < packing.magic.length) return [];
    if (!packing) this.plain = true;
    else {
      if (this.depth === MAX_LAYERS) {
        throw new InputError(`${this.sourceName} is packed more than ${MAX_LAYERS} times over: unpack it first.`);
      }
      const inner = new Unpacker(this.sourceName);
      inner.outer = this.outer ?? this;
      inner.depth = this.depth + 1;
      const codec = packing.create((bytes) => {
        this.count(bytes.length);
        if (bytes.length > 0) for (const chunk of inner.push(bytes)) this.output.push(chunk);
      });
      this.layer = { name: packing.name, codec, inner };
    }
    return this.push(this.held.take());
  }

  private unpackHeld(): void {
    this.packedBytes += this.held.length;
    this.explained(() => this.layer?.codec.push(this.held.take()));
  }

  private count(bytes: number): void {
    this.unpackedBytes += bytes;
    const { freeBytes, ratio } = UNPACKED_LIMIT;
    if (this.unpackedBytes <= Math.max(freeBytes, ratio * (this.outer ?? this).packedBytes)) return;
    throw new InputError(`${this.sourceName} unpacks to more than ${ratio} times its size, which no GNSS file does.`);
  }

  private explained<Result>(step: () => Result): Result {
    try {
      return step();
    } catch (error) {
      if (error instanceof InputError || !(error instanceof Error)) throw error;
      throw new InputError(`${this.sourceName} cannot be unpacked as ${this.layer?.name}: ${error.message}.`);
    }
  }
}
