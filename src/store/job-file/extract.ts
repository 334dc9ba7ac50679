import { openDatabase, type Database } from '../database';
import { hasId, listOf, quoted, tablesOf, type Table } from '../tables';

/** What stays on its computer. Every other table has to be reached from a job: a test holds that. */
export const LOCAL_TABLES: readonly string[] = ['preferences', 'connections', 'caster_passwords'];

/** The tables under `root` by their references, `root` included. */
function familyOf(tables: readonly Table[], root: string): Set<string> {
  const family = new Set([root]);
  for (const { name, references } of tables) if (references.some(({ parent }) => family.has(parent))) family.add(name);
  return family;
}

const copied = (columns: readonly string[], table: string): string =>
  `(SELECT ${listOf(columns)} FROM job_file.${quoted(table)})`;

/**
 * Which rows of each table belong to the job `@job`, in an order in which each condition needs only what is copied
 * already: the job and all that refers to it; its sessions and all that refers to those; then what any of that uses.
 */
export function selections(tables: readonly Table[]): Map<string, string> {
  const conditions = new Map<string, string>();
  const under = (table: Table, family: ReadonlySet<string>): string[] =>
    table.references
      .filter(({ parent }) => family.has(parent) && parent !== table.name)
      .map(({ parent, from, to }) => `(${listOf(from)}) IN ${copied(to, parent)}`);
  const usedByCopied = (table: string): string[] =>
    tables
      .filter(({ name }) => conditions.has(name))
      .flatMap(({ name, references }) =>
        references
          .filter(({ parent }) => parent === table)
          .map(({ from, to }) => `(${listOf(to)}) IN ${copied(from, name)}`),
      );
  const select = (name: string, any: readonly string[]): void => {
    if (any.length > 0 && !conditions.has(name) && !LOCAL_TABLES.includes(name)) conditions.set(name, any.join(' OR '));
  };

  select('jobs', ['name = @job']);
  const ofJobs = familyOf(tables, 'jobs');
  for (const table of tables) select(table.name, under(table, ofJobs));
  select('sessions', ['job_name = @job COLLATE NOCASE', ...usedByCopied('sessions')]);
  const ofSessions = familyOf(tables, 'sessions');
  for (const table of tables) select(table.name, under(table, ofSessions));
  for (const { name } of tables.toReversed()) select(name, usedByCopied(name));

  // These two are named inside values, where no foreign key shows it. A grid of an earlier setting is history too.
  const settings =
    'SELECT settings_json AS json FROM job_file.jobs UNION ALL SELECT before_json || after_json FROM job_file.job_edits';
  select('grid_files', [`EXISTS (SELECT 1 FROM (${settings}) WHERE instr(json, sha256))`]);
  const revised = tables.filter((table) => hasId(table) && conditions.has(table.name));
  select(
    'revisions',
    revised.map(({ name }) => `row_id IN ${copied(['id'], name)}`),
  );
  return conditions;
}

/** Writes a new database at `path` that holds one job as it is at this instant, and nothing else. */
export function extractJob(database: Database, job: string, path: string): void {
  openDatabase(path).close();
  database.prepare('ATTACH ? AS job_file').run(path);
  try {
    database.pragma('job_file.journal_mode = MEMORY');
    database.pragma('job_file.synchronous = OFF');
    database.transaction(() => {
      database.pragma('defer_foreign_keys = ON');
      for (const [name, condition] of selections(tablesOf(database))) {
        const table = quoted(name);
        database.prepare(`INSERT INTO job_file.${table} SELECT * FROM main.${table} WHERE ${condition}`).run({ job });
      }
    })();
  } finally {
    database.exec('DETACH job_file');
  }
}
