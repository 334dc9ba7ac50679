import Sqlite from 'better-sqlite3';
import type { Database } from '../database';
import { hasKey, listOf, quoted, type Table } from '../tables';
import type { Row } from './cells';

/** The rows of one table, whatever its columns. `key` is left to the database. */
export class RowWriter {
  readonly columns: readonly string[];
  private readonly statements = new Map<string, Sqlite.Statement<unknown[], Row>>();

  constructor(
    private readonly database: Database,
    readonly table: Table,
  ) {
    this.columns = table.columns.filter((column) => column !== 'key');
  }

  /** The rows that match `row` in these columns, oldest first. */
  matching(row: Row, columns: readonly string[]): Row[] {
    const where = columns.map((column) => `${quoted(column)} IS ?`).join(' AND ');
    const order = hasKey(this.table) ? 'ORDER BY key' : '';
    return this.prepared(`SELECT * FROM ${quoted(this.table.name)} WHERE ${where} ${order}`).all(
      columns.map((column) => row[column]),
    );
  }

  /** Gives the new row's key, or nothing if its primary key is there already. */
  insert(row: Row): number | undefined {
    const { columns, table } = this;
    const unlessThere = hasKey(table) ? '' : `ON CONFLICT (${listOf(table.primaryKey)}) DO NOTHING`;
    const sql = `INSERT INTO ${quoted(table.name)} (${listOf(columns)}) VALUES (${columns.map(() => '?')}) ${unlessThere}`;
    const { changes, lastInsertRowid } = this.prepared(sql).run(columns.map((column) => row[column]));
    return changes > 0 ? Number(lastInsertRowid) : undefined;
  }

  update(id: Row[string], values: Row): void {
    const assignments = Object.keys(values).map((column) => `${quoted(column)} = ?`);
    this.prepared(`UPDATE ${quoted(this.table.name)} SET ${assignments} WHERE id = ?`).run(
      ...Object.values(values),
      id,
    );
  }

  private prepared(sql: string): Sqlite.Statement<unknown[], Row> {
    const statement = this.statements.get(sql) ?? this.database.prepare<unknown[], Row>(sql);
    this.statements.set(sql, statement);
    return statement;
  }
}

/** False if the write would give two rows one name. */
export function isNameFree(write: () => unknown): boolean {
  try {
    write();
    return true;
  } catch (error) {
    if (error instanceof Sqlite.SqliteError && error.code === 'SQLITE_CONSTRAINT_UNIQUE') return false;
    throw error;
  }
}
