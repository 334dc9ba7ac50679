import { parentPort, workerData } from 'node:worker_threads';
import { explainDatabaseError, openDatabase } from '../store/database';
import { runTask, type Task } from './office-tasks';
import { surveyStores } from './survey-stores';

const { databasePath, task } = workerData as { databasePath: string; task: Task };
const database = openDatabase(databasePath, { mustExist: true, isChecked: true });
try {
  parentPort?.postMessage(await runTask(surveyStores(database), task));
} catch (error) {
  throw explainDatabaseError(error, databasePath);
} finally {
  database.close();
}
