import type { SatelliteId } from './signals';
import type { GpsTime } from './time';
import type { Vector3 } from './vector';

export interface PreciseState {
  readonly satellite: SatelliteId;
  /** The centre of mass, Earth-fixed. */
  readonly positionM: Vector3;
  readonly clockS?: number;
}

/** One instant of a precise orbit product. A satellite without a position is left out. */
export interface PreciseEpoch {
  readonly time: GpsTime;
  readonly satellites: readonly PreciseState[];
}
