// Two copies of a job can be merged only if each knows what it has changed. Triggers note every update of a row that
// has an `id`, so no store has to remember to. They belong to the connection, and so follow the schema as it grows.
import type { Database } from './database';
import { hasId, quoted, tablesOf, type Table } from './tables';

/** A session only grows, on one computer, and its summary changes many times a second. */
const isRevised = (table: Table): boolean => hasId(table) && table.name !== 'sessions';

const triggerOf = (table: Table, column: string): string => quoted(`revise ${table.name}.${column}`);

function revisedColumns(database: Database): [Table, string][] {
  const tables = tablesOf(database);
  if (!tables.some(({ name }) => name === 'revisions')) return [];
  return tables.filter(isRevised).flatMap((table) => table.columns.map((column): [Table, string] => [table, column]));
}

export function keepRevisions(database: Database): void {
  for (const [table, name] of revisedColumns(database)) {
    const column = quoted(name);
    // A revision is later than those that it builds on, even if they came from a computer whose clock is ahead.
    database.exec(`
      CREATE TEMP TRIGGER IF NOT EXISTS ${triggerOf(table, name)} AFTER UPDATE OF ${column} ON main.${quoted(table.name)}
      WHEN OLD.${column} IS NOT NEW.${column} COLLATE BINARY BEGIN
        INSERT INTO revisions
        SELECT NEW.id, '${name}', max(CAST(unixepoch('subsec') * 1000 AS INTEGER), coalesce(max(unix_ms) + 1, 0)),
          random() >> 32, OLD.${column}, NEW.${column}
        FROM revisions WHERE row_id = NEW.id AND column_name = '${name}';
      END`);
  }
}

/** For changes that were made in another database, and bring their own revisions. Call it inside a transaction. */
export function withoutRevisions(database: Database, work: () => void): void {
  for (const [table, column] of revisedColumns(database)) database.exec(`DROP TRIGGER ${triggerOf(table, column)}`);
  work();
  keepRevisions(database);
}
