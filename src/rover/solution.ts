import type { SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import type { Enu, Vector3 } from '../gnss/vector';

export type FixStatus = 'none' | 'single' | 'float' | 'fixed';

/** Why a solution is not fixed. These names are stored and printed, so they never change. */
export type Reason =
  | 'no-ephemerides'
  | 'too-few-satellites'
  | 'no-corrections'
  | 'corrections-old'
  | 'outside-network'
  | 'converging'
  | 'validation-failed'
  | 'ppp-mode';

export interface Position {
  /** The marker's, in the frame of the corrections. */
  readonly ecef: Vector3;
  readonly sdM: Enu;
  /** The off-diagonal terms of the covariance in the local frame. */
  readonly covarianceM2: { readonly eastNorth: number; readonly eastUp: number; readonly northUp: number };
}

export interface SatelliteStatus {
  readonly satellite: SatelliteId;
  readonly azimuthRad: number;
  readonly elevationRad: number;
  readonly strengthDbHz?: number;
  readonly use: 'unused' | 'used' | 'fixed';
}

/** One for each rover epoch. */
export interface Solution {
  readonly time: GpsTime;
  readonly status: FixStatus;
  /** Absent only when the status is `none`. */
  readonly position?: Position;
  /** Absent only when the status is `fixed`. */
  readonly reason?: Reason;
  /** Every tracked satellite whose orbit is known. */
  readonly satellites: readonly SatelliteStatus[];
  readonly correctionAgeS?: number;
  /** The second-best integer candidate's squared distance over the best one's, when a search was made. */
  readonly ratio?: number;
}
