import type { Command } from 'commander';
import { basename } from 'node:path';
import type { NamedFile } from '../app/held-files';
import type { ReprocessResult, ReprocessSettings } from '../app/reprocess';
import type { Vector3 } from '../gnss/vector';
import { choice, earthCentred, repeated } from './arguments';
import { chooseSession, withDatabase } from './database';
import { parseSystems } from './engine-options';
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

export function addReprocessCommand(program: Command): void {
  const asSolve = 'as for solve (default: as the session had it)';
  program
    .command('reprocess')
    .description('solve a stored session again, printing a CSV row for how each of its points would move')
    .requiredOption('--db <file>', 'the database')
    .option('--session <id>', 'the session, or the start of its id (default: the latest)')
    .option(
      '--corrections <file>',
      "a corrections file, or a base's RINEX or RTCM 3 (default: those that the session received)",
    )
    .option('--nav <file>', 'broadcast ephemerides; may be repeated', repeated)
    .option('--antex <file>', "calibrations, for the base's antenna")
    .option(
      '--base <x,y,z>',
      "the base's marker, Earth-centred, in metres (default: what its data states)",
      earthCentred(),
    )
    .addOption(choice('--mode <mode>', asSolve, ['ppp-rtk', 'ppp']))
    .addOption(choice('--motion <motion>', asSolve, ['kinematic', 'static']))
    .addOption(choice('--bands <bands>', asSolve, ['all', 'L1']))
    .option('--systems <letters>', 'out of GRECJ (default: as the session had it)', parseSystems)
    .option('--accept', 'give the new position to each point that is fixed and raises no doubt; it can be undone')
    .action(run);
}

const fileAt = (path: string): NamedFile => ({ path, name: basename(path) });

async function printMoves(moves: ReprocessResult['moves']): Promise<void> {
  const { csvLines } = await import('../survey/exports/delimited');
  const columns = 'job,name,status_before,status_after,epochs,move_e_m,move_n_m,move_u_m,sd_e_m,sd_n_m,sd_u_m,doubt';
  const rows = moves.map(({ job, name, before, after, shiftM, doubt }) => {
    const lengthsM = [shiftM, after?.sdM].flatMap((enu) => [enu?.east, enu?.north, enu?.up]);
    return [job, name, before.status, after?.status, after?.epochs.toString(), ...lengthsM, doubt];
  });
  process.stdout.write(csvLines([columns.split(','), ...rows], () => 4, 'unix'));
}

async function run(flags: ReprocessFlags): Promise<void> {
  const { db, session, corrections, nav = [], antex, base, accept, ...settings } = flags;
  const { SessionStore } = await import('../store/sessions');
  const { acceptMoves, reprocess } = await import('../app/reprocess');
  await withDatabase(db, async (database) => {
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
    say(moves.length === 0 ? 'The session has no points.' : `${sound.length} of ${moves.length} points ${outcome}.`);
  });
}
