import type { Statement } from 'better-sqlite3';
import type { Database } from './database';

const STATEMENTS = new WeakMap<Database, Map<string, Statement>>();

/** Compiles a statement once for each connection. `pluck` and `raw` stay set, so one text has to be used in one way. */
export function prepared<Parameters extends unknown[] = unknown[], Row = unknown>(
  database: Database,
  sql: string,
): Statement<Parameters, Row> {
  let statements = STATEMENTS.get(database);
  if (!statements) STATEMENTS.set(database, (statements = new Map()));
  let statement = statements.get(sql);
  if (!statement) statements.set(sql, (statement = database.prepare(sql)));
  return statement as unknown as Statement<Parameters, Row>;
}
