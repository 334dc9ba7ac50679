import Sqlite from 'better-sqlite3';
import { mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../formats/input-error';
import { damaged, explainDatabaseError } from './database-faults';
import { APPLICATION_ID, inspect, refuseOrphanLog, refuseReadOnly, versionOf } from './inspection';
import { MIGRATIONS } from './migrations';
import { keepRevisions } from './revisions';

export { APPLICATION_ID, explainDatabaseError };

export type Database = Sqlite.Database;

export interface OpenOptions {
  /** Refuse a missing file instead of creating it. Such a caller may only want to read, so a read-only one will do. */
  readonly mustExist?: boolean;
  /** Another connection of this process has it open, and has looked it over. */
  readonly isChecked?: boolean;
  readonly migrations?: readonly string[];
}

/**
 * Opens a database, creating or migrating it as needed. Every commit is on the disk when it returns. A file that is
 * not ours, is damaged or is from a newer release is left unchanged and refused with an `InputError`.
 */
export function openDatabase(
  path: string,
  { mustExist, isChecked, migrations = MIGRATIONS }: OpenOptions = {},
): Database {
  if (path.trim() === '') throw new InputError('The name of the database file is empty.');
  let database: Database | undefined;
  try {
    const file = statSync(path, { throwIfNoEntry: false });
    if (file?.isDirectory()) throw new InputError(`${path} is a folder, not a database file.`);
    if (file?.isFile() === false) throw new InputError(`${path} is a device or a pipe, not a database file.`);
    refuseOrphanLog(path);
    if (!mustExist) refuseReadOnly(path);
    if (mustExist && !file) throw new InputError(`The database ${path} does not exist.`);
    if (mustExist && file?.size === 0) throw new InputError(`${path} is empty: it is not a Trigpoint database.`);
    if (!file?.size) mkdirSync(dirname(path), { recursive: true });
    else if (!isChecked) inspect(path, migrations);

    database = new Sqlite(resolve(path));
    database.pragma('synchronous = FULL');
    database.pragma('fullfsync = ON');
    migrate(database, path, migrations);
    database.pragma('journal_mode = WAL');
    database.pragma('foreign_keys = ON');
    keepRevisions(database);
    return database;
  } catch (error) {
    database?.close();
    throw explainDatabaseError(error, path);
  }
}

function migrate(database: Database, path: string, migrations: readonly string[]): void {
  const version = versionOf(database);
  if (version === migrations.length) return;
  try {
    if (version > 0) backUp(database, `${database.name}.v${version}.backup`);
    // SQLite's procedure for rebuilding a table: keys are off during the change, and checked before it is committed.
    database.pragma('foreign_keys = OFF');
    database
      .transaction(() => {
        // Read again under the lock, since another process may have got here first.
        for (const sql of migrations.slice(versionOf(database))) database.exec(sql);
        if (database.prepare('PRAGMA foreign_key_check').get()) throw damaged(path);
        database.pragma(`application_id = ${APPLICATION_ID}`);
        database.pragma(`user_version = ${migrations.length}`);
      })
      .immediate();
  } catch (cause) {
    if (version === 0) throw cause;
    const error = explainDatabaseError(cause, path) as Error;
    const why = error instanceof InputError ? error.message : `Please report this: ${error.message}.`;
    const outcome = 'could not be backed up and converted for this release, and the release before still opens it';
    throw new InputError(`${path} ${outcome}. ${why}`, { cause });
  }
}

function backUp(database: Database, path: string): void {
  const partial = `${path}.${process.pid}.partial`;
  try {
    rmSync(partial, { force: true });
    database.prepare('VACUUM INTO ?').run(partial);
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}
