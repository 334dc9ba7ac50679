import type { Ephemeris } from '../gnss/ephemeris';
import type { ObservationEpoch, ReceiverDescription } from '../gnss/observations';
import type { SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';

/**
 * Turns bytes into values, however the bytes are cut into chunks, and keeps no view of a chunk.
 * Both methods throw an `InputError` that names the
 * source, the place and the cause when they cannot go on.
 */
export interface Decoder<Value> {
  push(bytes: Uint8Array): Value[];
  /** The input is complete: gives what was held back. */
  end(): Value[];
}

export function* decodeChunks<Value>(chunks: Iterable<Uint8Array>, decoder: Decoder<Value>): Generator<Value> {
  for (const chunk of chunks) yield* decoder.push(chunk);
  yield* decoder.end();
}

/** What a receiver, or a file of its data, can say. */
export type GnssMessage =
  | { readonly kind: 'epoch'; readonly epoch: ObservationEpoch }
  | { readonly kind: 'ephemeris'; readonly ephemeris: Ephemeris }
  | { readonly kind: 'receiver'; readonly receiver: ReceiverDescription }
  /** Damage that was survived, as a sentence that names the source and the place. */
  | { readonly kind: 'warning'; readonly text: string };

/** What RTCM leaves unsaid, chiefly its week. With neither time, the week numbers of its ephemerides decide. */
export interface Hints {
  /** A time within three days of the data's start, as soon as one is known. */
  readonly near?: () => GpsTime | undefined;
  /** Settles the era of GPS's 10-bit week: today, for a file. Without it, the era is that from 2019 to 2038. */
  readonly notAfter?: GpsTime;
  /** MSM4 and MSM6 state none, so without these their GLONASS phases begin with each satellite's ephemeris. */
  readonly glonassChannels?: ReadonlyMap<SatelliteId, number>;
  /** Someone is waiting, and is warned if the data stay undated. */
  readonly live?: boolean;
}
