import type { Command } from 'commander';
import { once } from 'node:events';
import { CORRECTIONS_KIND, kindOf } from '../formats/file-kind';
import { InputError } from '../formats/input-error';
import { describePart } from '../links/files';
import { joinedRecording } from '../links/joined-recording';
import { RoverEngine } from '../rover/engine';
import type { Solution } from '../rover/solution';
import { SOLUTION_HEADER, solutionRow } from '../rover/solution-csv';
import { numberBetween, repeated } from './arguments';
import { addEngineOptions, engineSetup, type EngineFlags } from './engine-options';
import { endProgress, progressThrough, say, warn } from './terminal';

interface SolveFlags extends EngineFlags {
  readonly corrections: readonly string[];
  readonly restartEvery?: number;
}

const BATCH_LENGTH = 16_384;

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .description("solve a rover's recording, printing a CSV row for each epoch")
    .argument('<rover...>', 'RINEX observations or a receiver log, in one file or several')
    .requiredOption(
      '--corrections <file>',
      "what `network` writes, a base's RTCM 3 or RINEX, or QZSS CLAS; may be repeated",
      repeated,
    );
  addEngineOptions(command)
    .option(
      '--restart-every <seconds>',
      'forget all estimates each time GPS time of day enters a new multiple of this',
      numberBetween(1, 86_400, 'from 1 to 86400 seconds'),
    )
    .action(solve);
}

async function solve(paths: string[], flags: SolveFlags): Promise<void> {
  const [rover, corrections] = [paths, flags.corrections].map((own) => joinedRecording(own, warn));
  // A pipe, which has no head, cannot be looked at without using it up.
  const needsOneAntenna = flags.antex && rover.head.length > 0 && kindOf(corrections.head) === CORRECTIONS_KIND;
  const { settings, products } = engineSetup(flags, needsOneAntenna ? (describePart(rover) ?? {}) : undefined);
  const engine = new RoverEngine({
    settings: { ...settings, restartEveryS: flags.restartEvery },
    products: { ...products, ephemerides: [...products.ephemerides, ...rover.ephemerides, ...corrections.ephemerides] },
    receiverName: rover.name,
    correctionsName: corrections.name,
    pacing: 'recorded',
  });
  const progress = progressThrough(paths, 'Solving');
  const inputs = { receiver: rover.chunks({ warn, progress }), corrections: corrections.chunks({ warn }) };
  // A pipe's rows are awaited as it runs. A file's are gathered, since a write takes as long as an epoch.
  const batchLength = rover.head.length > 0 ? BATCH_LENGTH : 1;
  let header = `${SOLUTION_HEADER}\n`;
  let rows = '';
  const flush = async (): Promise<void> => {
    if (process.stdout.isTTY) endProgress();
    const text = header + rows;
    header = rows = '';
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
  };
  let best: Solution | undefined;
  try {
    while (!engine.finished) {
      const link = engine.wants;
      const { done, value: bytes } = inputs[link].next();
      for (const output of done ? engine.end(link) : engine.push(link, bytes)) {
        if (output.kind === 'solution') {
          rows += `${solutionRow(output.solution)}\n`;
          if (!best || best.status === 'none') best = output.solution;
        } else (output.level === 'warning' ? warn : say)(output.text);
      }
      if (rows.length >= batchLength) await flush();
    }
  } finally {
    if (rows !== '') await flush();
  }
  endProgress();
  if (best?.status === 'none')
    throw new InputError(`No epoch of ${rover.name} has a position: ${whyNone(best, flags)}.`);
}

function whyNone({ reason }: Solution, { systems }: SolveFlags): string {
  if (reason === 'no-ephemerides') return "the satellites' orbits are not known. Give a navigation file with --nav";
  return `too few satellites can be used${systems ? ' from those of --systems' : ''}`;
}
