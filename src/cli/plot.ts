import type { Command } from 'commander';
import { InputError } from '../formats/input-error';
import { onlyOne, type WantedFile } from '../formats/packing/choice';
import { decodeText } from '../formats/text/encoding';
import { Unpacker } from '../formats/unpack';
import type { Vector3 } from '../gnss/vector';
import { decodeFile } from '../links/files';
import { refuseIfInput, writeWhole } from '../links/output-file';
import { earthCentred } from './arguments';
import { say, warn } from './terminal';

interface PlotFlags {
  readonly out: string;
  readonly known?: Vector3;
}

/** About a day and a half at 10 Hz. */
const MOST_BYTES = 200e6;

export function addPlotCommand(program: Command): void {
  program
    .command('plot')
    .description('draw the scatter and heights of solved files side by side, in one page')
    .argument('<solutions...>', 'CSV files, as `solve` prints them')
    .requiredOption('--out <file>', 'the HTML page to write')
    .option(
      '--known <x,y,z>',
      "the marker's true position in Earth-centred metres (default: the median)",
      earthCentred(),
    )
    .action(plot);
}

const SOLUTIONS: WantedFile = { name: 'a file of solutions', fits: (head) => /time.gps/i.test(decodeText(head)) };

function* unpackedChunks(path: string): Generator<Uint8Array> {
  const unpacker = new Unpacker(path, onlyOne(path, SOLUTIONS));
  let length = 0;
  for (const chunk of decodeFile(path, unpacker)) {
    length += chunk.length;
    if (length > MOST_BYTES) throw new InputError(`${path} holds over ${MOST_BYTES / 1e6} MB. Plot it in parts.`);
    yield chunk;
  }
  if (unpacker.warning) warn(unpacker.warning);
}

async function plot(paths: string[], { out, known }: PlotFlags): Promise<void> {
  const { readSolvedFile } = await import('../analysis/solved-file');
  const { solutionFigurePage } = await import('../analysis/solution-figure');
  refuseIfInput(out, paths);
  const files = paths.map((path) => readSolvedFile(unpackedChunks(path), path, warn));
  writeWhole(out, [solutionFigurePage(files, known)]);
  say(`Wrote ${out}.`);
}
