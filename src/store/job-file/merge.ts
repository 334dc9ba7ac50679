import { randomUUID } from 'node:crypto';
import type { Database } from '../database';
import { PointStore } from '../points';
import { withoutRevisions } from '../revisions';
import { hasId, hasKey, quoted, tablesOf, type Table } from '../tables';
import { inTransaction } from '../transaction';
import { CellJudge, sameValue, type Row, type Value } from './cells';
import { LOCAL_TABLES } from './extract';
import { isNameFree, RowWriter } from './row-writer';

export interface MergeReport {
  /** Its name in this database. */
  readonly job: string;
  /** How many rows are new, and how many changed, by table. */
  readonly added: Readonly<Record<string, number>>;
  readonly changed: Readonly<Record<string, number>>;
  /** A sentence for each thing that the two copies did not agree on. */
  readonly notes: readonly string[];
}

const COLUMN_WORDS: Readonly<Record<string, string | undefined>> = {
  pole_height_m: 'pole height',
  antenna_json: 'antenna',
  purpose_json: 'combination',
  reprocessed_json: 'reprocessed position',
  coordinates: 'coordinate system, heights or site calibration',
};

/** `name`, then `name (2)` and so on, until `accepts` takes one. */
function firstAccepted(name: string, accepts: (candidate: string) => boolean): string {
  for (let number = 1; ; number++) {
    const candidate = number === 1 ? name : `${name} (${number})`;
    if (accepts(candidate)) return candidate;
  }
}

const hasMore = (session: Row, than: Row): boolean =>
  ['last_unix_ms', 'raw_bytes', 'epochs'].some((column) => Number(session[column]) > Number(than[column])) ||
  (session.outcome !== null && than.outcome === null);

/** Follows the schema: a row is known by its `id`, else by its primary key, else by all that it holds. */
class Merge {
  private job = '';
  private readonly added: Record<string, number> = {};
  private readonly changed: Record<string, number> = {};
  private readonly notes: string[] = [];
  private readonly tables: ReadonlyMap<string, Table>;
  /** For each table, the key here of each row of the file. */
  private readonly keys = new Map<string, Map<Value, Value>>();
  private readonly judge: CellJudge;
  /** Rows whose name was taken when their turn came. It may be free by the end. */
  private unnamed: { readonly rows: RowWriter; readonly id: Value; readonly name: string }[] = [];
  /** Changes that are this merge's own, and so get revisions. */
  private readonly blends: (() => void)[] = [];

  constructor(
    private readonly database: Database,
    private readonly incoming: Database,
  ) {
    this.tables = new Map(tablesOf(database).map((table) => [table.name, table]));
    this.judge = new CellJudge(database, incoming);
  }

  run(unixMs: number): MergeReport {
    const rank = ({ name }: Table): number => (name === 'jobs' ? -1 : name === 'revisions' ? 1 : 0);
    const tables = [...this.tables.values()].filter(({ name }) => !LOCAL_TABLES.includes(name));
    this.database.pragma('defer_foreign_keys = ON');
    withoutRevisions(this.database, () => {
      for (const table of tables.toSorted((a, b) => rank(a) - rank(b))) this.mergeTable(table);
      this.unnamed = this.unnamed.filter(({ rows, id, name }) => !isNameFree(() => rows.update(id, { name })));
    });
    for (const blend of this.blends) blend();
    for (const { rows, id, name } of this.unnamed) this.rename(rows, id, name, unixMs);
    return { job: this.job, added: this.added, changed: this.changed, notes: this.notes };
  }

  private mergeTable(table: Table): void {
    const rows = new RowWriter(this.database, table);
    const keys = new Map<Value, Value>();
    this.keys.set(table.name, keys);
    const links = rows.columns.flatMap((column) => {
      const owner = this.keyOwner(table, column);
      return owner === undefined ? [] : [{ column, owner }];
    });
    const taken = new Set<Value>();
    const all = `SELECT * FROM ${quoted(table.name)} ${hasKey(table) ? 'ORDER BY key' : ''}`;
    for (const row of this.incoming.prepare<[], Row>(all).iterate()) {
      for (const { column, owner } of links) row[column] = this.keys.get(owner)?.get(row[column]) ?? null;
      const identity = hasId(table) ? ['id'] : hasKey(table) ? rows.columns : undefined;
      const local = identity && rows.matching(row, identity).find(({ key }) => !taken.has(key));
      if (table.name === 'jobs') row.name = this.nameJob(row, local);
      if (table.name === 'sessions') row.job_name = local?.job_name ?? this.job;
      if (local && hasId(table)) this.mergeRow(rows, local, row);
      const key = local ? local.key : this.addRow(rows, row);
      if (!hasKey(table) || key === undefined) continue;
      keys.set(row.key, key);
      taken.add(key);
    }
  }

  /** The table whose `key` a column holds, if it holds one. */
  private keyOwner(table: Table, column: string): string | undefined {
    const reference = table.references.find(({ from }) => from.includes(column));
    const parent = reference && this.tables.get(reference.parent);
    if (!reference || !parent) return undefined;
    const target = reference.to[reference.from.indexOf(column)];
    return target === 'key' ? parent.name : this.keyOwner(parent, target);
  }

  /** A job's name is each database's own affair. */
  private nameJob(row: Row, local: Row | undefined): string {
    if (local) return (this.job = String(local.name));
    const used = new PointStore(this.database).jobNames().map((name) => name.toLowerCase());
    this.job = firstAccepted(String(row.name), (name) => !used.includes(name.toLowerCase()));
    if (this.job !== row.name) this.notes.push(`Another job is named "${row.name}", so this one is "${this.job}".`);
    return this.job;
  }

  private addRow(rows: RowWriter, row: Row): number | undefined {
    let key: number | undefined;
    this.writeNamed(rows, row, (name) => (key = rows.insert({ ...row, ...name })));
    if (key !== undefined) this.added[rows.table.name] = (this.added[rows.table.name] ?? 0) + 1;
    return key;
  }

  private mergeRow(rows: RowWriter, local: Row, incoming: Row): void {
    const table = rows.table.name;
    const values: Row = {};
    let isBlended = false;
    for (const column of rows.columns.filter((each) => !sameValue(local[each], incoming[each]))) {
      const { value, contested, isBlend } =
        table === 'sessions'
          ? { value: (hasMore(incoming, local) ? incoming : local)[column], contested: [] }
          : this.judge.judge(table, column, local, incoming);
      for (const what of contested) {
        this.notes.push(
          `Both copies changed the ${COLUMN_WORDS[what] ?? what} of ${this.labelOf(rows.table, local)}. The later change stands, and the history has both.`,
        );
      }
      if (sameValue(value, local[column])) continue;
      if (isBlend) this.blends.push(() => rows.update(local.id, { [column]: value }));
      else values[column] = value;
      isBlended ||= isBlend === true;
    }
    const hasValues = Object.keys(values).length > 0;
    if (hasValues)
      this.writeNamed(rows, { ...local, ...values }, (name) => rows.update(local.id, { ...values, ...name }));
    if (hasValues || isBlended) this.changed[table] = (this.changed[table] ?? 0) + 1;
  }

  private writeNamed(rows: RowWriter, row: Row, write: (name?: { name: string }) => unknown): void {
    if (!hasId(rows.table) || typeof row.name !== 'string') return void write();
    if (isNameFree(() => write())) return;
    write({ name: randomUUID() });
    this.unnamed.push({ rows, id: row.id, name: row.name });
  }

  private rename(rows: RowWriter, id: Value, wanted: string, unixMs: number): void {
    const name = firstAccepted(wanted, (candidate) => isNameFree(() => rows.update(id, { name: candidate })));
    this.notes.push(`Each copy has its own ${wanted}. Both are kept, and the one from the file is now ${name}.`);
    if (rows.table.name !== 'points') return;
    this.database
      .prepare(
        `INSERT INTO point_edits (point, unix_ms, field, before_json, after_json)
         SELECT key, ?, 'name', ?, ? FROM points WHERE id = ?`,
      )
      .run(unixMs, JSON.stringify(wanted), JSON.stringify(name), id);
  }

  /** A row's name, or that of the row that it belongs to. */
  private labelOf(table: Table, row: Row): string {
    if (typeof row.name === 'string') return row.name;
    const reference = table.references.find(({ to, from }) => to[0] === 'key' && row[from[0]] !== null);
    const parent = reference && this.tables.get(reference.parent);
    if (!reference || !parent) return `a row of ${table.name}`;
    const [owner] = new RowWriter(this.database, parent).matching({ key: row[reference.from[0]] }, ['key']);
    return this.labelOf(parent, owner);
  }
}

/** Adds the one job of `incoming` to the database, or merges it with the copy that is there. */
export const mergeJob = (database: Database, incoming: Database, unixMs: number): MergeReport =>
  inTransaction(database, () => new Merge(database, incoming).run(unixMs));
