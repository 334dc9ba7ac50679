import Sqlite from 'better-sqlite3';
import { parentPort, workerData } from 'node:worker_threads';
import { explainDatabaseError } from '../store/database';
import { reprocess } from './reprocess';
import type { ReprocessTask } from './reprocessing';

const { databasePath, request, cancelled, doneMillionths } = workerData as ReprocessTask;
const database = new Sqlite(databasePath, { readonly: true });
try {
  const result = reprocess(database, request, (share) => {
    Atomics.store(doneMillionths, 0, share * 1e6);
    return Atomics.load(cancelled, 0) === 0;
  });
  parentPort?.postMessage(result);
} catch (error) {
  throw explainDatabaseError(error, databasePath);
} finally {
  database.close();
}
