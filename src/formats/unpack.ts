import { slicesOf } from './bytes';
import { decodeChunks } from './decoder';
import { InputError } from './input-error';
import { type Choice, onlyOne, RECORDING, type WantedFile } from './packing/choice';
import { Layer, type Seeking } from './packing/layers';
import { packingOf } from './packing/packings';

/**
 * Each packed byte earns `ratio` unpacked ones, of which `savedBytes` are given at the start and no more can be saved
 * up. Real GNSS data stay under a tenth of that ratio.
 */
export const UNPACKED_LIMIT = { savedBytes: 32 * 2 ** 20, ratio: 200 } as const;
const MAX_ENTRIES = 10_000;

/**
 * Unpacks what it recognises by its first bytes, also one packing inside another. Other bytes pass through, as views
 * of the chunks given. Of an archive it gives what `choice` takes: by default, its one recording.
 */
export class Unpacker {
  /** After `end`: set if the packed data broke off. */
  warning?: string;
  /** Known before any bytes are given. */
  isArchive = false;
  private readonly outermost: Layer;
  private readonly output: Uint8Array[] = [];
  private readonly savedBytes: number;
  private allowanceBytes: number;
  private entries = 0;
  private hasUnpacked = false;

  constructor(
    private readonly sourceName: string,
    private readonly choice: Choice = onlyOne(sourceName, RECORDING),
    { savedBytes = UNPACKED_LIMIT.savedBytes, ...seeking }: Seeking & { readonly savedBytes?: number } = {},
  ) {
    this.allowanceBytes = this.savedBytes = savedBytes;
    this.outermost = new Layer({
      ...seeking,
      sourceName,
      choice,
      countPacked: (bytes) => this.earn(bytes),
      countUnpacked: (bytes) => this.spend(bytes),
      countEntry: () => this.countEntry(),
      give: (bytes) => bytes.length > 0 && this.output.push(bytes),
      foundArchive: () => (this.isArchive = true),
      brokeOff: (name, packingName) => this.noteBreak(name, packingName),
    });
  }

  push(bytes: Uint8Array): Uint8Array[] {
    this.outermost.push(bytes);
    return this.output.splice(0);
  }

  end(): Uint8Array[] {
    this.outermost.end();
    if (this.isArchive) this.conclude();
    return this.output.splice(0);
  }

  private conclude(): void {
    try {
      this.choice.conclude?.();
    } catch (error) {
      // What is missing may have been in the part that was lost.
      throw this.warning && error instanceof InputError ? new InputError(`${this.warning} ${error.message}`) : error;
    }
  }

  private earn(packedBytes: number): void {
    this.allowanceBytes = Math.min(this.savedBytes, this.allowanceBytes + UNPACKED_LIMIT.ratio * packedBytes);
  }

  private spend(unpackedBytes: number): void {
    this.hasUnpacked ||= unpackedBytes > 0;
    if ((this.allowanceBytes -= unpackedBytes) >= 0) return;
    throw new InputError(
      `${this.sourceName} unpacks to more than ${UNPACKED_LIMIT.ratio} times its size, which no GNSS file does.`,
    );
  }

  private countEntry(): void {
    if (++this.entries > MAX_ENTRIES) throw new InputError(`${this.sourceName} holds more than ${MAX_ENTRIES} files.`);
  }

  private noteBreak(name: string, packingName: string): void {
    if (!this.hasUnpacked)
      throw new InputError(`${name} is cut off: nothing of its ${packingName} data can be unpacked.`);
    this.warning ??= `${name} is cut off or damaged: its ${packingName} data stop before their end.`;
  }
}

const SLICE_BYTES = 16_384;

/**
 * For a file that is used whole. One that is not packed is given back as it is. A grid that is mostly sea packs a
 * thousandfold, so up to `mostBytes` no ratio is suspect.
 */
export function unpackWhole(bytes: Uint8Array, sourceName: string, wanted: WantedFile, mostBytes: number): Uint8Array {
  if (packingOf(bytes) === 'none') return bytes;
  const savedBytes = mostBytes + UNPACKED_LIMIT.savedBytes;
  function* pieces(): Generator<Uint8Array> {
    const unpacker = new Unpacker(sourceName, onlyOne(sourceName, wanted), { savedBytes });
    yield* decodeChunks(slicesOf(bytes, SLICE_BYTES), unpacker);
    if (unpacker.warning) throw new InputError(unpacker.warning);
  }
  // It is measured first, so that one past the limit takes no memory.
  let length = 0;
  for (const piece of pieces()) {
    if ((length += piece.length) > mostBytes) {
      throw new InputError(`${sourceName} unpacks to more than ${mostBytes / 2 ** 20} MiB.`);
    }
  }
  const whole = new Uint8Array(length);
  let at = 0;
  for (const piece of pieces()) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}
