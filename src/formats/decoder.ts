import type { Ephemeris } from '../gnss/ephemeris';
import type { ObservationEpoch, ReceiverDescription } from '../gnss/observations';

/**
 * Turns bytes into values, however the bytes are cut into chunks. Both methods throw an `InputError` that names the
 * source, the place and the cause when they cannot go on.
 */
export interface Decoder<Value> {
  push(bytes: Uint8Array): Value[];
  /** The input is complete: gives what was held back. */
  end(): Value[];
}

/** What a receiver, or a file of its data, can say. */
export type GnssMessage =
  | { readonly kind: 'epoch'; readonly epoch: ObservationEpoch }
  | { readonly kind: 'ephemeris'; readonly ephemeris: Ephemeris }
  | { readonly kind: 'receiver'; readonly receiver: ReceiverDescription }
  /** Damage that was survived, as a sentence that names the source and the place. */
  | { readonly kind: 'warning'; readonly text: string };
