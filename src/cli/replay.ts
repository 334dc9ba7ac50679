import type { Command } from 'commander';
import { version } from '../../package.json';
import { InputError } from '../formats/input-error';
import { parseSpeed } from '../links/source';
import type { SessionSummary } from '../store/sessions';
import { interruption } from './interrupt';
import { printEvent, printHeader, SIMULATED_WARNING } from './session-output';
import { say, warn } from './terminal';

interface ReplayFlags {
  readonly db: string;
  readonly session?: string;
  readonly speed: string;
}

export function addReplayCommand(program: Command): void {
  program
    .command('replay')
    .description('solve a stored session again from its raw data, printing a CSV row for each epoch')
    .requiredOption('--db <file>', 'the database')
    .option('--session <id>', 'the session, or the start of its id (default: the latest)')
    .option('--speed <n>', 'a multiple of the pace at which the data arrived, or max', 'max')
    .action(replay);
}

const LISTED_SESSIONS = 20;

const describe = ({ id, startedUnixMs, epochs, jobName }: SessionSummary): string =>
  [id, new Date(startedUnixMs).toISOString(), `${epochs} epochs`, ...(jobName ? [jobName] : [])].join('  ');

export function chooseSession(
  sessions: readonly SessionSummary[],
  { db, session }: Omit<ReplayFlags, 'speed'>,
): SessionSummary {
  if (sessions.length === 0) throw new InputError(`The database ${db} holds no sessions.`);
  if (session === undefined) return sessions[0];
  const matches = sessions.filter(({ id }) => id.startsWith(session.toLowerCase()));
  if (matches.length === 1) return matches[0];
  const listed = (matches.length > 0 ? matches : sessions).slice(0, LISTED_SESSIONS).map(describe);
  const count = matches.length > 0 ? 'More than one' : 'No';
  throw new InputError(
    `${count} session in ${db} has an id that starts with "${session}". The latest are:\n${listed.join('\n')}`,
  );
}

async function replay(flags: ReplayFlags): Promise<void> {
  const speed = parseSpeed(flags.speed);
  const { openDatabase, explainDatabaseError } = await import('../store/database');
  const { SessionStore } = await import('../store/sessions');
  const { replaySession } = await import('../app/replay');
  const database = openDatabase(flags.db, { mustExist: true });
  const signal = interruption();
  try {
    const store = new SessionStore(database);
    const session = chooseSession(store.list(), flags);
    say(`Replaying ${describe(session)}`);
    if (session.simulated) warn(SIMULATED_WARNING);
    if (session.release !== version) {
      warn(`Trigpoint ${session.release} made this session, so these solutions may differ from the stored ones.`);
    }
    printHeader();
    for await (const output of replaySession(store, session.id, { speed, signal })) printEvent(output);
  } catch (error) {
    if (!signal.aborted) throw explainDatabaseError(error, flags.db);
  } finally {
    database.close();
  }
}
