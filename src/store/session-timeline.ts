import { gpsTime, type GpsTime } from '../gnss/time';
import type { LinkName } from '../links/link';
import type { FixStatus, Reason } from '../rover/solution';
import type { Database } from './database';

/** Epochs that follow each other with one status and one reason for it. */
export interface StatusRun {
  readonly from: GpsTime;
  /** Where the next run begins, or this one's last epoch if a gap or the end follows. */
  readonly until: GpsTime;
  readonly status: FixStatus;
  readonly reason?: Reason;
}

type Epoch = [gpsS: number, status: FixStatus, reason: Reason | null];

/** Epochs this many of the usual intervals apart have a gap between them. */
const GAP_INTERVALS = 3;
const PAGE_EPOCHS = 2048;

function usualStepS(epochs: readonly Epoch[]): number {
  const stepsS = Float64Array.from(epochs.slice(1), ([gpsS], index) => gpsS - epochs[index][0]).sort();
  return stepsS[stepsS.length >> 1] ?? 0;
}

/**
 * Every epoch of a session counts here, so that no loss of the fix is too short to show. It yields after each page of
 * epochs, and returns the runs.
 */
export function* statusRuns(database: Database, sessionId: string): Generator<undefined, StatusRun[]> {
  const query = database.prepare<object, Epoch>(
    `SELECT gps_s, status, reason FROM solutions WHERE session = (SELECT key FROM sessions WHERE id = @sessionId)
     AND sequence >= @start ORDER BY sequence LIMIT ${PAGE_EPOCHS}`,
  );
  const runs: { -readonly [Key in keyof StatusRun]: StatusRun[Key] }[] = [];
  let longestStepS = 0;
  for (let start = 0, epochs; (epochs = query.raw().all({ sessionId, start })).length > 0; start += PAGE_EPOCHS) {
    // A short last page is no guide to the usual interval.
    if (start === 0 || epochs.length === PAGE_EPOCHS) longestStepS = GAP_INTERVALS * usualStepS(epochs);
    for (const [gpsS, status, reason] of epochs) {
      const [time, last] = [gpsTime(gpsS), runs.at(-1)];
      const follows = last !== undefined && time > last.until && time - last.until <= longestStepS;
      if (follows) last.until = time;
      if (follows && last.status === status && last.reason === (reason ?? undefined)) continue;
      runs.push({ from: time, until: time, status, ...(reason !== null && { reason }) });
    }
    yield;
  }
  return runs;
}

/** When a point was measured. */
export interface Visit {
  readonly pointId: string;
  readonly name: string;
  readonly job: string;
  readonly from: GpsTime;
  readonly until: GpsTime;
  /** As the field saw it, like the rest of the session. */
  readonly status: FixStatus;
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export function visitsIn(database: Database, sessionId: string): Visit[] {
  return database
    .prepare<[string], Visit>(
      `SELECT points.id AS pointId, points.name, jobs.name AS job, from_gps_s AS "from", until_gps_s AS until, status,
         occupations.x_m AS x, occupations.y_m AS y, occupations.z_m AS z
       FROM occupations JOIN points ON points.key = point JOIN jobs ON jobs.key = job
       WHERE session_id = ? ORDER BY from_gps_s`,
    )
    .all(sessionId);
}

/** How much each link delivered. A link that delivered nothing is absent. */
export function rawBytesOf(database: Database, sessionId: string): Partial<Record<LinkName, number>> {
  const query = database.prepare<[string], [LinkName, number]>(
    `SELECT link, sum(length(bytes)) FROM raw_log
     WHERE session = (SELECT key FROM sessions WHERE id = ?) AND kind = 'data' GROUP BY link`,
  );
  return Object.fromEntries(query.raw().all(sessionId));
}
