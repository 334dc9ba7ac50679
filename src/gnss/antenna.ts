import type { Band, SatelliteId, System } from './signals';
import type { GpsTime } from './time';
import type { Vector3 } from './vector';

/** One frequency of an ANTEX calibration. */
export interface BandCalibration {
  readonly system: System;
  readonly band: Band;
  /** In ANTEX's order: north, east and up for a receiver; x, y and z of the body frame for a satellite. */
  readonly offsetM: Vector3;
  /** By zenith (or nadir) angle, averaged over azimuth. */
  readonly variationM: readonly number[];
  /** Rows of the same from azimuth 0 to 360° inclusive, where the calibration has them. */
  readonly variationByAzimuthM?: readonly (readonly number[])[];
}

export interface AntennaCalibration {
  /** Model and radome as ANTEX's 20 columns have them, without trailing blanks. */
  readonly type: string;
  /** Set for a satellite's antenna. */
  readonly satellite?: SatelliteId;
  readonly validFrom?: GpsTime;
  readonly validUntil?: GpsTime;
  readonly firstZenithDeg: number;
  readonly zenithStepDeg: number;
  readonly bands: readonly BandCalibration[];
}
