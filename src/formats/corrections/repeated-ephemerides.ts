// The stream says every ephemeris again with each set of biases, hundreds of times before it changes.
import type { Ephemeris } from '../../gnss/ephemeris';
import type { GpsTime } from '../../gnss/time';
import { decodeEphemeris, encodeEphemeris } from '../rtcm/ephemeris';
import { frameOf, type RtcmFrame } from '../rtcm/frame';

/** The time that a frame is read at only settles its week or day, so it is read again once in this long. */
const SAME_READING_S = 3600;

function areSame(a: Uint8Array, b: Uint8Array): boolean {
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return a.length === b.length;
}

/** Gives the same object for a frame that is the same as its satellite's last. */
export class RepeatedEphemerides {
  private readonly last = new Map<number, { payload: Uint8Array; readAt: GpsTime; ephemeris?: Ephemeris }>();

  decode(frame: RtcmFrame, time: GpsTime): Ephemeris | undefined {
    const { type, payload } = frame;
    // The six bits after the message's number hold the satellite's.
    const key = (type << 6) | ((payload[1] & 0x0f) << 2) | (payload[2] >> 6);
    const last = this.last.get(key);
    if (last && Math.abs(time - last.readAt) < SAME_READING_S && areSame(last.payload, payload)) return last.ephemeris;
    const ephemeris = decodeEphemeris(frame, time);
    this.last.set(key, { payload, readAt: time, ephemeris });
    return ephemeris;
  }
}

const FRAMES = new WeakMap<Ephemeris, Uint8Array>();

export function ephemerisFrame(ephemeris: Ephemeris): Uint8Array {
  let frame = FRAMES.get(ephemeris);
  if (!frame) FRAMES.set(ephemeris, (frame = frameOf(encodeEphemeris(ephemeris))));
  return frame;
}
