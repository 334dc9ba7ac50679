import Sqlite from 'better-sqlite3';
import { existsSync, mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../formats/input-error';
import { MIGRATIONS } from './migrations';
import { keepRevisions } from './revisions';

export type Database = Sqlite.Database;

/** "Trig" in ASCII, in the header of every database of ours. */
export const APPLICATION_ID = 0x54726967;

/** Reading every page of a larger file would hold up each start, so it is read through only before a migration. */
const ALWAYS_CHECKED_BYTES = 256 * 2 ** 20;

export interface OpenOptions {
  /** Refuse a missing file instead of creating it. */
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
    if (mustExist && !file) throw new InputError(`The database ${path} does not exist.`);
    if (mustExist && file?.size === 0) throw new InputError(`${path} is empty: it is not a Trigpoint database.`);
    if (!file?.size) mkdirSync(dirname(path), { recursive: true });
    else if (!isChecked) inspect(path, file.size, migrations.length);

    database = new Sqlite(resolve(path));
    database.pragma('synchronous = FULL');
    database.pragma('fullfsync = ON');
    migrate(database, migrations);
    database.pragma('journal_mode = WAL');
    database.pragma('foreign_keys = ON');
    keepRevisions(database);
    return database;
  } catch (error) {
    database?.close();
    throw explainDatabaseError(error, path);
  }
}

const versionOf = (database: Database): number => database.pragma('user_version', { simple: true }) as number;

function inspect(path: string, sizeBytes: number, currentVersion: number): void {
  // Closing a writable connection would fold a left-over log into the file; a read-only one would leave a new log behind.
  const database = new Sqlite(resolve(path), { readonly: existsSync(`${path}-wal`) });
  try {
    if (database.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
      // A creation that was cut off has just been rolled back to nothing.
      if (statSync(path).size === 0) return;
      throw new InputError(`${path} is not a Trigpoint database. It was not changed; choose another file.`);
    }
    const version = versionOf(database);
    if (version > currentVersion) {
      throw new InputError(
        `${path} was written by a newer release of Trigpoint. It was not changed; update to open it.`,
      );
    }
    database.prepare('SELECT count(*) FROM sqlite_schema').get();
    const check = sizeBytes <= ALWAYS_CHECKED_BYTES || version < currentVersion;
    if (check && database.pragma('quick_check(1)', { simple: true }) !== 'ok') throw damaged(path);
  } finally {
    database.close();
  }
}

function migrate(database: Database, migrations: readonly string[]): void {
  const version = versionOf(database);
  if (version === migrations.length) return;
  if (version > 0) backUp(database, `${database.name}.v${version}.backup`);
  // SQLite's procedure for rebuilding a table: keys are off during the change, and checked before it is committed.
  database.pragma('foreign_keys = OFF');
  database
    .transaction(() => {
      // Read again under the lock, since another process may have got here first.
      for (const sql of migrations.slice(versionOf(database))) database.exec(sql);
      if (database.prepare('PRAGMA foreign_key_check').get()) throw damaged(database.name);
      database.pragma(`application_id = ${APPLICATION_ID}`);
      database.pragma(`user_version = ${migrations.length}`);
    })
    .immediate();
}

function backUp(database: Database, path: string): void {
  const partial = `${path}.partial`;
  rmSync(partial, { force: true });
  database.prepare('VACUUM INTO ?').run(partial);
  renameSync(partial, path);
}

const damaged = (path: string): InputError =>
  new InputError(`The database ${path} is damaged. Keep a copy of it, then restore a backup or choose another file.`);

/** Turns a failure of the disk or the file into an `InputError` with its remedy. Anything else is given back as it is. */
export function explainDatabaseError(error: unknown, path: string): unknown {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  const is = (...prefixes: string[]): boolean => prefixes.some((prefix) => code.startsWith(prefix));
  if (is('SQLITE_CORRUPT')) return damaged(path);
  if (is('SQLITE_NOTADB')) {
    return new InputError(`${path} is not a Trigpoint database. It was not changed; choose another file.`);
  }
  if (is('SQLITE_FULL', 'ENOSPC')) {
    return new InputError(`The disk that holds ${path} is full. What was stored is safe; free some space to go on.`);
  }
  if (is('SQLITE_BUSY', 'SQLITE_LOCKED')) {
    return new InputError(`Another program has locked the database ${path}. Close that program and try again.`);
  }
  if (is('SQLITE_READONLY', 'SQLITE_CANTOPEN', 'SQLITE_PERM', 'EACCES', 'EPERM', 'EROFS', 'ENOTDIR', 'EEXIST')) {
    return new InputError(
      `The database ${path} cannot be written. Check that it is in a folder that you may write to.`,
    );
  }
  if (is('SQLITE_IOERR')) {
    return new InputError(
      `The disk that holds ${path} failed to read or write. Check that it is attached and not full.`,
    );
  }
  return error;
}
