import { gunzipSync } from 'node:zlib';
import { InputError } from '../formats/input-error';
import { type GpsTime, gpsTime } from '../gnss/time';
import type { LinkName, LinkState } from '../links/link';
import { parseSource } from '../links/source';
import type { RoverProducts, RoverSettings } from '../rover/settings';
import type { Solution } from '../rover/solution';
import type { Database } from './database';
import {
  type NewSession,
  type RawEntry,
  type SessionOutcome,
  SessionRecorder,
  type SessionSetup,
  type StoredEvent,
} from './session-recorder';
import { type SeriesPoint, seriesPointOf, solutionOf, type StoredSolutionRow } from './solution-rows';

export type { RawEntry, SeriesPoint, SessionOutcome, SessionSetup, StoredEvent };

export interface SessionSummary {
  /** A UUID, the same in every database that holds the session. */
  readonly id: string;
  readonly jobName?: string;
  /** The version of Trigpoint that made it. */
  readonly release: string;
  readonly simulated: boolean;
  /** The sources as the command line writes them, without passwords. */
  readonly receiver: string;
  readonly corrections: string;
  readonly settings: RoverSettings;
  readonly startedUnixMs: number;
  /** When anything was last stored. */
  readonly lastUnixMs: number;
  /** Absent while the session runs, and for good if a crash cut it off. */
  readonly outcome?: SessionOutcome;
  readonly rawBytes: number;
  readonly epochs: number;
  readonly fixedEpochs: number;
  readonly firstTime?: GpsTime;
  readonly lastTime?: GpsTime;
  /** From the first epoch to the first fixed one. */
  readonly timeToFirstFixS?: number;
}

interface SessionRow {
  readonly key: number;
  readonly id: string;
  readonly job_name: string | null;
  readonly release: string;
  readonly simulated: number;
  readonly receiver: string;
  readonly corrections: string;
  readonly pacing: SessionSetup['pacing'];
  readonly settings_json: string;
  readonly products_sha256: string;
  readonly started_unix_ms: number;
  readonly last_unix_ms: number;
  readonly outcome: SessionOutcome | null;
  readonly raw_bytes: number;
  readonly epochs: number;
  readonly fixed_epochs: number;
  readonly first_gps_s: number | null;
  readonly first_fix_gps_s: number | null;
  readonly last_gps_s: number | null;
}

interface RawRow {
  readonly link: LinkName;
  readonly unix_ms: number;
  readonly elapsed_ms: number;
  readonly bytes: Buffer | null;
}

interface EventRow {
  readonly unix_ms: number;
  readonly gps_s: number | null;
  readonly level: StoredEvent['level'];
  readonly link: LinkName | null;
  readonly link_state: LinkState | null;
  readonly text: string;
}

const PAGE_ROWS = 256;

/** The sessions of a database. Asking for the records of one that is not there throws an `InputError`. */
export class SessionStore {
  constructor(private readonly database: Database) {}

  begin(session: NewSession): SessionRecorder {
    return new SessionRecorder(this.database, session);
  }

  /** Newest first. */
  list(): SessionSummary[] {
    return this.database
      .prepare<[], SessionRow>('SELECT * FROM sessions ORDER BY started_unix_ms DESC, key DESC')
      .all()
      .map(summaryOf);
  }

  summary(id: string): SessionSummary {
    return summaryOf(this.row(id));
  }

  setup(id: string): SessionSetup {
    const row = this.row(id);
    const products = this.database.prepare('SELECT json_gzip FROM products WHERE sha256 = ?').pluck();
    return {
      receiver: parseSource(row.receiver),
      corrections: parseSource(row.corrections),
      settings: JSON.parse(row.settings_json) as RoverSettings,
      products: JSON.parse(gunzipSync(products.get(row.products_sha256) as Buffer).toString()) as RoverProducts,
      pacing: row.pacing,
    };
  }

  /** In order of arrival. */
  *rawLog(id: string): Generator<RawEntry> {
    for (const { link, unix_ms, elapsed_ms, bytes } of this.pages<RawRow>(id, 'raw_log')) {
      const arrival = { link, unixMs: unix_ms, elapsedMs: elapsed_ms };
      yield bytes ? { kind: 'data', bytes: new Uint8Array(bytes), ...arrival } : { kind: 'end', ...arrival };
    }
  }

  *solutions(id: string): Generator<Solution> {
    const tables = 'solutions JOIN solution_satellites USING (session, sequence)';
    for (const row of this.pages<StoredSolutionRow & { satellites: Buffer }>(id, tables)) {
      yield solutionOf(row, row.satellites);
    }
  }

  events(id: string): StoredEvent[] {
    return Array.from(this.pages<EventRow>(id, 'events'), (row) => ({
      unixMs: row.unix_ms,
      ...(row.gps_s !== null && { time: gpsTime(row.gps_s) }),
      level: row.level,
      ...(row.link !== null && { link: row.link }),
      ...(row.link_state !== null && { state: row.link_state }),
      text: row.text,
    }));
  }

  /**
   * The solutions thinned for a chart. The session is cut into at most `spans` equal spans, and each gives its first
   * epoch of each status, so that even one lost fix still shows. The last epoch is always there.
   */
  series(id: string, spans = 1000, within?: { readonly from: GpsTime; readonly until: GpsTime }): SeriesPoint[] {
    const chosen = { key: this.row(id).key, from: within?.from ?? -Infinity, until: within?.until ?? Infinity };
    const rows = 'FROM solutions WHERE session = @key AND gps_s BETWEEN @from AND @until';
    const extent = this.database.prepare(`SELECT count(*), max(sequence) ${rows}`).raw();
    const [epochs, last] = extent.get(chosen) as [number, number | null];
    return this.database
      .prepare<object, StoredSolutionRow>(
        `SELECT * FROM solutions WHERE session = @key AND sequence IN (
           SELECT min(sequence) ${rows} GROUP BY sequence / CAST(@step AS INTEGER), status
           UNION SELECT @last)
         ORDER BY sequence`,
      )
      .all({ ...chosen, step: Math.max(1, Math.ceil(epochs / spans)), last })
      .map(seriesPointOf);
  }

  private row(id: string): SessionRow {
    const row = this.database.prepare<[string], SessionRow>('SELECT * FROM sessions WHERE id = ?').get(id);
    if (!row) throw new InputError(`The database ${this.database.name} holds no session ${id}.`);
    return row;
  }

  /** An open cursor would block every write on this connection for as long as the reader takes; pages do not. */
  private *pages<Row>(id: string, tables: string): Generator<Row> {
    const { key } = this.row(id);
    const page = this.database.prepare<[number, number], Row & { sequence: number }>(
      `SELECT * FROM ${tables} WHERE session = ? AND sequence > ? ORDER BY sequence LIMIT ${PAGE_ROWS}`,
    );
    for (let rows = page.all(key, -1); rows.length > 0; rows = page.all(key, rows[rows.length - 1].sequence)) {
      yield* rows;
    }
  }
}

function summaryOf(row: SessionRow): SessionSummary {
  const { first_gps_s: first, first_fix_gps_s: firstFix, last_gps_s: last } = row;
  return {
    id: row.id,
    ...(row.job_name !== null && { jobName: row.job_name }),
    release: row.release,
    simulated: row.simulated !== 0,
    receiver: row.receiver,
    corrections: row.corrections,
    settings: JSON.parse(row.settings_json) as RoverSettings,
    startedUnixMs: row.started_unix_ms,
    lastUnixMs: row.last_unix_ms,
    ...(row.outcome !== null && { outcome: row.outcome }),
    rawBytes: row.raw_bytes,
    epochs: row.epochs,
    fixedEpochs: row.fixed_epochs,
    ...(first !== null && last !== null && { firstTime: gpsTime(first), lastTime: gpsTime(last) }),
    ...(first !== null && firstFix !== null && { timeToFirstFixS: firstFix - first }),
  };
}
