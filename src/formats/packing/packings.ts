import type { Codec, Open } from './codec';
import { GzipCodec } from './gzip';
import type { Inflater } from './inflater';
import { LzwCodec } from './lzw';
import { isTar, TarCodec } from './tar';
import { ZipCodec } from './zip';

export interface Packing {
  readonly name: string;
  readonly isArchive?: boolean;
  /** Undefined while more bytes are needed to tell. */
  begins(head: Uint8Array): boolean | undefined;
  create(open: Open): Codec;
}

/** Each of the first bytes, or the least and the most that it may be. */
function magic(...bytes: readonly (number | readonly [number, number])[]): Packing['begins'] {
  const fits = (byte: number, wanted: (typeof bytes)[number]): boolean =>
    typeof wanted === 'number' ? byte === wanted : byte >= wanted[0] && byte <= wanted[1];
  return (head) =>
    bytes.every((wanted, at) => at >= head.length || fits(head[at], wanted)) &&
    (head.length >= bytes.length || undefined);
}

/** `marked` is for a file that is taken up in its middle. */
export const gzipPacking = (marked?: Inflater): Packing => ({
  name: 'gzip',
  begins: magic(0x1f, 0x8b, 0x08),
  create: (open) => new GzipCodec(open(), marked),
});

const PACKINGS: readonly Packing[] = [
  gzipPacking(),
  { name: 'compress (.Z)', begins: magic(0x1f, 0x9d, [0x89, 0x90]), create: (open) => new LzwCodec(open()) },
  { name: 'zip', isArchive: true, begins: magic(0x50, 0x4b, 0x03, 0x04), create: (open) => new ZipCodec(open) },
  // One without files is only its closing record.
  { name: 'zip', isArchive: true, begins: magic(0x50, 0x4b, 0x05, 0x06), create: (open) => new ZipCodec(open) },
  { name: 'tar', isArchive: true, begins: isTar, create: (open) => new TarCodec(open) },
];

export function packingOf(head: Uint8Array): Packing | 'none' | 'undecided' {
  const packing = PACKINGS.find(({ begins }) => begins(head) !== false);
  if (!packing) return 'none';
  return packing.begins(head) ? packing : 'undecided';
}
