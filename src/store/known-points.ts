import { randomUUID } from 'node:crypto';
import { InputError } from '../formats/input-error';
import type { KnownPoint, NewKnownPoint } from '../survey/known-point';
import type { Database } from './database';
import { prepared } from './statements';
import { inTransaction } from './transaction';

type Row = Omit<KnownPoint, 'heightM' | 'deleted'> & { heightM: number | null; deleted: number; job: string };

const SELECT = `SELECT known.id, kind, known.name, code, note, northing_m AS northingM, easting_m AS eastingM,
  height_m AS heightM, known.deleted, jobs.name AS job FROM known_points AS known JOIN jobs ON jobs.key = known.job`;

const PAGE_POINTS = 250;

function knownPointOf({ id, kind, name, code, note, northingM, eastingM, heightM, deleted }: Row): KnownPoint {
  return {
    id,
    kind,
    name,
    code,
    note,
    northingM,
    eastingM,
    ...(heightM !== null && { heightM }),
    deleted: deleted !== 0,
  };
}

/** Control and design points. Their names are apart from those of measured points, so a check may share one. */
export class KnownPointStore {
  constructor(private readonly database: Database) {}

  count(job: string): number {
    const sql = `SELECT count(*) FROM known_points WHERE job = (SELECT key FROM jobs WHERE name = ?) AND deleted = 0`;
    return prepared(this.database, sql).pluck().get(job) as number;
  }

  /** In the order that they were given. A negative limit is none. */
  list(job: string, { deleted = false, afterId = '', limit = -1 } = {}): KnownPoint[] {
    const sql = `${SELECT} WHERE known.job = (SELECT key FROM jobs WHERE name = ?) AND +known.deleted = ?
      AND known.key > coalesce((SELECT key FROM known_points WHERE id = ?), 0) ORDER BY known.key LIMIT ?`;
    return prepared<unknown[], Row>(this.database, sql).all(job, Number(deleted), afterId, limit).map(knownPointOf);
  }

  /** The same, read in pages, between which the database may be written. */
  *each(job: string, { deleted = false } = {}): Generator<KnownPoint> {
    const pageAfter = (afterId?: string): KnownPoint[] => this.list(job, { deleted, afterId, limit: PAGE_POINTS });
    for (let page = pageAfter(); page.length > 0; page = pageAfter(page[page.length - 1].id)) yield* page;
  }

  get(id: string): KnownPoint {
    return knownPointOf(this.row(id));
  }

  named(job: string, name: string): KnownPoint | undefined {
    const row = prepared<[string, string], Row>(
      this.database,
      `${SELECT} WHERE jobs.name = ? AND known.name = ? AND known.deleted = 0`,
    ).get(job, name);
    return row && knownPointOf(row);
  }

  /** All are stored, or none. Points that had their names are kept, marked as deleted. */
  add(job: string, points: readonly NewKnownPoint[], unixMs: number): KnownPoint[] {
    return inTransaction(this.database, () => {
      const key = prepared(this.database, 'SELECT key FROM jobs WHERE name = ?').pluck().get(job);
      if (key === undefined) throw new InputError(`The database has no job named "${job}".`);
      const retire = prepared(
        this.database,
        'UPDATE known_points SET deleted = 1 WHERE job = ? AND name = ? AND deleted = 0',
      );
      const insert = prepared(
        this.database,
        `INSERT INTO known_points (id, job, kind, name, code, note, northing_m, easting_m, height_m, created_unix_ms)
         VALUES (@id, @key, @kind, @name, @code, @note, @northingM, @eastingM, @heightM, @unixMs)`,
      );
      return points.map((point) => {
        const id = randomUUID();
        retire.run(key, point.name);
        insert.run({ ...point, id, key, heightM: point.heightM ?? null, unixMs });
        return { ...point, id, deleted: false };
      });
    });
  }

  /** Deletes or restores all of them, or none. */
  setDeleted(ids: readonly string[], deleted: boolean): void {
    inTransaction(this.database, () => {
      for (const id of ids) {
        const { job, name } = this.row(id);
        if (!deleted && (this.named(job, name)?.id ?? id) !== id) {
          throw new InputError(`The job has another control or design point named ${name}. Delete that one first.`);
        }
        prepared(this.database, 'UPDATE known_points SET deleted = ? WHERE id = ?').run(Number(deleted), id);
      }
    });
  }

  private row(id: string): Row {
    const row = prepared<[string], Row>(this.database, `${SELECT} WHERE known.id = ?`).get(id);
    if (!row) throw new InputError(`The database ${this.database.name} holds no control or design point ${id}.`);
    return row;
  }
}
