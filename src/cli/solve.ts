import type { Command } from 'commander';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { CORRECTIONS_KIND, kindOf } from '../formats/file-kind';
import { InputError } from '../formats/input-error';
import { describeFile, lentChunks } from '../links/files';
import { RoverEngine } from '../rover/engine';
import type { Solution } from '../rover/solution';
import { SOLUTION_HEADER, solutionRow } from '../rover/solution-csv';
import { numberBetween } from './arguments';
import { addEngineOptions, engineSetup, type EngineFlags } from './engine-options';
import { endProgress, progressThrough, say, warn } from './terminal';

interface SolveFlags extends EngineFlags {
  readonly corrections: string;
  readonly restartEvery?: number;
}

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .description("solve a rover's recording, printing a CSV row for each epoch")
    .argument('<rover>', 'RINEX observations or a receiver log')
    .requiredOption('--corrections <file>', "what `network` writes, or a base's RTCM 3 or RINEX observations");
  addEngineOptions(command)
    .option(
      '--restart-every <seconds>',
      'forget all estimates each time GPS time of day enters a new multiple of this',
      numberBetween(1, 86_400, 'from 1 to 86400 seconds'),
    )
    .action(solve);
}

/** A pipe cannot be looked at without using it up. */
function isOwnStream(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const [head] = lentChunks(path);
  return kindOf(head) === CORRECTIONS_KIND;
}

async function solve(rover: string, flags: SolveFlags): Promise<void> {
  const { settings, products } = engineSetup(
    flags,
    flags.antex && isOwnStream(flags.corrections) ? (describeFile(rover) ?? {}) : undefined,
  );
  const engine = new RoverEngine({
    settings: { ...settings, restartEveryS: flags.restartEvery },
    products,
    receiverName: rover,
    correctionsName: flags.corrections,
    pacing: 'recorded',
  });
  const inputs = { receiver: lentChunks(rover), corrections: lentChunks(flags.corrections) };
  const progress = progressThrough([rover], 'Solving');
  let header = `${SOLUTION_HEADER}\n`;
  let best: Solution | undefined;
  while (!engine.finished) {
    const link = engine.wants;
    const { done, value: bytes } = inputs[link].next();
    if (!done && link === 'receiver') progress(bytes.length);
    let rows = '';
    for (const output of done ? engine.end(link) : engine.push(link, bytes)) {
      if (output.kind === 'solution') {
        rows += `${solutionRow(output.solution)}\n`;
        if (!best || best.status === 'none') best = output.solution;
      } else (output.level === 'warning' ? warn : say)(output.text);
    }
    if (rows === '') continue;
    if (process.stdout.isTTY) endProgress();
    if (!process.stdout.write(header + rows)) await once(process.stdout, 'drain');
    header = '';
  }
  endProgress();
  if (best?.status === 'none') throw new InputError(`No epoch of ${rover} has a position: ${whyNone(best, flags)}.`);
}

function whyNone({ reason }: Solution, { systems }: SolveFlags): string {
  if (reason === 'no-ephemerides') return "the satellites' orbits are not known. Give a navigation file with --nav";
  return `too few satellites can be used${systems ? ' from those of --systems' : ''}`;
}
