import { createHash, randomUUID } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { version } from '../../package.json';
import type { GpsTime } from '../gnss/time';
import type { LinkInput, LinkName, LinkState } from '../links/link';
import { formatSource, type Source } from '../links/source';
import type { RoverProducts, RoverSettings } from '../rover/settings';
import type { Solution } from '../rover/solution';
import type { ServiceFrame } from '../rover/sources/source';
import { type Database, explainDatabaseError } from './database';
import { packSatellites, rowOf } from './solution-rows';

/** `stopped` by the user, `finished` because the data ended, or `failed`. These names are stored. */
export type SessionOutcome = 'stopped' | 'finished' | 'failed';

/** Besides the raw log, all that decides a session's solutions. */
export interface SessionSetup {
  readonly receiver: Source;
  readonly corrections: Source;
  readonly settings: RoverSettings;
  readonly products: RoverProducts;
  readonly pacing: 'live' | 'recorded';
}

export interface NewSession extends SessionSetup {
  readonly jobName?: string;
  readonly startedUnixMs: number;
}

export type RawEntry = LinkInput & {
  readonly unixMs: number;
  /** Since the session began, by a clock that never jumps. */
  readonly elapsedMs: number;
};

/** Where in the raw log the engine failed, and where a new one took over. What lies between was not solved. */
export type EngineBreak = {
  readonly unixMs: number;
  readonly elapsedMs: number;
} & (
  | {
      readonly kind: 'halt';
      /** How many of the entries just before this one the engine had not solved. */
      readonly unsolved: number;
    }
  | { readonly kind: 'resume' }
);

export interface StoredEvent {
  readonly unixMs: number;
  /** Of the latest solution at that moment, which places the event on a chart. */
  readonly time?: GpsTime;
  readonly level: 'info' | 'warning' | 'error';
  /** Set, with `state`, when the event is a change in a link. */
  readonly link?: LinkName;
  readonly state?: LinkState;
  readonly text: string;
}

export interface SessionRecords {
  readonly raw?: readonly RawEntry[];
  readonly engineBreak?: EngineBreak;
  readonly solutions?: readonly Solution[];
  readonly events?: readonly StoredEvent[];
  readonly frame?: ServiceFrame;
  /** Closes the session. */
  readonly outcome?: SessionOutcome;
}

const next = (table: string): string => `(SELECT coalesce(max(sequence) + 1, 0) FROM ${table} WHERE session = @key)`;

const SQL = {
  raw: `INSERT INTO raw_log VALUES (@key, ${next('raw_log')}, @link, @kind, @unixMs, @elapsedMs, @bytes)`,
  solution: `INSERT INTO solutions (session, sequence, gps_s, status, reason, x_m, y_m, z_m, sd_e_m, sd_n_m, sd_u_m,
      cov_en_m2, cov_eu_m2, cov_nu_m2, satellites_used, correction_age_s, ratio)
    VALUES (@key, ${next('solutions')}, @gps_s, @status, @reason, @x_m, @y_m, @z_m, @sd_e_m, @sd_n_m, @sd_u_m,
      @cov_en_m2, @cov_eu_m2, @cov_nu_m2, @satellites_used, @correction_age_s, @ratio)`,
  satellites: `INSERT INTO solution_satellites VALUES (@key, ${next('solution_satellites')}, @satellites)`,
  event: `INSERT INTO events VALUES (@key, ${next('events')}, @unixMs, @time, @level, @link, @state, @text)`,
  summary: `UPDATE sessions SET last_unix_ms = max(last_unix_ms, @unixMs), outcome = coalesce(@outcome, outcome),
      frame = coalesce(@frame, frame),
      raw_bytes = raw_bytes + @rawBytes, epochs = epochs + @epochs, fixed_epochs = fixed_epochs + @fixedEpochs,
      first_gps_s = coalesce(first_gps_s, @first), first_fix_gps_s = coalesce(first_fix_gps_s, @firstFix),
      last_gps_s = coalesce(@last, last_gps_s)
    WHERE key = @key`,
};

/** Writes one new session. Its summary changes in the same transaction as its records, so a crash leaves it whole. */
export class SessionRecorder {
  readonly id: string = randomUUID();
  private readonly key: number | bigint;
  private readonly statements: Record<keyof typeof SQL, { run(values: object): unknown }>;

  constructor(
    private readonly database: Database,
    session: NewSession,
  ) {
    this.key = this.transaction(() => this.insertSession(session));
    this.statements = {
      raw: database.prepare(SQL.raw),
      solution: database.prepare(SQL.solution),
      satellites: database.prepare(SQL.satellites),
      event: database.prepare(SQL.event),
      summary: database.prepare(SQL.summary),
    };
  }

  /** Stores all of these or none, and is on the disk when it returns. */
  append({ raw = [], engineBreak, solutions = [], events = [], frame, outcome }: SessionRecords, unixMs: number): void {
    const { key, statements } = this;
    const fixed = solutions.filter(({ status }) => status === 'fixed');
    this.transaction(() => {
      for (const entry of raw) statements.raw.run({ key, bytes: null, ...entry });
      if (engineBreak) {
        const bytes = engineBreak.kind === 'halt' ? Buffer.from(String(engineBreak.unsolved)) : null;
        statements.raw.run({ key, link: 'engine', bytes, ...engineBreak });
      }
      for (const solution of solutions) {
        statements.solution.run({ key, ...rowOf(solution) });
        statements.satellites.run({ key, satellites: packSatellites(solution.satellites) });
      }
      for (const event of events) statements.event.run({ key, time: null, link: null, state: null, ...event });
      statements.summary.run({
        key,
        unixMs,
        outcome: outcome ?? null,
        frame: frame ?? null,
        rawBytes: raw.reduce((sum, entry) => sum + (entry.kind === 'data' ? entry.bytes.length : 0), 0),
        epochs: solutions.length,
        fixedEpochs: fixed.length,
        first: solutions.at(0)?.time ?? null,
        firstFix: fixed.at(0)?.time ?? null,
        last: solutions.at(-1)?.time ?? null,
      });
    });
  }

  private insertSession(session: NewSession): number | bigint {
    const products = JSON.stringify(session.products);
    const sha256 = createHash('sha256').update(products).digest('hex');
    if (!this.database.prepare('SELECT 1 FROM products WHERE sha256 = ?').get(sha256)) {
      this.database.prepare('INSERT INTO products VALUES (?, ?)').run(sha256, gzipSync(products));
    }
    return this.database
      .prepare(
        `INSERT INTO sessions (id, job_name, release, simulated, receiver, corrections, pacing, settings_json,
           products_sha256, started_unix_ms, last_unix_ms)
         VALUES (@id, @jobName, @version, @simulated, @receiver, @corrections, @pacing, @settings,
           @sha256, @started, @started)`,
      )
      .run({
        id: this.id,
        jobName: session.jobName ?? null,
        version,
        simulated: Number(session.receiver.kind === 'demo' || session.corrections.kind === 'demo'),
        receiver: formatSource(session.receiver),
        corrections: formatSource(session.corrections),
        pacing: session.pacing,
        settings: JSON.stringify(session.settings),
        sha256,
        started: session.startedUnixMs,
      }).lastInsertRowid;
  }

  private transaction<Result>(work: () => Result): Result {
    try {
      return this.database.transaction(work).immediate();
    } catch (error) {
      throw explainDatabaseError(error, this.database.name);
    }
  }
}
