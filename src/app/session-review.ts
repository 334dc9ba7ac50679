import { localFrame, toEnu, toGeodetic } from '../gnss/geodesy';
import { gpsTime, toUnixMs, type GpsTime } from '../gnss/time';
import { subtract, type Enu, type Vector3 } from '../gnss/vector';
import type { FixStatus, Reason } from '../rover/solution';
import type { Database } from '../store/database';
import { statusRuns, visitsIn } from '../store/session-timeline';
import { SessionStore, type SessionSummary, type StoredEvent } from '../store/sessions';
import { inSlices, type Steps } from './time-slices';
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
function offsetsIn(sessions: SessionStore, id: string): (ecef: Vector3) => Enu | undefined {
  const originEcef = sessions.lastPosition(id);
  const frame = originEcef && localFrame(toGeodetic(originEcef));
  return (ecef) => frame && toEnu(frame, subtract(ecef, originEcef));
}

function* traceOf(sessions: SessionStore, id: string, span?: Span): Steps<TraceSample[]> {
  const { firstTime } = sessions.summary(id);
  if (firstTime === undefined) return [];
  const offsetOf = offsetsIn(sessions, id);
  const within = span && { from: gpsTime(firstTime + span.fromS), until: gpsTime(firstTime + span.untilS) };
  const samples: TraceSample[] = [];
  for (const page of sessions.seriesPages(id, undefined, within)) {
    for (const epoch of page) {
      const ecef = epoch.position?.ecef;
      samples.push({
        ...traceSample(epoch, firstTime),
        offsetM: ecef && offsetOf(ecef),
        heightM: ecef && toGeodetic(ecef).heightM,
      });
    }
    yield;
  }
  return samples;
}

/** The session, or a span of it, thinned for the charts. */
export const sessionTrace = (sessions: SessionStore, id: string, span?: Span): Promise<TraceSample[]> =>
  inSlices(traceOf(sessions, id, span));

export async function sessionReview(database: Database, id: string): Promise<SessionReview> {
  const sessions = new SessionStore(database);
  const summary = sessions.summary(id);
  const { firstTime } = summary;
  const elapsedS = (time: GpsTime | undefined): number =>
    time === undefined || firstTime === undefined ? 0 : time - firstTime;
  const offsetOf = offsetsIn(sessions, id);
  const runs = await inSlices(statusRuns(database, id));
  return {
    summary,
    firstEpochUnixMs: firstTime && toUnixMs(firstTime),
    runs: runs.map(({ from, until, ...run }) => ({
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
