// A day's raw data takes seconds to pack or merge, so a thread does it on a connection of its own.
import { once } from 'node:events';
import { InputError } from '../formats/input-error';
import type { MergeReport } from '../store/job-file';
import { withNames, type NamedFile } from './held-files';
import createWorker from './job-file-worker?nodeWorker';

export interface JobFileTask {
  readonly databasePath: string;
  readonly path: string;
  /** The job to save. Without one, the file is imported. */
  readonly job?: string;
}

async function inThread(databasePath: string, file: NamedFile, job?: string): Promise<unknown> {
  const workerData: JobFileTask = { databasePath, path: file.path, job };
  try {
    const [result] = await once(createWorker({ workerData }), 'message');
    return result;
  } catch (error) {
    // An error loses its class on the way from a thread.
    throw (error as Error).name === 'InputError' ? new InputError(withNames((error as Error).message, [file])) : error;
  }
}

export async function saveJobInThread(databasePath: string, job: string, file: NamedFile): Promise<void> {
  await inThread(databasePath, file, job);
}

export const importJobInThread = async (databasePath: string, file: NamedFile): Promise<MergeReport> =>
  (await inThread(databasePath, file)) as MergeReport;
