import type { GpsTime } from '../../gnss/time';
import type { CorrectionModel } from '../corrections';

/** One kind of corrections, from its bytes to the model that the rover asks. Methods return warnings for the user. */
export interface CorrectionSource {
  push(bytes: Uint8Array): string[];
  end(): string[];
  /** The times of the first and the last corrections that have arrived, in force or not. */
  readonly span: { readonly from: GpsTime; readonly to: GpsTime } | undefined;
  /** Puts into force all that is tagged no later than this time. */
  modelAt(time: GpsTime): CorrectionModel;
}
