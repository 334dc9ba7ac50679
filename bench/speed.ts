import type { Command } from 'commander';
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../src/cli/package-root';
import { inTemporaryFolder, programPath } from './measuring';
import { ACCEPTANCE, DATA, has } from './real-data';
import { figure, printTable, under } from './table';
import { costOf } from './trigpoint';

const SCORER = join(ACCEPTANCE, 'run');
/** As the acceptance cases' README states it. It is not measured again here. */
const CLASLIB_S = 8.3;
const RUNS = 5;

const CLAS_STATIC = [
  'solve --systems GEJ --corrections clas-static/2021078M.l6 --nav clas-static/SEPT078M.21P',
  '--nav clas-static/30340780.21q --antex clas-common/antennas.atx --clas-grid clas-common/clas_grid.def',
  '--blq clas-common/clas_grid.blq clas-static/SEPT078M.21O',
].flatMap((part) => part.split(' '));

export function addSpeedBenchmark(program: Command): void {
  program
    .command('speed')
    .description('whole-process times on real data, beside RTKLIB and CLASLIB')
    .action(async () => {
      if (
        has('The comparison with RTKLIB', {
          [DATA]: existsSync(DATA),
          [SCORER]: existsSync(SCORER),
          rnx2rtkp: programPath('rnx2rtkp'),
        })
      ) {
        process.exitCode = spawnSync(SCORER, ['--speed'], { cwd: packageRoot(), stdio: 'inherit' }).status ?? 1;
      }
      const clasData = join(DATA, 'clas-static');
      if (has('clas-static', { [clasData]: existsSync(clasData) })) await inTemporaryFolder(timeClas);
    });
}

function timeClas(folder: string): void {
  const timesS = Array.from({ length: RUNS }, () => costOf(CLAS_STATIC, DATA, join(folder, 'solved.csv')).wallS);
  const bestS = Math.min(...timesS);
  console.log();
  printTable([
    figure(`clas-static, best of ${RUNS} (s)`, bestS.toFixed(2)),
    under(`Over CLASLIB's ${CLASLIB_S} s`, bestS / CLASLIB_S, 0.333, 3),
  ]);
}
