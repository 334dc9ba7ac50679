import { parentPort, workerData } from 'node:worker_threads';
import { importJobFile, saveJobFile } from '../store/job-file';
import type { JobFileTask } from './job-files';

const { databasePath, path, job } = workerData as JobFileTask;
parentPort?.postMessage(
  await (job === undefined ? importJobFile(databasePath, path) : saveJobFile(databasePath, job, path)),
);
