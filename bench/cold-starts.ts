import { Option, type Command } from 'commander';
import { numberBetween } from '../src/cli/arguments';
import { addSeconds, formatToSecond, fromCalendar, SECONDS_PER_DAY } from '../src/gnss/time';
import { RoverEngine } from '../src/rover/engine';
import { DEFAULT_SETTINGS, type RoverSettings } from '../src/rover/settings';
import type { Solution } from '../src/rover/solution';
import type { IonosphereLevel } from '../src/simulator/atmosphere';
import { Demo, type DemoOptions } from '../src/simulator/demo';
import { ColdStartTally } from './cold-start-tally';
import { printTable, type Row } from './table';

interface Flags {
  readonly starts: number;
  readonly seed: number;
  readonly grade: DemoOptions['roverGrade'];
  readonly ionosphere?: IonosphereLevel;
}

const INTERVAL_S = 30;
const WINDOW_S = 1200;
const STARTS_PER_RUN = 10;
const WARM_UP_S = 1200;
const IONOSPHERES: readonly IonosphereLevel[] = ['quiet', 'disturbed'];
const BANDS: readonly RoverSettings['bands'][] = ['L1', 'all'];
const PAPERS_DAY = fromCalendar(2010, 10, 23);
/** Runs that start this many windows apart come round to every window of the day. */
const WINDOWS_BETWEEN_RUNS = 29;

export function addColdStartsBenchmark(program: Command): void {
  program
    .command('cold-starts')
    .description("wrong fixes and times to fix of simulated cold starts in the paper's geometry")
    .option('--starts <count>', 'for each row of the table', numberBetween(1, 1e6, 'a count'), 500)
    .option(
      '--seed <number>',
      'of the first network run; the others count on from it',
      numberBetween(0, 1e9, 'a count'),
      1,
    )
    .addOption(
      new Option('--grade <grade>', "the rover's receiver").choices(['lowCost', 'geodetic']).default('lowCost'),
    )
    .addOption(new Option('--ionosphere <level>', 'only this one').choices(IONOSPHERES))
    .action((flags: Flags) => {
      const rows = (flags.ionosphere ? [flags.ionosphere] : IONOSPHERES).flatMap((level) => coldStarts(level, flags));
      console.log(
        `SIMULATED. GPS, four stations 60 km apart, a ${flags.grade} rover, ${INTERVAL_S} s epochs. ` +
          `A start lasts ${WINDOW_S} s, and counts as that if it never fixes.\n`,
      );
      printTable(rows);
    });
}

function startRover(bands: RoverSettings['bands']): RoverEngine {
  return new RoverEngine({
    settings: { ...DEFAULT_SETTINGS, bands, restartEveryS: WINDOW_S },
    products: { ephemerides: [], antennas: [] },
    receiverName: 'the simulated rover',
    correctionsName: 'the simulated network',
    pacing: 'live',
  });
}

/** Each run of the network serves several starts, one after another, and each of those on one band and on two. */
function coldStarts(ionosphere: IonosphereLevel, { starts, seed: firstSeed, grade }: Flags): Row[] {
  const tallies = BANDS.map(() => new ColdStartTally(WINDOW_S));
  for (let done = 0, seed = firstSeed; done < starts; seed++) {
    const demo = new Demo({
      seed,
      ionosphere,
      startTime: addSeconds(PAPERS_DAY, (seed * WINDOWS_BETWEEN_RUNS * WINDOW_S) % SECONDS_PER_DAY),
      roverBands: ['1', '2'],
      roverGrade: grade,
      roverIntervalS: INTERVAL_S,
      stationIntervalS: INTERVAL_S,
      warmUpS: WARM_UP_S,
    });
    const rovers = BANDS.map(startRover);
    for (let start = 0; start < STARTS_PER_RUN && done < starts; start++, done++) {
      const epochs = Array.from({ length: WINDOW_S / INTERVAL_S }, () => demo.next());
      rovers.forEach((rover, k) => {
        const solutions = epochs
          .flatMap(({ corrections, receiver }) => [
            ...rover.push('corrections', corrections),
            ...rover.push('receiver', receiver),
          ])
          .flatMap((output): Solution[] => (output.kind === 'solution' ? [output.solution] : []));
        const wrong = tallies[k].add(solutions, demo.trueRoverEcef);
        if (wrong.length === 0) return;
        const where = `--ionosphere ${ionosphere} --seed ${seed}, bands ${BANDS[k]}`;
        console.error(`${wrong.length} wrong from ${formatToSecond(wrong[0].time)} (${where})`);
      });
    }
  }
  return tallies.map((tally, k) => ({
    Ionosphere: ionosphere,
    Bands: BANDS[k] === 'L1' ? 'L1' : 'L1, L2',
    ...tally.row(),
  }));
}
