import type { ObservationEpoch } from '../../gnss/observations';
import type { GpsTime } from '../../gnss/time';
import type { Network } from '../../network/network';
import type { Punctuality } from './aligner';

export interface ServiceNotice {
  readonly level: 'info' | 'warning';
  readonly text: string;
}

export type Notify = (level: ServiceNotice['level'], text: string) => void;

/** Bytes from a station's link. Times in milliseconds are on the serving thread's monotonic clock. */
export interface StationBytes {
  readonly station: number;
  readonly bytes: Uint8Array;
  readonly atMs: number;
}

export interface Arrival {
  readonly punctuality: Punctuality;
  /** How long after the first station's its last epoch came. */
  readonly lagS?: number;
  /** How long after its own time tag, by the computer's clock. Absent for a recording. */
  readonly latencyS?: number;
}

/** Brings the stations' data to their network, instant by instant. */
export interface Feed {
  readonly network: Network;
  /** Undefined once recordings have ended. */
  next(chunks: readonly StationBytes[], nowMs: number): Map<string, ObservationEpoch>[] | undefined;
  arrivalOf(name: string, nowMs: number): Arrival;
}

/** What differs between the starts of one service. */
export interface Start {
  readonly run: number;
  /** Of the last instant before this start. */
  readonly after?: GpsTime;
  /** The wall clock when the monotonic one read zero. */
  readonly originUnixMs: number;
}
