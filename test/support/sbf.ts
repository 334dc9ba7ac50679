/** CRC-16 of CCITT from a seed of zero, bit by bit as the remainder of a division. */
function remainderOf(bytes) {
  let remainder = 0;
  for (const byte of [...bytes, 0, 0]) {
    for (let bit = 7; bit >= 0; bit--) {
      remainder = (remainder << 1) | ((byte >> bit) & 1);
      if (remainder & 0x1_0000) remainder ^= 0x1_1021;
    }
  }
  return remainder;
}

/** A block of the Septentrio Binary Format. The body is padded to a multiple of four bytes. */
export function sbfBlockOf(type, body, revision = 0) {
  const block = Buffer.alloc(8 + Math.ceil(body.length / 4) * 4);
  block.write('$@');
  block.writeUInt16LE(type | (revision << 13), 4);
  block.writeUInt16LE(block.length, 6);
  block.set(body, 8);
  block.writeUInt16LE(remainderOf(block.subarray(4)), 2);
  return new Uint8Array(block);
}
