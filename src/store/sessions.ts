import { gunzipSync } from 'node:zlib';
import { InputError } from '../formats/input-error';
import { type GpsTime, gpsTime } from '../gnss/time';
import type { Vector3 } from '../gnss/vector';
import type { LinkName, LinkState } from '../links/link';
import { parseSource } from '../links/source';
import type { RoverProducts, RoverSettings } from '../rover/settings';
import type { Solution } from '../rover/solution';
import type { ServiceFrame } from '../rover/sources/source';
import type { Database } from './database';
import { damaged } from './database-faults';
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
  /** The frame of its positions, where the corrections' service has one of its own. */
  readonly frame?: ServiceFrame;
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
  readonly frame: ServiceFrame | null;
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
  readonly sequence: number;
  readonly link: LinkName | 'engine';
  readonly kind: string;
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

interface TimeSpan {
  readonly from: GpsTime;
  readonly until: GpsTime;
}

const PAGE_ROWS = 256;
const PAGE_EPOCHS = 4096;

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
    const packed = this.database.prepare<[string], Buffer>('SELECT json_gzip FROM products WHERE sha256 = ?').pluck();
    const products = packed.get(row.products_sha256);
    if (!products) throw damaged(this.database.name);
    return {
      receiver: parseSource(row.receiver),
      corrections: parseSource(row.corrections),
      settings: JSON.parse(row.settings_json) as RoverSettings,
      products: JSON.parse(gunzipSync(products).toString()) as RoverProducts,
      pacing: row.pacing,
    };
  }

  /** In order of arrival. */
  *rawLog(id: string): Generator<RawEntry> {
    for (const row of this.pages<RawRow>(id, 'raw_log')) if (row.link !== 'engine') yield rawEntryOf(row, row.link);
  }

  /** The part of the raw log that was solved in the field, with `restart` where a new engine took over. */
  *solvedLog(id: string): Generator<RawEntry | 'restart'> {
    const halts = this.database
      .prepare<[number], RawRow>("SELECT * FROM raw_log WHERE session = ? AND kind = 'halt'")
      .all(this.row(id).key);
    const firstUnsolved = new Set(halts.map(({ sequence, bytes }) => sequence - Number(String(bytes))));
    let isHalted = false;
    for (const row of this.pages<RawRow>(id, 'raw_log')) {
      isHalted = row.kind !== 'resume' && (isHalted || firstUnsolved.has(row.sequence));
      if (!isHalted) yield row.link === 'engine' ? 'restart' : rawEntryOf(row, row.link);
    }
  }

  *solutions(id: string): Generator<Solution> {
    const tables = 'solutions JOIN solution_satellites USING (session, sequence)';
    for (const row of this.pages<StoredSolutionRow & { satellites: Buffer }>(id, tables)) {
      yield solutionOf(row, row.satellites);
    }
  }

  /** Where the latest real session had its last position. */
  lastPlace(): Vector3 | undefined {
    const last = this.database.prepare<[number], Vector3>(
      'SELECT x_m, y_m, z_m FROM solutions WHERE session = ? AND x_m IS NOT NULL ORDER BY sequence DESC LIMIT 1',
    );
    const keys = this.database.prepare<[], number>('SELECT key FROM sessions WHERE NOT simulated ORDER BY key DESC');
    for (const key of keys.pluck().all()) {
      const place = last.raw().get(key);
      if (place) return place;
    }
    return undefined;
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
  series(id: string, spans?: number, within?: TimeSpan): SeriesPoint[] {
    return [...this.seriesPages(id, spans, within)].flat();
  }

  /** The same in pages, each of which is quick to read however long the session. Some may be empty. */
  *seriesPages(id: string, spans = 1000, within?: TimeSpan): Generator<SeriesPoint[]> {
    const { key, epochs } = this.row(id);
    const chosen = { key, from: within?.from ?? -Infinity, until: within?.until ?? Infinity };
    const rows = `FROM solutions WHERE session = @key AND sequence >= @start AND sequence < @end
      AND gps_s BETWEEN @from AND @until`;
    const extent = this.database
      .prepare<object, [number, number | null]>(`SELECT count(*), max(sequence) ${rows}`)
      .raw();
    let [count, last] = within ? [0, -1] : [epochs, epochs - 1];
    for (let start = 0; within && start < epochs; start += PAGE_EPOCHS) {
      const [found = 0, latest] = extent.get({ ...chosen, start, end: start + PAGE_EPOCHS }) ?? [];
      [count, last] = [count + found, latest ?? last];
      yield [];
    }
    const page = this.database.prepare<object, StoredSolutionRow>(
      `SELECT * FROM solutions WHERE session = @key AND sequence IN (
         SELECT min(sequence) ${rows} GROUP BY sequence / CAST(@step AS INTEGER), status
         UNION SELECT @last WHERE @last < @end)
       ORDER BY sequence`,
    );
    const step = Math.max(1, Math.ceil(count / spans));
    const pageEpochs = step * Math.ceil(PAGE_EPOCHS / step);
    for (let start = 0; start <= last; start += pageEpochs) {
      yield page.all({ ...chosen, start, end: start + pageEpochs, step, last }).map(seriesPointOf);
    }
  }

  /** The last fixed position, or the last of any kind in a session that never fixed. */
  lastPosition(id: string): Vector3 | undefined {
    const { key, fixed_epochs } = this.row(id);
    const kind = fixed_epochs > 0 ? "status = 'fixed'" : 'x_m IS NOT NULL';
    const sql = `SELECT x_m, y_m, z_m FROM solutions WHERE session = ? AND ${kind} ORDER BY sequence DESC LIMIT 1`;
    return this.database.prepare<[number], Vector3>(sql).raw().get(key);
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

function rawEntryOf({ unix_ms, elapsed_ms, bytes }: RawRow, link: LinkName): RawEntry {
  const arrival = { link, unixMs: unix_ms, elapsedMs: elapsed_ms };
  return bytes ? { kind: 'data', bytes: new Uint8Array(bytes), ...arrival } : { kind: 'end', ...arrival };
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
    ...(row.frame !== null && { frame: row.frame }),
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
