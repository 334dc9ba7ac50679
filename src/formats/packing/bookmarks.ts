// Places from which a gzip file can be unpacked, so that each file of a .tar.gz does not cost all that lie before it.
import type { Inflater } from './inflater';

export interface Bookmark {
  readonly packedBytes: number;
  readonly unpackedBytes: number;
  /** As it was there. The file's start needs none. */
  readonly inflater?: Inflater;
}

/** Each holds about 50 KB. */
const MAX_BOOKMARKS = 256;
const FIRST_SPACING_BYTES = 2 ** 18;

/** They are spread evenly, and further apart the longer the file turns out to be. */
export class Bookmarks {
  private kept: Bookmark[] = [{ packedBytes: 0, unpackedBytes: 0 }];
  private spacingBytes = FIRST_SPACING_BYTES;

  /** `copy` is called only if the place is wanted. */
  offer(packedBytes: number, unpackedBytes: number, copy: () => Inflater | undefined): void {
    const isDue = unpackedBytes >= this.kept[this.kept.length - 1].unpackedBytes + this.spacingBytes;
    const inflater = isDue ? copy() : undefined;
    if (!inflater || this.kept.push({ packedBytes, unpackedBytes, inflater }) <= MAX_BOOKMARKS) return;
    this.kept = this.kept.filter((_, index) => index % 2 === 0);
    this.spacingBytes *= 2;
  }

  /** The last one that is not past this many unpacked bytes. */
  before(offset: number): Bookmark {
    return this.kept.findLast(({ unpackedBytes }) => unpackedBytes <= offset) ?? this.kept[0];
  }
}
