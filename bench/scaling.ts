import type { Command } from 'commander';
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { numberBetween } from '../src/cli/arguments';
import { addSeconds } from '../src/gnss/time';
import type { SimulatedReceiver } from '../src/simulator/receiver';
import { createScene, DEFAULT_SCENE } from '../src/simulator/scene';
import { JOB, pnezdList, storeMadeUpJob, SYSTEM } from './made-up-job';
import { inTemporaryFolder } from './measuring';
import { printTable, type Row } from './table';
import { costOf, type Cost } from './trigpoint';

const FACTOR = 10;
/** "About ten times as long", and "no more memory" with room for the collector's whims. */
const MOST = { time: 12, memory: 1.25 };
const STATION_INTERVAL_S = 5;

interface Size {
  readonly hours: number;
  readonly points: number;
}

export function addScalingBenchmark(program: Command): void {
  program
    .command('scaling')
    .description('time and memory of whole commands, on a usual input and on ten times as much')
    .option('--hours <count>', 'the usual simulated recording', numberBetween(0.05, 24, 'from 0.05 to 24'), 1)
    .option('--points <count>', 'the usual job and list', numberBetween(100, 100_000, 'from 100 to 100,000'), 10_000)
    .action(({ hours, points }: Size) =>
      inTemporaryFolder(async (folder) => {
        const usual = await measure(join(folder, 'usual'), { hours, points });
        const large = await measure(join(folder, 'large'), { hours: FACTOR * hours, points: FACTOR * points });
        printTable(Object.keys(usual).map((name) => rowOf(name, usual[name], large[name])));
      }),
    );
}

function rowOf(name: string, usual: Cost, large: Cost): Row {
  const [time, memory] = [large.processorS / usual.processorS, large.memoryMb / usual.memoryMb];
  return {
    Command: name,
    'Processor time (s)': usual.processorS.toFixed(2),
    [`At ${FACTOR}×`]: large.processorS.toFixed(2),
    [`Ratio (under ${MOST.time})`]: time.toFixed(1),
    'Peak memory (MB)': usual.memoryMb.toFixed(0),
    [`Memory at ${FACTOR}×`]: large.memoryMb.toFixed(0),
    [`Ratio (under ${MOST.memory})`]: memory.toFixed(2),
    Met: time < MOST.time && memory < MOST.memory ? 'yes' : 'NO',
  };
}

/** Gives the file's name. */
function record(folder: string, receiver: SimulatedReceiver, hours: number, intervalS: number): string {
  const name = `${receiver.name}.ubx`;
  for (let elapsedS = 0; elapsedS < hours * 3600; elapsedS += intervalS) {
    appendFileSync(join(folder, name), receiver.observe(addSeconds(DEFAULT_SCENE.startTime, elapsedS)));
  }
  return name;
}

async function measure(folder: string, { hours, points }: Size): Promise<Record<string, Cost>> {
  mkdirSync(folder);
  const { stations, rover } = createScene({ roverBands: ['1', '2'] });
  const logs = stations.map((station) => record(folder, station, hours, STATION_INTERVAL_S));
  const roverLog = record(folder, rover, hours, 1);
  const places = stations.map(({ name, markerEcef }) => `${name},${markerEcef}\n`);
  writeFileSync(join(folder, 'stations.csv'), `name,x_m,y_m,z_m\n${places.join('')}`);
  writeFileSync(join(folder, 'list.csv'), pnezdList(points));
  await storeMadeUpJob(join(folder, 'job.db'), points);

  const run = (line: string, output?: string): Cost => costOf(line.split(' '), folder, output);
  const exported = (format: string): Cost => run(`export --db job.db --job ${JOB} --format ${format}`);
  return {
    convert: run(`convert --obs rover.obs --nav rover.nav ${roverLog}`),
    network: run(`network --stations stations.csv --out corrections ${logs.join(' ')}`),
    solve: run('solve --corrections corrections rover.obs', 'solved.csv'),
    vrs: run(`vrs --corrections corrections --at=${rover.markerEcef} --out virtual.rtcm3`),
    plot: run('plot --out positions.html solved.csv'),
    import: run(`import --db new.db --job ${JOB} --crs ${SYSTEM} --format pnezd list.csv`),
    ...Object.fromEntries(['csv', 'dxf', 'kml', 'report'].map((format) => [`export ${format}`, exported(format)])),
  };
}
