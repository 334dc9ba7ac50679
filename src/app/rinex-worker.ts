// A day's raw data takes many seconds to convert, so a thread does it on a connection of its own.
import Sqlite from 'better-sqlite3';
import { parentPort, workerData } from 'node:worker_threads';
import { writeWhole } from '../links/output-file';
import { explainDatabaseError } from '../store/database';
import { SessionStore } from '../store/sessions';
import { sessionRinex, zipped } from './session-rinex';

export interface RinexTask {
  readonly databasePath: string;
  readonly sessionId: string;
  readonly archivePath: string;
}

export interface RinexResult {
  readonly names: readonly string[];
  readonly notes: readonly string[];
}

const { databasePath, sessionId, archivePath } = workerData as RinexTask;
const database = new Sqlite(databasePath, { readonly: true });
try {
  const { files, notes } = sessionRinex(new SessionStore(database), sessionId);
  writeWhole(archivePath, zipped(files));
  parentPort?.postMessage({ names: files.map(({ name }) => name), notes } satisfies RinexResult);
} catch (error) {
  throw explainDatabaseError(error, databasePath);
} finally {
  database.close();
}
