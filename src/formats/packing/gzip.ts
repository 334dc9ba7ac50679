import { Gunzip } from 'fflate';
import { Checksum, wordAt } from './checksum';
import type { Codec, Sink } from './codec';

const MISMATCH = 'its checksum does not match';

/** gzip, of one member or several. */
export class GzipCodec implements Codec {
  private readonly gunzip: Gunzip;
  private checksum = new Checksum();
  /** The last two blocks, which hold the trailer of a member that has just ended. */
  private blocks: Uint8Array[] = [];
  private onlyPaddingLeft = false;

  constructor(sink: Sink) {
    this.gunzip = new Gunzip((bytes) => {
      this.checksum.add(bytes);
      sink(bytes);
    });
    this.gunzip.onmember = () => {
      if (!this.hasTrailer()) throw new Error(MISMATCH);
      this.checksum = new Checksum();
    };
  }

  push(block: Uint8Array): void {
    if (this.onlyPaddingLeft) return;
    this.blocks = [...this.blocks.slice(-1), block];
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
    const recent = this.recent();
    if (this.checksum.length !== 0 && wordAt(recent, recent.length - 4) === this.checksum.length) {
      throw new Error(MISMATCH);
    }
    return false;
  }

  private recent(): Uint8Array {
    const bytes = new Uint8Array(this.blocks.reduce((length, block) => length + block.length, 0));
    bytes.set(this.blocks[0]);
    if (this.blocks.length > 1) bytes.set(this.blocks[1], this.blocks[0].length);
    return bytes;
  }

  private hasTrailer(): boolean {
    const recent = this.recent();
    for (let at = recent.length - 8; at >= 0; at--) {
      if (wordAt(recent, at) === this.checksum.crc && wordAt(recent, at + 4) === this.checksum.length) return true;
    }
    return false;
  }
}
