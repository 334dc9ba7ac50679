import { Gunzip } from 'fflate';
import { Checksum, CHECKSUM_MISMATCH, RecentInput, wordAt } from './checksum';
import type { Codec, Sink } from './codec';

/** gzip, of one member or several. */
export class GzipCodec implements Codec {
  private readonly gunzip: Gunzip;
  private checksum = new Checksum();
  private readonly recent = new RecentInput();
  private onlyPaddingLeft = false;

  constructor(sink: Sink) {
    this.gunzip = new Gunzip((bytes) => {
      this.checksum.add(bytes);
      sink(bytes);
    });
    this.gunzip.onmember = () => {
      if (!this.hasTrailer()) throw new Error(CHECKSUM_MISMATCH);
      this.checksum = new Checksum();
    };
  }

  push(block: Uint8Array): void {
    if (this.onlyPaddingLeft) return;
    this.recent.add(block);
    try {
      this.gunzip.push(block);
    } catch (error) {
      // Like gzip itself, ignore what follows a whole member and is not another.
      if (this.checksum.length === 0 || !this.hasTrailer()) throw error;
      this.onlyPaddingLeft = true;
    }
  }

  end(): boolean {
    if (this.hasTrailer()) return true;
    const recent = this.recent.bytes();
    if (this.checksum.length !== 0 && wordAt(recent, recent.length - 4) === this.checksum.length) {
      throw new Error(CHECKSUM_MISMATCH);
    }
    return false;
  }

  private hasTrailer(): boolean {
    const recent = this.recent.bytes();
    for (let at = recent.length - 8; at >= 0; at--) {
      if (wordAt(recent, at) === this.checksum.crc && wordAt(recent, at + 4) === this.checksum.length) return true;
    }
    return false;
  }
}
