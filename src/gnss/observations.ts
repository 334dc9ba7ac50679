import type { SatelliteId, SignalCode } from './signals';
import type { GpsTime } from './time';
import type { Enu, Vector3 } from './vector';

/** What a receiver measured on one signal. A value that it did not measure is left out, never zero. */
export interface SignalObservation {
  readonly code: SignalCode;
  readonly pseudorangeM?: number;
  /** Grows with range, as in RINEX. */
  readonly phaseCycles?: number;
  readonly dopplerHz?: number;
  readonly strengthDbHz?: number;
  /** The phase may have slipped since this signal's previous phase. */
  readonly lostLock: boolean;
  /** The phase may be off by half a cycle. */
  readonly halfCycleUnresolved: boolean;
}

export interface SatelliteObservation {
  readonly satellite: SatelliteId;
  readonly signals: readonly SignalObservation[];
}

export interface ObservationEpoch {
  /** The receiver's own tag, which its clock error is part of. */
  readonly time: GpsTime;
  readonly satellites: readonly SatelliteObservation[];
}

/** What a file or stream says about its own receiver. */
export interface ReceiverDescription {
  readonly markerName?: string;
  /** The ANTEX type: model and radome, such as `TRM55971.00     NONE`. */
  readonly antennaType?: string;
  /** From the marker to the antenna reference point. */
  readonly antennaOffsetM?: Enu;
  /** For reference stations only: a rover never uses a stated position. */
  readonly markerEcef?: Vector3;
}
