import type { Database } from './database';

export interface Reference {
  readonly parent: string;
  /** This table's columns, and the parent's that they match. */
  readonly from: readonly string[];
  readonly to: readonly string[];
}

/** A table as SQLite describes it, so that code which handles every table cannot fall behind the schema. */
export interface Table {
  readonly name: string;
  readonly columns: readonly string[];
  readonly primaryKey: readonly string[];
  readonly references: readonly Reference[];
}

/** By our convention `key` numbers a row within one database, and `id` is a UUID that names it in any. */
export const hasKey = (table: Table): boolean => table.columns.includes('key');
export const hasId = (table: Table): boolean => table.columns.includes('id');

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;
export const listOf = (names: readonly string[]): string => names.map(quoted).join(', ');

function describe(database: Database, name: string): Table {
  const pluck = (sql: string): string[] => database.prepare<[string], string>(sql).pluck().all(name);
  const references = database
    .prepare<[string], Record<keyof Reference, string>>(
      `SELECT "table" AS parent, json_group_array("from" ORDER BY seq) AS "from", json_group_array("to" ORDER BY seq) AS "to"
       FROM pragma_foreign_key_list(?, 'main') GROUP BY id`,
    )
    .all(name);
  return {
    name,
    columns: pluck("SELECT name FROM pragma_table_info(?, 'main')"),
    primaryKey: pluck("SELECT name FROM pragma_table_info(?, 'main') WHERE pk > 0 ORDER BY pk"),
    references: references.map(({ parent, from, to }) => ({ parent, from: JSON.parse(from), to: JSON.parse(to) })),
  };
}

/** Each comes after the tables that it refers to. */
export function tablesOf(database: Database): Table[] {
  const names = database
    .prepare<[], string>("SELECT name FROM main.sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*'")
    .pluck()
    .all();
  const [ordered, seen] = [[] as Table[], new Set<string>()];
  const visit = (name: string): void => {
    if (seen.has(name)) return;
    seen.add(name);
    const table = describe(database, name);
    for (const { parent } of table.references) visit(parent);
    ordered.push(table);
  };
  names.forEach(visit);
  return ordered;
}
