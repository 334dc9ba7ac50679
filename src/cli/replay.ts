import type { Command } from 'commander';
import { version } from '../../package.json';
import { parseSpeed } from '../links/source';
import { chooseSession, describeSession, withDatabase } from './database';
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

async function replay(flags: ReplayFlags): Promise<void> {
  const speed = parseSpeed(flags.speed);
  const { SessionStore } = await import('../store/sessions');
  const { replaySession } = await import('../app/replay');
  await withDatabase(flags.db, async (database) => {
    const signal = interruption();
    const store = new SessionStore(database);
    const session = chooseSession(store.list(), flags);
    say(`Replaying ${describeSession(session)}`);
    if (session.simulated) warn(SIMULATED_WARNING);
    if (session.release !== version) {
      warn(`Trigpoint ${session.release} made this session, so these solutions may differ from the stored ones.`);
    }
    printHeader();
    try {
      for await (const output of replaySession(store, session.id, { speed, signal })) printEvent(output);
    } catch (error) {
      if (!signal.aborted) throw error;
    }
  });
}
