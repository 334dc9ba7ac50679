import { uint16At } from '../bytes';
import { Framer, type Framing } from '../framer';

export interface UbxFrame {
  /** Class and identifier as one number: 0x0215 is RXM-RAWX. */
  readonly type: number;
  readonly payload: Uint8Array;
  readonly streamOffset: number;
  readonly damagedBefore: number;
}

export const UBX_TYPES = { raw: 0x0210, sfrb: 0x0211, sfrbx: 0x0213, rawx: 0x0215 } as const;

const SYNC = [0xb5, 0x62] as const;
const HEADER_BYTES = 6;
const CHECKSUM_BYTES = 2;
/** That of an RXM-RAWX with 255 measurements. The limit bounds how long a damaged length holds up a live stream. */
const MAX_PAYLOAD_BYTES = 16 + 255 * 32;

/** Fletcher's, over all but the sync bytes and the checksum's own place, as a little-endian number. */
function checksumOf(frame: Uint8Array): number {
  let sum = 0;
  let sumOfSums = 0;
  for (let index = SYNC.length; index < frame.length - CHECKSUM_BYTES; index++) {
    sum = (sum + frame[index]) & 0xff;
    sumOfSums = (sumOfSums + sum) & 0xff;
  }
  return sum | (sumOfSums << 8);
}

const UBX_FRAMING: Framing<UbxFrame> = {
  firstByte: SYNC[0],
  headerBytes: HEADER_BYTES,
  lengthAt(bytes, start) {
    const payloadBytes = uint16At(bytes, start + 4);
    if (bytes[start + 1] !== SYNC[1] || payloadBytes > MAX_PAYLOAD_BYTES) return undefined;
    return HEADER_BYTES + payloadBytes + CHECKSUM_BYTES;
  },
  isIntact: (frame) => checksumOf(frame) === uint16At(frame, frame.length - CHECKSUM_BYTES),
  open: (frame, streamOffset, damagedBefore) => ({
    type: (frame[2] << 8) | frame[3],
    payload: frame.subarray(HEADER_BYTES, -CHECKSUM_BYTES),
    streamOffset,
    damagedBefore,
  }),
};

export class UbxFramer extends Framer<UbxFrame> {
  constructor() {
    super(UBX_FRAMING);
  }
}

export function ubxFrameOf(type: number, payload: Uint8Array): Uint8Array {
  if (payload.length > MAX_PAYLOAD_BYTES) {
    throw new RangeError(`A UBX frame holds at most ${MAX_PAYLOAD_BYTES} bytes, not ${payload.length}.`);
  }
  const frame = new Uint8Array(HEADER_BYTES + payload.length + CHECKSUM_BYTES);
  frame.set([...SYNC, type >> 8, type & 0xff, payload.length & 0xff, payload.length >> 8]);
  frame.set(payload, HEADER_BYTES);
  new DataView(frame.buffer).setUint16(frame.length - CHECKSUM_BYTES, checksumOf(frame), true);
  return frame;
}
