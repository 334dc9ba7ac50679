import { mkdtempSync, renameSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../formats/input-error';
import { fileFault } from '../../links/file-faults';
import { explainDatabaseError, openDatabase, type Database } from '../database';
import { JobStore } from '../jobs';
import { pack, unpack } from './container';
import { extractJob } from './extract';
import { mergeJob, type MergeReport } from './merge';

export { JOB_FILE_EXTENSION } from './container';
export type { MergeReport };

async function inScratch<Result>(work: (databasePath: string) => Promise<Result>): Promise<Result> {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), 'trigpoint-'));
    return await work(join(folder, 'job.db'));
  } catch (error) {
    throw explainDatabaseError(error, folder ?? tmpdir());
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

/** `rover --job` names a job in its session alone. To travel, the job needs an id. */
function storedJobName(database: Database, name: string): string {
  const jobs = new JobStore(database);
  const spelt = jobs.spelling(name);
  return (jobs.find(spelt) ?? jobs.create(spelt, {}, Date.now())).name;
}

async function packInPlace(content: string, path: string): Promise<void> {
  const draft = `${path}.${process.pid}.part`;
  try {
    await pack(content, draft);
    renameSync(draft, path);
  } catch (error) {
    throw fileFault(path, 'written', error);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Writes a job with all that belongs to it. A session may be running. An earlier file stays until this one is whole. */
export async function saveJobFile(databasePath: string, job: string, path: string): Promise<void> {
  if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
    throw new InputError(`${path} cannot be written: it is a folder or a device. Name a file.`);
  }
  const database = openDatabase(databasePath, { mustExist: true });
  try {
    const name = storedJobName(database, job);
    await inScratch(async (content) => {
      extractJob(database, name, content);
      await packInPlace(content, path);
    });
  } finally {
    database.close();
  }
}

/** Adds what the file has and the database lacks, in one transaction. A file that is refused changes nothing. */
export function importJobFile(databasePath: string, path: string): Promise<MergeReport> {
  return inScratch(async (content) => {
    const incoming = await unpack(path, content);
    let database: Database | undefined;
    try {
      database = openDatabase(databasePath);
      return mergeJob(database, incoming, Date.now());
    } finally {
      database?.close();
      incoming.close();
    }
  });
}
