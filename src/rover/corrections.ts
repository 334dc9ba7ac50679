import type { Age } from '../estimation/measurement';
import type { SatelliteId, SignalCode } from '../gnss/signals';
import type { AppliedModels, Orbit } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import type { Vector3 } from '../gnss/vector';
import type { Reason } from './solution';

export interface SignalCorrection {
  readonly code: SignalCode;
  readonly codeBiasM: number;
  /** Absent where the source corrects the code alone. */
  readonly phaseBiasM?: number;
  /** Changes when the corrected phase jumps. Below 2²². */
  readonly discontinuity: number;
  readonly integer: boolean;
}

/**
 * One satellite's corrections at the rover's place and time (Odijk, Teunissen and Zhang, eq. 8):
 *
 *     phase += clock + phase bias + μ · ionosphere − troposphere
 *     code  += clock + code bias  − μ · ionosphere − troposphere
 *
 * They apply to residuals against the orbit's broadcast clock and the a priori troposphere.
 */
export interface SatelliteCorrection {
  readonly clockM: number;
  readonly ionosphereM: number;
  /** The slant delay, beyond what the zenith delay gives. */
  readonly troposphereM: number;
  readonly signals: readonly SignalCorrection[];
  readonly ionosphereSdM: number;
  /** Of the troposphere and the orbit, as at the zenith. */
  readonly geometrySdM: number;
  readonly codeSdM: number;
  /** The variance of the stations' phase noise in these corrections, over that of one receiver. */
  readonly stationNoiseShare: number;
  /** Changes when the atmosphere comes from other stations than before, so that its errors take a step. */
  readonly source: number;
  /** What the corrections have lost since their own time. Absent when they are of this instant. */
  readonly ageing?: Age;
  /** The same for the ionosphere on L1, where that comes seldom enough to go stale by itself. */
  readonly ionosphereAgeing?: Age;
}

/** What every source of corrections is turned into. */
export interface Corrections {
  readonly ageS: number;
  readonly models: AppliedModels;
  /** Beyond the a priori troposphere, mapped as its wet part. */
  readonly zenithDelayM: number;
  readonly zenithDelaySdM: number;
  /** Changes when the zenith delay comes from other stations than before. */
  readonly zenithDelaySource: number;
  readonly satellites: ReadonlyMap<SatelliteId, SatelliteCorrection>;
}

/** Corrections older than this are not used. */
export const OLDEST_CORRECTIONS_S = 120;

/** What the rover asks of a source. The answers depend on what has arrived, and never on earlier questions. */
export interface CorrectionModel {
  /** The time of the newest corrections that are in force. */
  readonly time: GpsTime | undefined;
  /** The orbit that a satellite's corrections refer to. */
  orbitOf(satellite: SatelliteId): Orbit | undefined;
  correctionsAt(positionEcef: Vector3, time: GpsTime): Corrections | undefined;
  /** Why it gives nothing, where it knows more than its time tells. The position is absent when the rover has none. */
  whyNone?(positionEcef?: Vector3): Reason | undefined;
}
