import type { Command } from 'commander';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SolvedEpoch } from '../src/analysis/solved-epochs';
import { readSolvedFile } from '../src/analysis/solved-file';
import { numberBetween } from '../src/cli/arguments';
import { formatToSecond } from '../src/gnss/time';
import type { Vector3 } from '../src/gnss/vector';
import { restartWindow } from '../src/rover/engine';
import { ColdStartTally } from './cold-start-tally';
import { inTemporaryFolder } from './measuring';
import { ACCEPTANCE, DATA, has } from './real-data';
import { printTable, type Row } from './table';
import { costOf } from './trigpoint';

/** As the acceptance cases describe it. */
interface Site {
  readonly stations: string;
  readonly references: readonly string[];
  readonly nav: readonly string[];
  readonly antex?: string;
  readonly rover: string;
  readonly truth: Vector3;
  readonly span: { readonly restartEvery: number };
}

const CASES = join(ACCEPTANCE, 'cases.json');
const SITES = ['los-angeles', 'paris', 'netherlands', 'basque', 'galway', 'santo-domingo'];
const ROVERS = { 'GPS L1': ['--systems', 'G', '--bands', 'L1'], 'All signals': [] };

export function addRealStartsBenchmark(program: Command): void {
  program
    .command('real-starts')
    .description('wrong fixes and times to fix of cold starts all through the real recordings')
    .option('--passes <count>', 'through each recording', numberBetween(1, 90, 'from 1 to 90'), 20)
    .action(async ({ passes }: { passes: number }) => {
      if (!has('real-starts', { [DATA]: existsSync(DATA), [CASES]: existsSync(CASES) })) return;
      const { sites } = JSON.parse(readFileSync(CASES, 'utf8')) as { sites: Record<string, Site> };
      await inTemporaryFolder((folder) =>
        printTable(SITES.flatMap((name) => realStarts(name, sites[name], passes, folder))),
      );
    });
}

/** Each pass restarts at its own interval, from half the site's usual one up to that, and so at other times. */
function realStarts(name: string, site: Site, passes: number, folder: string): Row[] {
  const [corrections, output] = ['corrections.rtcm3', 'output'].map((file) => join(folder, file));
  const antex = site.antex ? ['--antex', site.antex] : [];
  const network = ['--stations', site.stations, ...site.nav.flatMap((path) => ['--nav', path]), ...antex];
  costOf(['network', ...network, '--out', corrections, ...site.references], DATA, output);
  return Object.entries(ROVERS).map(([rover, flags]) => {
    const tally = new ColdStartTally();
    for (let pass = 0; pass < passes; pass++) {
      const windowS = Math.round(site.span.restartEvery * (1 - pass / passes / 2));
      const options = [...flags, '--restart-every', String(windowS)];
      costOf(['solve', '--corrections', corrections, ...antex, ...options, site.rover], DATA, output);
      for (const start of startsOf(readSolvedFile(readFileSync(output), output, console.error).epochs, windowS)) {
        const wrong = tally.add(start, site.truth, windowS);
        if (wrong.length === 0) continue;
        console.error(`${wrong.length} wrong from ${formatToSecond(wrong[0].time)} (${name} ${options.join(' ')})`);
      }
    }
    return { Site: name, Rover: rover, ...tally.row() };
  });
}

function startsOf(epochs: Iterable<SolvedEpoch>, windowS: number): Iterable<SolvedEpoch[]> {
  return Map.groupBy(epochs, ({ time }) => restartWindow(time, windowS)).values();
}
