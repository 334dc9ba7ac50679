// A job file is one line of text, then a gzipped database. SQLite alone would not notice a changed byte in a value.
import Sqlite from 'better-sqlite3';
import { createReadStream, createWriteStream, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { InputError } from '../../formats/input-error';
import { UNPACKED_LIMIT } from '../../formats/unpack';
import { fileChunks } from '../../links/files';
import { APPLICATION_ID, openDatabase, type Database } from '../database';
import { columnsOf, inModel, versionOf } from '../inspection';
import { MIGRATIONS } from '../migrations';
import { quoted } from '../tables';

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

const holdsOnlyJson = (database: Database): boolean =>
  columnsOf(database)
    .filter(([, column]) => column.endsWith('_json'))
    .map(([table, column]) => `SELECT 1 FROM ${quoted(table)} WHERE NOT json_valid(coalesce(${quoted(column)}, 0))`)
    .every((query) => !database.prepare(query).get());

/** Before anything runs in it, the database has to be just what our migrations make, with one job. */
function checkContent(databasePath: string, path: string): void {
  const content = new Sqlite(databasePath);
  try {
    if (content.pragma('application_id', { simple: true }) !== APPLICATION_ID) throw damaged(path);
    const version = versionOf(content);
    if (version > MIGRATIONS.length) throw newer(path);
    const isWhole =
      version > 0 &&
      schemaOf(content) === inModel(MIGRATIONS.slice(0, version), schemaOf) &&
      content.pragma('integrity_check(1)', { simple: true }) === 'ok' &&
      !content.prepare('PRAGMA foreign_key_check').get() &&
      holdsOnlyJson(content) &&
      content.prepare('SELECT count(*) FROM jobs').pluck().get() === 1;
    if (!isWhole) throw damaged(path);
  } catch (error) {
    throw error instanceof Sqlite.SqliteError && !/FULL|IOERR/.test(error.code) ? damaged(path) : error;
  } finally {
    content.close();
  }
}

/** Stops a small file from filling the disk. */
async function* withinLimit(chunks: AsyncIterable<Buffer>, path: string): AsyncGenerator<Buffer> {
  let leftBytes = UNPACKED_LIMIT.savedBytes + UNPACKED_LIMIT.ratio * statSync(path).size;
  for await (const chunk of chunks) {
    if ((leftBytes -= chunk.length) < 0) {
      const size = `over ${UNPACKED_LIMIT.ratio} times its size`;
      throw new InputError(`${path} unpacks to ${size}, as no job file does. Nothing was imported.`);
    }
    yield chunk;
  }
}

/** Unpacks a job file to `databasePath`, checks all of it, and opens it in today's schema. */
export async function unpack(path: string, databasePath: string): Promise<Database> {
  checkHeader(path);
  try {
    await pipeline(
      createReadStream(path, { start: HEADER.length }),
      createGunzip(),
      (chunks: AsyncIterable<Buffer>) => withinLimit(chunks, path),
      createWriteStream(databasePath),
    );
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code?.startsWith('Z_') ? damaged(path) : error;
  }
  checkContent(databasePath, path);
  return openDatabase(databasePath);
}
