import type { Command } from 'commander';
import type { SessionEvent } from '../app/session';
import { InputError } from '../formats/input-error';
import { parsePlace } from '../formats/place';
import { toEcef } from '../gnss/geodesy';
import { NmeaServer } from '../links/nmea-server';
import { parseSource } from '../links/source';
import type { Solution } from '../rover/solution';
import { parseJobName, parsePort } from './arguments';
import { addEngineOptions, engineSetup, type EngineFlags } from './engine-options';
import { interruption } from './interrupt';
import { printEvent, printHeader, SIMULATED_WARNING } from './session-output';
import { say, warn } from './terminal';

interface RoverFlags extends EngineFlags {
  readonly receiver: string;
  readonly corrections: string;
  readonly db?: string;
  readonly job?: string;
  readonly enableRaw?: boolean;
  readonly position?: string;
  readonly nmeaPort?: number;
}

const SOURCES_HELP = `
Sources:
  serial:PATH?baud=N                      a serial port; the rate is found unless given
  tcp://HOST:PORT                         a TCP server
  ntrip://USER:PASSWORD@HOST:PORT/MOUNT   an NTRIP caster; ntrips:// for TLS
  file:PATH?speed=N                       a recording at N times real time, or at speed=max
  demo:                                   simulated data; give it for both
  receiver:                               corrections that come on the receiver's own port (CLAS)
  none:                                   no corrections`;

export function addRoverCommand(program: Command): void {
  // The sources are read in the action: commander would repeat a bad argument, and so its password, in the error.
  const command = program
    .command('rover')
    .description('solve live from a receiver and corrections, printing a CSV row for each epoch')
    .requiredOption('--receiver <source>', 'where the receiver is')
    .requiredOption('--corrections <source>', 'where the corrections come from')
    .option('--db <file>', 'store the session in this database, which is created if need be')
    .option('--job <name>', 'the job that the stored session belongs to', parseJobName)
    .option('--enable-raw', 'switch on the raw messages of a u-blox or Septentrio, until it is switched off')
    .option(
      '--position <lat,lon>',
      'roughly where you are, in degrees, for a caster that must know before the receiver does',
    )
    .option('--nmea-port <n>', 'serve the solutions as NMEA on this TCP port of 127.0.0.1', parsePort)
    .addHelpText('after', SOURCES_HELP);
  addEngineOptions(command);
  command.action(rover);
}

async function rover(flags: RoverFlags): Promise<void> {
  const sources = { receiver: parseSource(flags.receiver), corrections: parseSource(flags.corrections) };
  const jobName = flags.job;
  if (jobName && flags.db === undefined) throw new InputError('--job needs --db, the database to keep the job in.');
  const approximateEcef = flags.position === undefined ? undefined : toEcef(parsePlace(flags.position));
  const setup = { ...engineSetup(flags), enableRaw: flags.enableRaw, approximateEcef };
  const interrupted = interruption();
  const { startSession } = await import('../app/session');
  const { SessionStore } = await import('../store/sessions');
  const database = flags.db === undefined ? undefined : (await import('../store/database')).openDatabase(flags.db);
  let nmea: NmeaOutput | undefined;
  try {
    if (flags.nmeaPort !== undefined) nmea = await serveNmea(flags.nmeaPort, sources.receiver.kind === 'demo');
    if (interrupted.aborted) return;
    const store = database && new SessionStore(database);
    const onEvent = (event: SessionEvent): void => {
      printEvent(event);
      if (event.kind === 'solution') nmea?.send(event.solution);
    };
    const session = startSession({ ...sources, ...setup, store, jobName, onEvent });
    interrupted.addEventListener('abort', () => void session.stop());
    if (session.simulated) warn(SIMULATED_WARNING);
    if (session.id) say(`Storing session ${session.id} in ${flags.db}.`);
    printHeader();
    const { error } = await session.ended;
    if (error) throw new InputError(error);
  } finally {
    await nmea?.close();
    database?.close();
  }
}

interface NmeaOutput {
  send(solution: Solution): void;
  close(): Promise<void>;
}

async function serveNmea(port: number, simulated: boolean): Promise<NmeaOutput> {
  const { nmeaOf } = await import('../app/nmea-service');
  const server = await NmeaServer.listen(port);
  say(`Serving NMEA at ${server.address}.`);
  return { send: (solution) => server.send(() => nmeaOf(solution, simulated)), close: () => server.close() };
}
