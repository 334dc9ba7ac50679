const POLYNOMIAL = 0x1864cfb;

const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte << 16;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder & 0x800000 ? POLYNOMIAL : 0);
  return remainder;
});

/** The checksum of RTCM 3 frames and Galileo pages. It is zero over bytes that end with their own checksum. */
export function crc24q(bytes: Uint8Array, length = bytes.length): number {
  let crc = 0;
  for (let index = 0; index < length; index++) crc = ((crc << 8) & 0xffffff) ^ TABLE[(crc >> 16) ^ bytes[index]];
  return crc;
}
