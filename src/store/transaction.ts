import { explainDatabaseError, type Database } from './database';

/** All of the work is on the disk when this returns, or none of it when it throws. */
export function inTransaction<Result>(database: Database, work: () => Result): Result {
  try {
    return database.transaction(work).immediate();
  } catch (error) {
    throw explainDatabaseError(error, database.name);
  }
}
