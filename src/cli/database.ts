import { InputError } from '../formats/input-error';
import type { Database } from '../store/database';
import type { SessionSummary } from '../store/sessions';

const LISTED_SESSIONS = 20;

/** Closes the database after `use`, and puts a failure of the disk in words. Other commands start without SQLite. */
export async function withDatabase(
  path: string,
  use: (database: Database) => Promise<void>,
  { mustExist = true } = {},
): Promise<void> {
  const { openDatabase, explainDatabaseError } = await import('../store/database');
  const database = openDatabase(path, { mustExist });
  try {
    await use(database);
  } catch (error) {
    throw explainDatabaseError(error, path);
  } finally {
    database.close();
  }
}

export const describeSession = ({ id, startedUnixMs, epochs, jobName }: SessionSummary): string =>
  [id, new Date(startedUnixMs).toISOString(), `${epochs} epochs`, ...(jobName ? [jobName] : [])].join('  ');

/** The one that `--session` names, or the latest. */
export function chooseSession(
  sessions: readonly SessionSummary[],
  { db, session }: { readonly db: string; readonly session?: string },
): SessionSummary {
  if (sessions.length === 0) throw new InputError(`The database ${db} holds no sessions.`);
  if (session === undefined) return sessions[0];
  const matches = sessions.filter(({ id }) => id.startsWith(session.toLowerCase()));
  if (matches.length === 1) return matches[0];
  const listed = (matches.length > 0 ? matches : sessions).slice(0, LISTED_SESSIONS).map(describeSession);
  const count = matches.length > 0 ? 'More than one' : 'No';
  throw new InputError(
    `${count} session in ${db} has an id that starts with "${session}". The latest are:\n${listed.join('\n')}`,
  );
}
