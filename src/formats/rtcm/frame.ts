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

export const MAX_FRAME_BYTES = HEADER_BYTES + MAX_PAYLOAD_BYTES + CHECKSUM_BYTES;

/** Writes a frame at the start of `frame`, and returns its length. */
export function writeFrame(frame: Uint8Array, payload: Uint8Array): number {
  if (payload.length > MAX_PAYLOAD_BYTES) {
    throw new RangeError(`An RTCM frame holds at most ${MAX_PAYLOAD_BYTES} bytes, not ${payload.length}.`);
  }
  const end = HEADER_BYTES + payload.length;
  frame[0] = PREAMBLE;
  frame[1] = payload.length >> 8;
  frame[2] = payload.length & 0xff;
  frame.set(payload, HEADER_BYTES);
  const crc = crc24q(frame, end);
  for (let k = 0; k < CHECKSUM_BYTES; k++) frame[end + k] = (crc >> (16 - 8 * k)) & 0xff;
  return end + CHECKSUM_BYTES;
}

export function frameOf(payload: Uint8Array): Uint8Array {
  const frame = new Uint8Array(HEADER_BYTES + payload.length + CHECKSUM_BYTES);
  writeFrame(frame, payload);
  return frame;
}
