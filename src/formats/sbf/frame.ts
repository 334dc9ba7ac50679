import { uint16At } from '../bytes';
import { Framer, type Framing } from '../framer';

export interface SbfBlock {
  /** The block number, without its revision: 4027 is MeasEpoch. */
  readonly type: number;
  readonly revision: number;
  /** All after the eight bytes of the header. It starts with the time of week and the week. */
  readonly body: Uint8Array;
  readonly streamOffset: number;
  readonly damagedBefore: number;
}

const SYNC = [0x24, 0x40] as const;
const HEADER_BYTES = 8;
/** The checksum covers all from the block number on. */
const CHECKED_FROM = 4;
/** Above any block that a receiver sends. The limit bounds how long a damaged length holds up a live stream. */
const MAX_BLOCK_BYTES = 16_384;

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0);
  return crc;
});

/** CRC-16 of CCITT, from a seed of zero. */
function checksumOf(block: Uint8Array): number {
  let crc = 0;
  for (let at = CHECKED_FROM; at < block.length; at++) crc = ((crc << 8) & 0xffff) ^ CRC_TABLE[(crc >> 8) ^ block[at]];
  return crc;
}

const SBF_FRAMING: Framing<SbfBlock> = {
  firstByte: SYNC[0],
  headerBytes: HEADER_BYTES,
  lengthAt(bytes, start) {
    const length = uint16At(bytes, start + 6);
    const possible = length > HEADER_BYTES && length <= MAX_BLOCK_BYTES && length % 4 === 0;
    return bytes[start + 1] === SYNC[1] && possible ? length : undefined;
  },
  isIntact: (block) => checksumOf(block) === uint16At(block, 2),
  open: (block, streamOffset, damagedBefore) => ({
    type: uint16At(block, 4) & 0x1fff,
    revision: uint16At(block, 4) >> 13,
    body: block.subarray(HEADER_BYTES),
    streamOffset,
    damagedBefore,
  }),
};

/** Finds the blocks of the Septentrio Binary Format. */
export class SbfFramer extends Framer<SbfBlock> {
  constructor() {
    super(SBF_FRAMING);
  }
}
