// What a file has to pass before anything is written to it.
import Sqlite from 'better-sqlite3';
import { accessSync, closeSync, constants, existsSync, openSync, readSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../formats/input-error';
import { damaged, notOurs } from './database-faults';

/** "Trig" in ASCII, in the header of every database of ours. */
export const APPLICATION_ID = 0x54726967;
const APPLICATION_ID_AT = 68;

/** Before a migration any file is checked in full. At other starts that would hold up a large one. */
const CHECKS = [
  { upToBytes: 16 * 2 ** 20, pragma: 'integrity_check' },
  { upToBytes: 256 * 2 ** 20, pragma: 'quick_check' },
] as const;

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

export const versionOf = (database: Sqlite.Database): number =>
  database.pragma('user_version', { simple: true }) as number;

/** Gives what `look` sees in an empty database that these migrations have made. */
export function inModel<Result>(migrations: readonly string[], look: (model: Sqlite.Database) => Result): Result {
  const model = new Sqlite(':memory:');
  try {
    for (const sql of migrations) model.exec(sql);
    return look(model);
  } finally {
    model.close();
  }
}

/** As `[table, column]`. */
export const columnsOf = (database: Sqlite.Database): [string, string][] =>
  database
    .prepare<[], [string, string]>(
      "SELECT t.name, c.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'",
    )
    .raw()
    .all();

/** SQLite would delete the log of a database that is missing or empty, and it may hold a day's work. */
export function refuseOrphanLog(path: string): void {
  if (sizeOf(`${path}-wal`) === 0 || sizeOf(path) > 0) return;
  throw new InputError(
    `${path} is missing or empty, but its latest changes are still in ${path}-wal. Put the database back, or move that file away.`,
  );
}

/** SQLite opens a read-only file without a word, and fails only at the first measurement. */
export function refuseReadOnly(path: string): void {
  for (const file of [path, `${path}-wal`, `${path}-shm`].filter((each) => existsSync(each))) {
    try {
      accessSync(file, constants.W_OK);
    } catch {
      throw new InputError(`${file} is read-only. Make it writable, or copy the database to a folder of your own.`);
    }
  }
}

/**
 * SQLite would roll another program's journal back before it showed whose the file is. Only then is the file read past
 * SQLite, since closing it drops the locks of this process, whose open databases have no journal.
 */
function refuseForeignJournal(path: string): void {
  if (sizeOf(`${path}-journal`) === 0) return;
  const [file, header] = [openSync(path, 'r'), Buffer.alloc(APPLICATION_ID_AT + 4)];
  try {
    readSync(file, header);
  } finally {
    closeSync(file);
  }
  // A creation that was cut off may not have written its header yet.
  if (header.some(Boolean) && header.readUInt32BE(APPLICATION_ID_AT) !== APPLICATION_ID) throw notOurs(path);
}

/** Tables, columns and indexes that a user has added do no harm. */
function isWhole(database: Sqlite.Database, migrations: readonly string[], check?: string): boolean {
  const present = new Set(columnsOf(database).map(String));
  if (!inModel(migrations, columnsOf).every((column) => present.has(String(column)))) return false;
  // The check goes through the file, so there is little to gain from keeping its pages.
  database.pragma('cache_size = -2000');
  return !check || database.pragma(`${check}(1)`, { simple: true }) === 'ok';
}

function faultOf(database: Sqlite.Database, path: string, migrations: readonly string[]): InputError | undefined {
  // A creation that was cut off is rolled back to nothing by the first reading.
  if (database.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    return sizeOf(path) === 0 ? undefined : notOurs(path);
  }
  const version = versionOf(database);
  if (version > migrations.length) {
    throw new InputError(`${path} was written by a newer release of Trigpoint. It was not changed; update to open it.`);
  }
  const check = CHECKS.find(({ upToBytes }) => version < migrations.length || sizeOf(path) <= upToBytes)?.pragma;
  return version >= 1 && isWhole(database, migrations.slice(0, version), check) ? undefined : damaged(path);
}

/** Throws for a file that is not ours, is damaged or is from a newer release, and leaves it as it is. */
export function inspect(path: string, migrations: readonly string[]): void {
  refuseForeignJournal(path);
  // Closing a writable connection would fold a left-over log into the file; a read-only one would leave a new log behind.
  const database = new Sqlite(resolve(path), { readonly: existsSync(`${path}-wal`) });
  let fault: InputError | undefined;
  try {
    fault = faultOf(database, path, migrations);
  } catch (error) {
    if (!(error instanceof Sqlite.SqliteError && /^SQLITE_(ERROR|CORRUPT)/.test(error.code))) throw error;
    fault = damaged(path);
  } finally {
    database.close();
  }
  if (!fault) return;
  const staleLog = ` If it was just restored or copied here, ${path}-wal belongs to the file before: move that away.`;
  throw sizeOf(`${path}-wal`) > 0 ? new InputError(fault.message + staleLog) : fault;
}
