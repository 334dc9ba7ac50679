import type { GpsTime } from '../../gnss/time';
import { EndOfBitsError } from '../bits';
import type { RtcmFrame } from './frame';
import { readLegacy } from './legacy';
import { isLegacyType, isObservationType } from './message-types';
import { readMsm } from './msm';
import { timeOfStamp, type ObservationMessage } from './observation-message';

/** Undefined for a message that is shorter than it says. */
export function whole<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof EndOfBitsError) return undefined;
    throw error;
  }
}

/** Undefined for another message, and for one with an impossible count or time. */
export function readObservations({ type, payload }: RtcmFrame): ObservationMessage | undefined {
  if (!isObservationType(type)) return undefined;
  return whole(() => (isLegacyType(type) ? readLegacy(type, payload) : readMsm(payload)));
}

/** The time of an observation message that states its time of week, in the week nearest to another time. */
export function observationTimeOf(frame: RtcmFrame, near: GpsTime): GpsTime | undefined {
  const stamp = readObservations(frame)?.stamp;
  return stamp?.clock === 'gps' ? timeOfStamp(stamp, near) : undefined;
}
