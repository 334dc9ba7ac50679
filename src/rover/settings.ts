import type { GridNetwork } from '../formats/cssr/grid';
import type { AntennaCalibration } from '../gnss/antenna';
import type { Ephemeris } from '../gnss/ephemeris';
import type { OceanLoadingRecord } from '../gnss/ocean-loading-record';
import type { System } from '../gnss/signals';
import type { Vector3 } from '../gnss/vector';

/** The user's choices. Plain JSON, since a session stores them. */
export interface RoverSettings {
  /** `ppp` is the paper's regional PPP: each epoch alone, and no phase biases. */
  readonly mode: 'ppp-rtk' | 'ppp';
  readonly motion: 'kinematic' | 'static';
  readonly bands: 'all' | 'L1';
  /** All that can be used, when absent. */
  readonly systems?: readonly System[];
  /** An ANTEX type. When absent, what the receiver's data says of itself, else none. */
  readonly antennaType?: string;
  /** From the mark up to the antenna reference point. When absent, what the receiver's data says, else 0. */
  readonly antennaHeightM?: number;
  /** The marker of a single base, in place of the position that its data states. */
  readonly baseEcef?: Vector3;
  /** Forget all that was estimated each time GPS time of day enters a new multiple of this. */
  readonly restartEveryS?: number;
}

export const DEFAULT_SETTINGS: RoverSettings = { mode: 'ppp-rtk', motion: 'kinematic', bands: 'all' };

/** What the rover is given from files. Plain JSON too. */
export interface RoverProducts {
  readonly ephemerides: readonly Ephemeris[];
  readonly antennas: readonly AntennaCalibration[];
  /** Where one of these is near the rover, it outranks the loading that the corrections interpolate. */
  readonly loading?: readonly OceanLoadingRecord[];
  /** Needed for CLAS corrections alone. */
  readonly clasGrid?: readonly GridNetwork[];
}
