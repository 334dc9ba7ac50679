const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

/** The CRC-32 and length that gzip and zip store (RFC 1952, section 8). fflate unpacks without checking them. */
export class Checksum {
  /** Both as signed 32-bit integers. */
  crc = 0;
  length = 0;

  add(bytes: Uint8Array): void {
    let remainder = ~this.crc;
    for (let index = 0; index < bytes.length; index++) {
      remainder = TABLE[(remainder ^ bytes[index]) & 0xff] ^ (remainder >>> 8);
    }
    this.crc = ~remainder;
    this.length = (this.length + bytes.length) | 0;
  }
}

/** The signed little-endian 32-bit integer at an offset. */
export const wordAt = (bytes: Uint8Array, at: number): number =>
  bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);

export const CHECKSUM_MISMATCH = 'its checksum does not match, so it is damaged';

/** The last two blocks of packed input. fflate does not hand over a stored checksum, but it lies among these. */
export class RecentInput {
  private older: Uint8Array = new Uint8Array(0);
  private newer: Uint8Array = new Uint8Array(0);

  add(block: Uint8Array): void {
    [this.older, this.newer] = [this.newer, block];
  }

  bytes(): Uint8Array {
    const bytes = new Uint8Array(this.older.length + this.newer.length);
    bytes.set(this.older);
    bytes.set(this.newer, this.older.length);
    return bytes;
  }
}
