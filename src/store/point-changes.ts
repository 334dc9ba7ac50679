import Sqlite from 'better-sqlite3';
import { randomUUID } from 'node:crypto';
import { InputError } from '../formats/input-error';
import type { Antenna, Label, Reprocessed } from '../survey/point';
import type { Purpose } from '../survey/purpose';
import type { Database } from './database';
import { prepared } from './statements';
import { inTransaction } from './transaction';

/** All of a point that can change. `null` is none. These names are stored. */
export interface PointFields extends Label {
  readonly poleHeightM: number;
  readonly antenna: Antenna | null;
  readonly reprocessed: Reprocessed | null;
  readonly purpose: Purpose | null;
  readonly replaced: boolean;
  readonly deleted: boolean;
}
type Field = keyof PointFields;

/** One action of the user's, on any number of points. */
export interface Change {
  readonly id: string;
  readonly unixMs: number;
  readonly summary: string;
  /** The change that this one took back. */
  readonly undoes?: string;
  readonly isUndone: boolean;
}

export type PointUpdate = readonly [pointId: string, fields: Partial<PointFields>];

const PLACES: Record<Field, readonly [table: 'points' | 'occupations', column: string, kind?: 'flag' | 'json']> = {
  name: ['points', 'name'],
  code: ['points', 'code'],
  note: ['points', 'note'],
  purpose: ['points', 'purpose_json', 'json'],
  replaced: ['points', 'replaced', 'flag'],
  deleted: ['points', 'deleted', 'flag'],
  poleHeightM: ['occupations', 'pole_height_m'],
  antenna: ['occupations', 'antenna_json', 'json'],
  reprocessed: ['occupations', 'reprocessed_json', 'json'],
};
const FIELDS = Object.keys(PLACES) as Field[];

type Stored = Record<Field, string | number | null> & { readonly key: number };

function toStored(field: Field, value: unknown): Stored[Field] {
  const kind = PLACES[field][2];
  if (kind === 'json') return value === null ? null : JSON.stringify(value);
  return kind === 'flag' ? Number(value) : (value as string | number);
}

function toJson(field: Field, stored: Stored[Field]): string {
  const kind = PLACES[field][2];
  return kind === 'json' ? String(stored) : JSON.stringify(kind === 'flag' ? stored !== 0 : stored);
}

/** Changes points so that each field's earlier value is kept, and the whole action can be taken back. */
export class PointChanges {
  constructor(private readonly database: Database) {}

  /** All of it or none. `summarise` is told how many points differed; if none did, there is no change to return. */
  apply(
    job: string,
    updates: Iterable<PointUpdate>,
    summarise: (points: number) => string,
    unixMs: number,
    undoes?: string,
  ): Change | undefined {
    return inTransaction(this.database, () => {
      const differing = [...updates].flatMap(([pointId, fields]) => {
        const before = this.stored(job, pointId);
        const changed = FIELDS.filter((field) => field in fields && toStored(field, fields[field]) !== before[field]);
        return changed.length > 0 ? [{ before, fields, changed }] : [];
      });
      if (differing.length === 0) return undefined;

      const change = { id: randomUUID(), unixMs, summary: summarise(differing.length), undoes, isUndone: false };
      const { lastInsertRowid: key } = prepared(
        this.database,
        'INSERT INTO changes (id, job, unix_ms, summary, undoes) SELECT ?, key, ?, ?, ? FROM jobs WHERE name = ?',
      ).run(change.id, unixMs, change.summary, undoes ?? null, job);
      const record = prepared(
        this.database,
        'INSERT INTO point_edits (point, unix_ms, field, before_json, after_json, change) VALUES (?, ?, ?, ?, ?, ?)',
      );
      for (const { before, fields, changed } of differing) {
        const after = { ...before };
        for (const field of changed) {
          after[field] = toStored(field, fields[field]);
          record.run(before.key, unixMs, field, toJson(field, before[field]), toJson(field, after[field]), key);
        }
        this.write(after, changed);
      }
      return change;
    });
  }

  /** Puts back what a change replaced, as a new change. It is refused if any of that has been changed again. */
  undo(id: string, unixMs: number): Change | undefined {
    return inTransaction(this.database, () => {
      const job = prepared(this.database, 'SELECT name FROM changes JOIN jobs ON jobs.key = job WHERE changes.id = ?')
        .pluck()
        .get(id);
      const changes = typeof job === 'string' ? this.list(job) : [];
      const change = changes.find((each) => each.id === id);
      if (typeof job !== 'string' || !change) throw new InputError(`The database holds no change ${id}.`);
      if (change.isUndone) throw new InputError('That change is undone already.');

      const edits = prepared(
        this.database,
        `SELECT points.id, field, before_json, after_json FROM point_edits JOIN points ON points.key = point
         WHERE change = (SELECT key FROM changes WHERE id = ?) ORDER BY point_edits.key DESC`,
      );
      const updates = new Map<string, Partial<PointFields>>();
      for (const [pointId, field, before, after] of edits.raw().all(id) as [string, Field, string, string][]) {
        const present = this.stored(job, pointId);
        if (![before, after].includes(toJson(field, present[field]))) {
          throw new InputError(`${present.name} has been changed again since. Undo the later change first.`);
        }
        updates.set(pointId, { ...updates.get(pointId), [field]: JSON.parse(before) });
      }
      const undone = this.apply(job, updates, () => undoSummary(change, changes), unixMs, id);
      if (!undone) throw new InputError('There is nothing to undo: the points have their earlier values already.');
      return undone;
    });
  }

  /** How many points it changed, counted no further than `most`. */
  sizeOf(id: string, most = -1): number {
    const sql = `SELECT count(*) FROM (
      SELECT DISTINCT point FROM point_edits WHERE change = (SELECT key FROM changes WHERE id = ?) LIMIT ?)`;
    return prepared(this.database, sql).pluck().get(id, most) as number;
  }

  /** Newest first. */
  list(job: string): Change[] {
    const rows = prepared(
      this.database,
      `SELECT changes.id, unix_ms, summary, undoes FROM changes JOIN jobs ON jobs.key = job
       WHERE name = ? ORDER BY changes.key DESC`,
    );
    // An undoing is always stored after what it undoes, and counts unless it was undone in its turn.
    const undone = new Set<string | null>();
    const changes = (rows.raw().all(job) as [string, number, string, string | null][]).map(
      ([id, unixMs, summary, undoes]) => {
        const isUndone = undone.has(id);
        if (!isUndone) undone.add(undoes);
        return { id, unixMs, summary, isUndone, ...(undoes !== null && { undoes }) };
      },
    );
    return changes.sort((a, b) => b.unixMs - a.unixMs);
  }

  private stored(job: string, pointId: string): Stored {
    const stored = prepared(this.database, READ).get(pointId, job) as Stored | undefined;
    if (!stored) throw new InputError(`The job "${job}" has no point ${pointId}.`);
    return stored;
  }

  private write(point: Stored, changed: readonly Field[]): void {
    try {
      for (const [table, fields] of Map.groupBy(changed, (field) => PLACES[field][0])) {
        const assignments = fields.map((field) => `${PLACES[field][1]} = @${field}`);
        prepared(
          this.database,
          `UPDATE ${table} SET ${assignments} WHERE ${table === 'points' ? 'key' : 'point'} = @key`,
        ).run(point);
      }
    } catch (error) {
      if (!(error instanceof Sqlite.SqliteError && error.code === 'SQLITE_CONSTRAINT_UNIQUE')) throw error;
      const remedy = changed.includes('name') ? 'Choose another name' : 'Rename one of the two first';
      throw new InputError(`The job already has a point named ${point.name}. ${remedy}.`);
    }
  }
}

const READ = `SELECT points.key, ${FIELDS.map((field) => `${PLACES[field][0]}.${PLACES[field][1]} AS ${field}`)}
  FROM points JOIN occupations ON occupations.point = points.key JOIN jobs ON jobs.key = points.job
  WHERE points.id = ? AND jobs.name = ?`;

function undoSummary(change: Change, changes: readonly Change[]): string {
  let [original, isUndoing] = [change, true];
  for (let earlier; (earlier = changes.find(({ id }) => id === original.undoes)); original = earlier) {
    isUndoing = !isUndoing;
  }
  return `${isUndoing ? 'Undone' : 'Redone'}: ${original.summary}`;
}
