import type { Command } from 'commander';
import { InputError } from '../formats/input-error';
import { parseSource } from '../links/source';
import { addEngineOptions, engineSetup, type EngineFlags } from './engine-options';
import { interruption } from './interrupt';
import { printEvent, printHeader, SIMULATED_WARNING } from './session-output';
import { say, warn } from './terminal';

interface RoverFlags extends EngineFlags {
  readonly receiver: string;
  readonly corrections: string;
  readonly db?: string;
  readonly job?: string;
}

const SOURCES_HELP = `
Sources:
  serial:PATH?baud=N                      a serial port (115200 baud unless given)
  tcp://HOST:PORT                         a TCP server
  ntrip://USER:PASSWORD@HOST:PORT/MOUNT   an NTRIP caster; ntrips:// for TLS
  file:PATH?speed=N                       a recording at N times real time, or at speed=max
  demo:                                   simulated data; give it for both`;

export function addRoverCommand(program: Command): void {
  // The sources are read in the action: commander would repeat a bad argument, and so its password, in the error.
  const command = program
    .command('rover')
    .description('solve live from a receiver and corrections, printing a CSV row for each epoch')
    .requiredOption('--receiver <source>', 'where the receiver is')
    .requiredOption('--corrections <source>', 'where the corrections come from')
    .option('--db <file>', 'store the session in this database, which is created if need be')
    .option('--job <name>', 'the job that the stored session belongs to')
    .addHelpText('after', SOURCES_HELP);
  addEngineOptions(command);
  command.action(rover);
}

async function rover(flags: RoverFlags): Promise<void> {
  const sources = { receiver: parseSource(flags.receiver), corrections: parseSource(flags.corrections) };
  const jobName = flags.job?.trim();
  if (jobName === '') throw new InputError('--job needs a name.');
  if (jobName && flags.db === undefined) throw new InputError('--job needs --db, the database to keep the job in.');
  const setup = engineSetup(flags);
  const interrupted = interruption();
  const { startSession } = await import('../app/session');
  const { SessionStore } = await import('../store/sessions');
  const database = flags.db === undefined ? undefined : (await import('../store/database')).openDatabase(flags.db);
  try {
    if (interrupted.aborted) return;
    const store = database && new SessionStore(database);
    const session = startSession({ ...sources, ...setup, store, jobName, onEvent: printEvent });
    interrupted.addEventListener('abort', () => void session.stop());
    if (session.simulated) warn(SIMULATED_WARNING);
    if (session.id) say(`Storing session ${session.id} in ${flags.db}.`);
    printHeader();
    const { error } = await session.ended;
    if (error) throw new InputError(error);
  } finally {
    database?.close();
  }
}
