import { localFrame, toEnu, toGeodetic } from '../gnss/geodesy';
import { gpsTime, toUnixMs, type GpsTime } from '../gnss/time';
import { subtract, type Enu, type Vector3 } from '../gnss/vector';
import type { FixStatus, Reason } from '../rover/solution';
import type { Database } from '../store/database';
import { statusRuns, visitsIn } from '../store/session-timeline';
import { SessionStore, type SeriesPoint, type SessionSummary, type StoredEvent } from '../store/sessions';
import { traceSample, type TraceSample } from './trace';

/** In seconds since the session's first epoch. */
export interface Span {
  readonly fromS: number;
  readonly untilS: number;
}

export interface TimelineRun extends Span {
  readonly status: FixStatus;
  readonly reason?: Reason;
}

export interface TimelinePoint extends Span {
  readonly pointId: string;
  readonly name: string;
  readonly job: string;
  readonly status: FixStatus;
  readonly offsetM?: Enu;
}

export interface TimelineEvent extends StoredEvent {
  readonly elapsedS: number;
}

export interface SessionReview {
  readonly summary: SessionSummary;
  /** The first epoch by the satellites' clock, which is right whatever the computer's said. */
  readonly firstEpochUnixMs?: number;
  readonly runs: readonly TimelineRun[];
  readonly points: readonly TimelinePoint[];
  readonly events: readonly TimelineEvent[];
}

/** Offsets are from the last fix, or the last position of a session that never fixed. */
function offsetsIn(series: readonly SeriesPoint[]): (ecef: Vector3) => Enu | undefined {
  const last = series.findLast(({ status }) => status === 'fixed') ?? series.findLast(({ position }) => position);
  const originEcef = last?.position?.ecef;
  const frame = originEcef && localFrame(toGeodetic(originEcef));
  return (ecef) => frame && toEnu(frame, subtract(ecef, originEcef));
}

/** The session, or a span of it, thinned for the charts. */
export function sessionTrace(sessions: SessionStore, id: string, span?: Span): TraceSample[] {
  const whole = sessions.series(id);
  if (whole.length === 0) return [];
  const [first, offsetOf] = [whole[0].time, offsetsIn(whole)];
  const within = span && { from: gpsTime(first + span.fromS), until: gpsTime(first + span.untilS) };
  return (within ? sessions.series(id, undefined, within) : whole).map((epoch) => ({
    ...traceSample(epoch, first),
    offsetM: epoch.position && offsetOf(epoch.position.ecef),
    heightM: epoch.position && toGeodetic(epoch.position.ecef).heightM,
  }));
}

export function sessionReview(database: Database, id: string): SessionReview {
  const sessions = new SessionStore(database);
  const summary = sessions.summary(id);
  const { firstTime } = summary;
  const elapsedS = (time: GpsTime | undefined): number =>
    time === undefined || firstTime === undefined ? 0 : time - firstTime;
  const offsetOf = offsetsIn(sessions.series(id));
  return {
    summary,
    firstEpochUnixMs: firstTime && toUnixMs(firstTime),
    runs: statusRuns(database, id).map(({ from, until, ...run }) => ({
      ...run,
      fromS: elapsedS(from),
      untilS: elapsedS(until),
    })),
    points: visitsIn(database, id).map(({ from, until, x, y, z, ...visit }) => ({
      ...visit,
      fromS: elapsedS(from),
      untilS: elapsedS(until),
      offsetM: offsetOf([x, y, z]),
    })),
    events: sessions.events(id).map((event) => ({ ...event, elapsedS: elapsedS(event.time) })),
  };
}
