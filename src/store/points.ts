import { randomUUID } from 'node:crypto';
import { InputError } from '../formats/input-error';
import type { Label, Measurement, Mounting, Point } from '../survey/point';
import type { Purpose } from '../survey/purpose';
import type { Database } from './database';
import { prepared } from './statements';
import { inTransaction } from './transaction';
import { PointChanges, type Change, type PointFields } from './point-changes';
import { occupationRow, pointOf, type PointRow } from './point-rows';

export interface NewPoint extends Label, Mounting {
  readonly measurement: Measurement;
  readonly purpose?: Purpose;
}

export interface PointEdit {
  readonly unixMs: number;
  readonly field: keyof PointFields;
  readonly before: unknown;
  readonly after: unknown;
}

/** A job's points leave out those that were replaced. A session's are all that were measured in it. */
export type PointSelection = { readonly job: string } | { readonly sessionId: string };

const FIELD_WORDS = { name: 'name', code: 'code', note: 'note', poleHeightM: 'pole height', antenna: 'antenna' };
const TABLES = 'points JOIN occupations ON occupations.point = points.key JOIN jobs ON jobs.key = points.job';
const SELECT = `SELECT occupations.*, points.id AS point_id, points.name, code, note, replaced, deleted, purpose_json
  FROM ${TABLES}`;
const IN_JOB = 'jobs.name = @job AND replaced = 0';
const OF_JOB = 'points.job = (SELECT key FROM jobs WHERE name = @job)';
/** The plus signs keep SQLite to the index that has the points in their order. */
const SCOPES = { all: 'TRUE', 'in-job': '+replaced = 0', shots: '+replaced = 0 AND purpose_json IS NOT NULL' };
const PAGE_POINTS = 100;

const where = (selection: PointSelection): string =>
  'job' in selection ? `${OF_JOB} AND ${SCOPES['in-job']}` : 'session_id = @sessionId';

/** Jobs and their points. Names are compared without regard to the case of A to Z. */
export class PointStore {
  readonly changes: PointChanges;

  constructor(private readonly database: Database) {
    this.changes = new PointChanges(database);
  }

  /** A job exists once a session or a point has named it. The one that was last worked in comes first. */
  jobNames(): string[] {
    return prepared<[], string>(
      this.database,
      `SELECT name FROM (
           SELECT name, created_unix_ms AS unix_ms FROM jobs
           UNION ALL SELECT job_name, started_unix_ms FROM sessions WHERE job_name IS NOT NULL)
         GROUP BY name COLLATE NOCASE ORDER BY max(unix_ms) DESC`,
    )
      .pluck()
      .all();
  }

  count(selection: PointSelection): number {
    const sql =
      'job' in selection
        ? `SELECT count(*) FROM points WHERE ${OF_JOB} AND replaced = 0`
        : 'SELECT count(*) FROM occupations WHERE session_id = @sessionId';
    return prepared(this.database, sql).pluck().get(selection) as number;
  }

  /** Newest first. A negative limit is none. */
  list(selection: PointSelection, offset = 0, limit = -1): Point[] {
    const points = prepared<[object], PointRow>(
      this.database,
      `${SELECT} WHERE ${where(selection)} ORDER BY points.key DESC LIMIT @limit OFFSET @offset`,
    )
      .all({ ...selection, offset, limit })
      .map(pointOf);
    return this.withReoccupations(points);
  }

  /** Oldest first, from after a bookmark's point. They are read in pages, between which the database may be written. */
  *each(job: string, scope: keyof typeof SCOPES, after = 0): Generator<Point> {
    const page = prepared<[object], PointRow>(
      this.database,
      `${SELECT} WHERE ${OF_JOB} AND ${SCOPES[scope]} AND points.key > @after ORDER BY points.key LIMIT ${PAGE_POINTS}`,
    );
    for (let rows; (rows = page.all({ job, after })).length > 0; after = rows[rows.length - 1].point) {
      yield* this.withReoccupations(rows.map(pointOf));
    }
  }

  /** The job's points that are older than one of its points, newest first. */
  before(job: string, id: string, limit: number): Point[] {
    const page = prepared<[object], PointRow>(
      this.database,
      `${SELECT} WHERE ${OF_JOB} AND ${SCOPES['in-job']} AND points.key < (SELECT key FROM points WHERE id = @id)
       ORDER BY points.key DESC LIMIT @limit`,
    );
    return this.withReoccupations(page.all({ job, id, limit }).map(pointOf));
  }

  /** Whether a session gave the job a point, even one that has gone since. */
  hasAnyFrom(job: string, sessionId: string): boolean {
    const sql = `SELECT 1 FROM occupations CROSS JOIN points ON points.key = point WHERE session_id = @sessionId AND ${OF_JOB}`;
    return prepared(this.database, sql).get({ job, sessionId }) !== undefined;
  }

  get(id: string): Point {
    const row = prepared<[string], PointRow>(this.database, `${SELECT} WHERE points.id = ?`).get(id);
    if (!row) throw new InputError(`The database ${this.database.name} holds no point ${id}.`);
    return this.withReoccupations([pointOf(row)])[0];
  }

  /** In no order, and whether they are in their job or not. */
  getMany(ids: readonly string[]): Point[] {
    const query = prepared<[string], PointRow>(
      this.database,
      `${SELECT} WHERE points.id IN (SELECT value FROM json_each(?))`,
    );
    return this.withReoccupations(query.all(JSON.stringify(ids)).map(pointOf));
  }

  jobOf(id: string): string {
    return prepared(this.database, `SELECT jobs.name FROM ${TABLES} WHERE points.id = ?`).pluck().get(id) as string;
  }

  named(job: string, name: string): Point | undefined {
    const query = prepared<[object], PointRow>(this.database, `${SELECT} WHERE ${IN_JOB} AND points.name = @name`);
    const row = query.get({ job, name });
    return row && this.withReoccupations([pointOf(row)])[0];
  }

  /** The point is on the disk when this returns. One that had its name is kept, marked as replaced. */
  add(job: string, point: NewPoint, unixMs: number): Point {
    return inTransaction(this.database, () => {
      const [id, { name, code, note }] = [randomUUID(), point];
      this.run('INSERT OR IGNORE INTO jobs (id, name, created_unix_ms) VALUES (?, ?, ?)', randomUUID(), job, unixMs);
      const earlier = this.named(job, name);
      if (earlier) {
        this.run('UPDATE points SET replaced = 1 WHERE id = ?', earlier.id);
        this.recordEdit(earlier.id, { unixMs, field: 'replaced', before: false, after: true });
      }
      const key = this.run(
        `INSERT INTO points (id, job, name, code, note, purpose_json, created_unix_ms)
         SELECT @id, key, @name, @code, @note, @purpose, @unixMs FROM jobs WHERE name = @job`,
        { id, job, name, code, note, purpose: point.purpose ? JSON.stringify(point.purpose) : null, unixMs },
      );
      const row = { id: randomUUID(), point: key, ...occupationRow(point.measurement, point) };
      const columns = Object.keys(row);
      this.run(`INSERT INTO occupations (${columns}) VALUES (${columns.map((column) => `@${column}`)})`, row);
      return this.get(id);
    });
  }

  /** Keeps what each field held before. A replaced point that gets another name is in its job again. */
  correct(
    id: string,
    { name, code, note, poleHeightM, antenna }: Label & Mounting,
    unixMs: number,
  ): Change | undefined {
    const before = this.get(id);
    const replaced = before.replaced && (before.deleted ?? name === before.name);
    const fields = { name, code, note, poleHeightM, antenna: antenna ?? null, replaced };
    const differs = (field: keyof typeof FIELD_WORDS): boolean =>
      JSON.stringify(fields[field]) !== JSON.stringify(before[field] ?? null);
    const what = (Object.keys(FIELD_WORDS) as (keyof typeof FIELD_WORDS)[])
      .filter(differs)
      .map((field) => FIELD_WORDS[field]);
    const summary = `Corrected the ${new Intl.ListFormat('en-GB').format(what)} of ${name}`;
    return this.changes.apply(this.jobOf(id), [[id, fields]], () => summary, unixMs);
  }

  /** Makes a re-occupation count towards its target's mark, or not. Its own measurement stays as it is. */
  combine(id: string, combined: boolean): Change | undefined {
    const { name, purpose } = this.get(id);
    if (purpose?.kind !== 'reoccupation') throw new InputError(`Point ${name} is not a re-occupation.`);
    if (combined === (purpose.combined ?? false)) return undefined;
    const summary = combined ? `Combined ${name} with its first occupation` : `Set ${name} apart`;
    return this.changes.apply(this.jobOf(id), [[id, { purpose: { ...purpose, combined } }]], () => summary, Date.now());
  }

  /** Oldest first. */
  edits(id: string): PointEdit[] {
    return prepared<[string], { unix_ms: number; field: keyof PointFields; before_json: string; after_json: string }>(
      this.database,
      `SELECT point_edits.* FROM point_edits JOIN points ON points.key = point WHERE id = ?
         ORDER BY unix_ms, point_edits.key`,
    )
      .all(id)
      .map(({ unix_ms, field, before_json, after_json }) => ({
        unixMs: unix_ms,
        field,
        before: JSON.parse(before_json),
        after: JSON.parse(after_json),
      }));
  }

  /** Every point that leaves the store goes through this, or its mark would lack its re-occupations. */
  private withReoccupations(points: Point[]): Point[] {
    const rows = prepared<[string], PointRow>(
      this.database,
      `${SELECT} WHERE purpose_json ->> '$.combined' AND replaced = 0
           AND purpose_json ->> '$.target.point.id' IN (SELECT value FROM json_each(?)) ORDER BY points.key`,
    ).all(JSON.stringify(points.map(({ id }) => id)));
    const byTarget = Map.groupBy(rows.map(pointOf), ({ purpose }) =>
      purpose?.target.kind === 'point' ? purpose.target.point.id : undefined,
    );
    return points.map((point) =>
      byTarget.has(point.id) ? { ...point, reoccupations: byTarget.get(point.id) } : point,
    );
  }

  private recordEdit(id: string, { unixMs, field, before, after }: PointEdit): void {
    this.run(
      `INSERT INTO point_edits (point, unix_ms, field, before_json, after_json)
       SELECT key, @unixMs, @field, @before, @after FROM points WHERE id = @id`,
      { id, unixMs, field, before: JSON.stringify(before ?? null), after: JSON.stringify(after ?? null) },
    );
  }

  private run(sql: string, ...values: unknown[]): number | bigint {
    return prepared(this.database, sql).run(...values).lastInsertRowid;
  }
}
