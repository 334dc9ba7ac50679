import { SPEED_OF_LIGHT_M_S, type SatelliteId, type SignalCode } from '../../gnss/signals';
import { fromUnixMs, gpsTime, nearestInWeek, SECONDS_PER_DAY, toUnixMs, type GpsTime } from '../../gnss/time';

/** How far light goes in a millisecond, the unit in which RTCM counts ranges. */
export const LIGHT_MS_M = SPEED_OF_LIGHT_M_S / 1000;

/** One signal of one satellite, as a message has it. */
export interface Cell {
  readonly satellite: SatelliteId;
  readonly code: SignalCode;
  readonly glonassChannel?: number;
  readonly pseudorangeM?: number;
  readonly phaseRangeM?: number;
  /** Of a legacy message: the range that the phase is told from, by a difference that may roll over. */
  readonly phaseFromM?: number;
  readonly rangeRateMS?: number;
  readonly strengthDbHz?: number;
  /** The least time for which the phase has been locked. */
  readonly lockS: number;
  readonly halfCycleUnresolved: boolean;
}

/** No message states a week, and GLONASS's legacy messages state no day. */
export type Stamp =
  | { readonly clock: 'gps'; readonly secondOfWeek: number }
  | { readonly clock: 'moscow'; readonly secondOfDay: number; readonly dayOfWeek?: number };

/** A legacy or multiple-signal message: one system's part of an epoch, or a part of that. */
export interface ObservationMessage {
  readonly type: number;
  readonly stationId: number;
  readonly stamp: Stamp;
  /** More messages of this epoch follow. */
  readonly more: boolean;
  /** Where a stream gives a signal twice, that of the higher rank is taken. */
  readonly rank: number;
  /** The ranges lack their whole milliseconds. */
  readonly partialRanges: boolean;
  readonly cells: readonly Cell[];
}

const MOSCOW_AHEAD_S = 3 * 3600;
/** The first Sunday of Unix time. */
const SUNDAY_UNIX_S = 3 * SECONDS_PER_DAY;

/** The time with this stamp that lies nearest to another, to the millisecond. */
export function timeOfStamp(stamp: Stamp, near: GpsTime): GpsTime {
  if (stamp.clock === 'gps') return nearestInWeek(stamp.secondOfWeek, near);
  const periodS = (stamp.dayOfWeek === undefined ? 1 : 7) * SECONDS_PER_DAY;
  const firstS = SUNDAY_UNIX_S + (stamp.dayOfWeek ?? 0) * SECONDS_PER_DAY + stamp.secondOfDay - MOSCOW_AHEAD_S;
  const unixS = firstS + Math.round((toUnixMs(near) / 1000 - firstS) / periodS) * periodS;
  return gpsTime(Math.round(fromUnixMs(unixS * 1000) * 1000) / 1000);
}

export function moscowTimeOf(time: GpsTime): { readonly dayOfWeek: number; readonly msOfDay: number } {
  const ms = Math.round(toUnixMs(time)) + (MOSCOW_AHEAD_S - SUNDAY_UNIX_S) * 1000;
  const dayMs = SECONDS_PER_DAY * 1000;
  return { dayOfWeek: Math.floor(ms / dayMs) % 7, msOfDay: ms % dayMs };
}
