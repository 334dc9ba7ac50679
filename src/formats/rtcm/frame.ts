import { crc24q } from '../crc24q';
import { Framer, type Framing } from '../framer';

export interface RtcmFrame {
  /** The message number, or 0 for a frame too short to have one, which casters send to keep a link open. */
  readonly type: number;
  /** Starts with the 12 bits of the message number. */
  readonly payload: Uint8Array;
  /** The whole frame, from preamble to checksum. */
  readonly bytes: Uint8Array;
}

export interface PlacedRtcmFrame extends RtcmFrame {
  readonly streamOffset: number;
  readonly damagedBefore: number;
}

export const MAX_PAYLOAD_BYTES = 1023;

const PREAMBLE = 0xd3;
const HEADER_BYTES = 3;
const CHECKSUM_BYTES = 3;

const RTCM_FRAMING: Framing<PlacedRtcmFrame> = {
  firstByte: PREAMBLE,
  headerBytes: HEADER_BYTES,
  lengthAt(bytes, start) {
    const payloadBytes = (bytes[start + 1] << 8) | bytes[start + 2];
    return payloadBytes > MAX_PAYLOAD_BYTES ? undefined : HEADER_BYTES + payloadBytes + CHECKSUM_BYTES;
  },
  isIntact: (frame) => crc24q(frame) === 0,
  open(bytes, streamOffset, damagedBefore) {
    const payload = bytes.subarray(HEADER_BYTES, -CHECKSUM_BYTES);
    return {
      type: payload.length < 2 ? 0 : (payload[0] << 4) | (payload[1] >> 4),
      payload,
      bytes,
      streamOffset,
      damagedBefore,
    };
  },
};

/** Finds RTCM 3 frames, and counts `goodFrames`, `damagedFrames` and `skippedBytes`. It never throws. */
export class RtcmFramer extends Framer<PlacedRtcmFrame> {
  constructor() {
    super(RTCM_FRAMING);
  }
}

export function frameOf(payload: Uint8Array): Uint8Array {
  if (payload.length > MAX_PAYLOAD_BYTES) {
    throw new RangeError(`An RTCM frame holds at most ${MAX_PAYLOAD_BYTES} bytes, not ${payload.length}.`);
  }
  const frame = new Uint8Array(HEADER_BYTES + payload.length + CHECKSUM_BYTES);
  frame.set([PREAMBLE, payload.length >> 8, payload.length & 0xff]);
  frame.set(payload, HEADER_BYTES);
  const crc = crc24q(frame.subarray(0, -CHECKSUM_BYTES));
  frame.set([crc >> 16, (crc >> 8) & 0xff, crc & 0xff], frame.length - CHECKSUM_BYTES);
  return frame;
}
