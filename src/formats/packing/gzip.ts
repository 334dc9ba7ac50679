import { FlateErrorCode, Gunzip } from 'fflate';
import { Checksum, CHECKSUM_MISMATCH, RecentInput, wordAt } from './checksum';
import type { Codec, Sink } from './codec';

const TRAILER_BYTES = 8;

const isZero = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === 0);

/** gzip, of one member or several. */
export class GzipCodec implements Codec {
  private readonly gunzip: Gunzip;
  private readonly recent = new RecentInput();
  private checksum = new Checksum();
  /** What follows the last member. Zeros are harmless; anything else may be a member whose header was damaged. */
  private leftover?: 'zeros' | 'unknown';

  constructor(sink: Sink) {
    this.gunzip = new Gunzip((bytes) => {
      this.checksum.add(bytes);
      sink(bytes);
    });
    this.gunzip.onmember = () => {
      if (!this.afterTrailer()) throw new Error(CHECKSUM_MISMATCH);
      this.checksum = new Checksum();
    };
  }

  push(block: Uint8Array): void {
    if (this.leftover) {
      if (!isZero(block)) this.leftover = 'unknown';
      return;
    }
    this.recent.add(block);
    try {
      this.gunzip.push(block);
    } catch (error) {
      if ((error as { code?: unknown }).code !== FlateErrorCode.InvalidHeader) throw error;
      const rest = this.afterTrailer();
      if (!rest) throw new Error(CHECKSUM_MISMATCH, { cause: error });
      this.leftover = isZero(rest) ? 'zeros' : 'unknown';
    }
  }

  end(): boolean {
    if (this.leftover) return this.leftover === 'zeros';
    const rest = this.afterTrailer();
    if (rest) return isZero(rest);
    const recent = this.recent.bytes();
    const hasRightLength = this.checksum.length !== 0 && wordAt(recent, recent.length - 4) === this.checksum.length;
    if (hasRightLength) throw new Error(CHECKSUM_MISMATCH);
    return false;
  }

  /** The input that follows the trailer which fits what was unpacked, if there is such a trailer. */
  private afterTrailer(): Uint8Array | undefined {
    const recent = this.recent.bytes();
    const { crc, length } = this.checksum;
    for (let at = recent.length - TRAILER_BYTES; at >= 0; at--) {
      if (wordAt(recent, at) === crc && wordAt(recent, at + 4) === length) return recent.subarray(at + TRAILER_BYTES);
    }
    return undefined;
  }
}
