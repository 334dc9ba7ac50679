// A job file is one line of text, then a gzipped database. SQLite alone would not notice a changed byte in a value.
import Sqlite from 'better-sqlite3';
import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { InputError } from '../../formats/input-error';
import { fileChunks } from '../../links/files';
import { APPLICATION_ID, openDatabase, type Database } from '../database';
import { MIGRATIONS } from '../migrations';

export const JOB_FILE_EXTENSION = 'trigjob';
const FORMAT = 1;
const HEADER = `Trigpoint job file ${FORMAT}\n`;

const damaged = (path: string): InputError =>
  new InputError(`${path} is damaged or cut short. Nothing was imported. Copy it again, or save the job again.`);
const newer = (path: string): InputError =>
  new InputError(`${path} was saved by a newer release of Trigpoint. Nothing was imported. Update to open it.`);

/** Raw data packs little better for more effort, and a day of it is large. */
export async function pack(databasePath: string, path: string): Promise<void> {
  const file = createWriteStream(path, { flush: true });
  file.write(HEADER);
  await pipeline(createReadStream(databasePath), createGzip({ level: 3 }), file);
}

function checkHeader(path: string): void {
  const [first] = fileChunks(path);
  const start = Buffer.from(first.subarray(0, 64)).toString('latin1');
  if (start.startsWith(HEADER)) return;
  const format = /^Trigpoint job file (\d+)/.exec(start)?.[1];
  if (format !== undefined) throw Number(format) > FORMAT ? newer(path) : damaged(path);
  const advice = start.startsWith('SQLite format 3')
    ? 'It is a whole database: open that, and save the job from it.'
    : start.startsWith('PK')
      ? 'It is a ZIP archive: take the job file out of it first.'
      : `Choose a file that Trigpoint saved, whose name ends in .${JOB_FILE_EXTENSION}.`;
  throw new InputError(`${path} is not a Trigpoint job file. Nothing was imported. ${advice}`);
}

const schemaOf = (database: Database): string =>
  JSON.stringify(database.prepare('SELECT type, name, sql FROM main.sqlite_schema ORDER BY name').raw().all());

/** Before anything runs in it, the database has to be just what our migrations make, with one job. */
function checkContent(databasePath: string, path: string): void {
  const [content, model] = [new Sqlite(databasePath), new Sqlite(':memory:')];
  try {
    if (content.pragma('application_id', { simple: true }) !== APPLICATION_ID) throw damaged(path);
    const version = content.pragma('user_version', { simple: true }) as number;
    if (version > MIGRATIONS.length) throw newer(path);
    for (const sql of MIGRATIONS.slice(0, version)) model.exec(sql);
    const isWhole =
      schemaOf(content) === schemaOf(model) &&
      content.pragma('quick_check(1)', { simple: true }) === 'ok' &&
      !content.prepare('PRAGMA foreign_key_check').get() &&
      content.prepare('SELECT count(*) FROM jobs').pluck().get() === 1;
    if (!isWhole) throw damaged(path);
  } catch (error) {
    throw error instanceof Sqlite.SqliteError ? damaged(path) : error;
  } finally {
    content.close();
    model.close();
  }
}

/** Unpacks a job file to `databasePath`, checks all of it, and opens it in today's schema. */
export async function unpack(path: string, databasePath: string): Promise<Database> {
  checkHeader(path);
  try {
    await pipeline(createReadStream(path, { start: HEADER.length }), createGunzip(), createWriteStream(databasePath));
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code?.startsWith('Z_') ? damaged(path) : error;
  }
  checkContent(databasePath, path);
  return openDatabase(databasePath);
}
