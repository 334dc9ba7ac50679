import { InvalidArgumentError, Option, type Command } from 'commander';
import { basename } from 'node:path';
import type { NamedFile } from '../app/held-files';
import type { ReprocessResult, ReprocessSettings } from '../app/reprocess';
import { isOnEarth, ON_EARTH } from '../app/base-position';
import type { Vector3 } from '../gnss/vector';
import { repeated } from './arguments';
import { parseSystems } from './engine-options';
import { chooseSession } from './replay';
import { say } from './terminal';

interface ReprocessFlags extends ReprocessSettings {
  readonly db: string;
  readonly session?: string;
  readonly corrections?: string;
  readonly nav?: readonly string[];
  readonly antex?: string;
  readonly base?: Vector3;
  readonly accept?: boolean;
}

function parseBase(text: string): Vector3 {
  const [x, y, z, ...more] = text.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  if (more.length > 0 || !isOnEarth([x, y, z])) throw new InvalidArgumentError(ON_EARTH);
  return [x, y, z];
}

export function addReprocessCommand(program: Command): void {
  const choice = (flags: string, choices: string[]): Option =>
    new Option(flags, 'as for solve (default: as the session had it)').choices(choices);
  program
    .command('reprocess')
    .description('solve a stored session again, printing a CSV row for how each of its points would move')
    .requiredOption('--db <file>', 'the database')
    .option('--session <id>', 'the session, or the start of its id (default: the latest)')
    .option('--corrections <file>', "a corrections file or a base's RINEX (default: those that the session received)")
    .option('--nav <file>', 'broadcast ephemerides; may be repeated', repeated)
    .option('--antex <file>', "calibrations, for the base's antenna")
    .option('--base <x,y,z>', "the base's marker, Earth-centred, in metres (default: what its data states)", parseBase)
    .addOption(choice('--mode <mode>', ['ppp-rtk', 'ppp']))
    .addOption(choice('--motion <motion>', ['kinematic', 'static']))
    .addOption(choice('--bands <bands>', ['all', 'L1']))
    .option('--systems <letters>', 'out of GRECJ (default: as the session had it)', parseSystems)
    .option('--accept', 'give the new position to each point that is fixed and raises no doubt; it can be undone')
    .action(run);
}

const fileAt = (path: string): NamedFile => ({ path, name: basename(path) });

async function printMoves(moves: ReprocessResult['moves']): Promise<void> {
  const { stringify } = await import('csv-stringify/sync');
  const columns = 'job,name,status_before,status_after,epochs,move_e_m,move_n_m,move_u_m,sd_e_m,sd_n_m,sd_u_m,doubt';
  const rows = moves.map(({ job, name, before, after, shiftM, doubt }) => {
    const lengthsM = [shiftM, after?.sdM].flatMap((enu) => [enu?.east, enu?.north, enu?.up]);
    return [job, name, before.status, after?.status, after?.epochs.toString(), ...lengthsM, doubt];
  });
  // Only users' text is kept from being taken for a formula: a negative number is not.
  const cast = {
    number: (lengthM: number) => lengthM.toFixed(4),
    string: (text: string) => text.replace(/^[=+\-@\t\r]/, "'$&"),
  };
  process.stdout.write(stringify(rows, { header: true, columns: columns.split(','), cast }));
}

async function run(flags: ReprocessFlags): Promise<void> {
  const { db, session, corrections, nav = [], antex, base, accept, ...settings } = flags;
  const { openDatabase, explainDatabaseError } = await import('../store/database');
  const { SessionStore } = await import('../store/sessions');
  const { acceptMoves, reprocess } = await import('../app/reprocess');
  const database = openDatabase(db, { mustExist: true });
  try {
    const request = {
      sessionId: chooseSession(new SessionStore(database).list(), { db, session }).id,
      settings: { ...settings, ...(base && { baseEcef: base }) },
      corrections: corrections === undefined ? undefined : fileAt(corrections),
      navigation: nav.map(fileAt),
      antex: antex === undefined ? undefined : fileAt(antex),
    };
    const result = reprocess(database, request, () => true);
    if (!result) return;
    const { before, after, moves, notices } = result;
    notices.forEach(say);
    await printMoves(moves);
    say(`${after.fixedEpochs} of ${after.epochs} epochs are fixed; in the field, ${before.fixedEpochs} were.`);
    const sound = moves.filter(({ doubt }) => doubt === undefined);
    if (accept) acceptMoves(database, sound, Date.now());
    const outcome = accept ? 'have their new position' : 'raise no doubt. Nothing was changed: add --accept';
    say(`${sound.length} of ${moves.length} points ${outcome}.`);
  } catch (error) {
    throw explainDatabaseError(error, db);
  } finally {
    database.close();
  }
}
