import type { EphemerisStore } from '../../gnss/ephemeris-store';
import type { GpsTime } from '../../gnss/time';
import type { CorrectionModel } from '../corrections';
import type { RoverProducts, RoverSettings } from '../settings';

/** `CLAS` is ITRF at the epoch of observation, as that service realises it. These names are stored. */
export type ServiceFrame = 'CLAS';

export interface Notice {
  readonly level: 'info' | 'warning';
  readonly text: string;
  /** Set when the notice says that the corrections, and so the positions, are in this frame. */
  readonly frame?: ServiceFrame;
}

/** What a source may know of the rover that it serves. */
export interface SourceContext {
  readonly sourceName: string;
  readonly settings: RoverSettings;
  readonly products: RoverProducts;
  readonly pacing: 'live' | 'recorded';
  /** The bytes are the receiver's own, with the corrections among them. */
  readonly onReceiverPort?: boolean;
  /** Those of the navigation files, and those that the receiver gave before the epoch being solved. */
  readonly ephemerides: EphemerisStore;
  /** Of the epoch that is next to be solved, or was last. It gives the week to corrections that state none. */
  roverTime(): GpsTime | undefined;
}

/** One kind of corrections, from its bytes to the model that the rover asks. Methods return warnings for the user. */
export interface CorrectionSource {
  push(bytes: Uint8Array): string[];
  end(): string[];
  /** The times of the first and the last corrections that have arrived, in force or not. */
  readonly span: { readonly from: GpsTime; readonly to: GpsTime } | undefined;
  /** Puts into force all that is tagged no later than this time. */
  modelAt(time: GpsTime): CorrectionModel;
  /** Is called when the rover's time has become known, to read what was waiting for its week. */
  resume?(): string[];
  /** Changes when the corrections move to another datum, so that nothing estimated before still holds. */
  readonly datum?: number;
  /** What putting corrections into force has given to say since the last call. */
  takeNotices?(): Notice[];
  /** A sentence on why no epoch could be corrected, where the source knows more than that the times do not meet. */
  readonly fault?: string;
}
