import { Option, type Command } from 'commander';
import type { SolvedEpoch } from '../src/analysis/solved-epochs';
import { numberBetween } from '../src/cli/arguments';
import { addSeconds, formatToSecond, fromCalendar, SECONDS_PER_DAY } from '../src/gnss/time';
import type { Vector3 } from '../src/gnss/vector';
import { RoverEngine } from '../src/rover/engine';
import { DEFAULT_SETTINGS, type RoverSettings } from '../src/rover/settings';
import type { IonosphereLevel } from '../src/simulator/atmosphere';
import { Demo, type DemoOptions } from '../src/simulator/demo';
import { createScene } from '../src/simulator/scene';
import { ColdStartTally } from './cold-start-tally';
import { printTable, type Row } from './table';

interface Flags {
  readonly starts: number;
  readonly seed: number;
  readonly ionosphere?: IonosphereLevel;
}

const INTERVAL_S = 30;
const WINDOW_S = 1200;
const STARTS_PER_RUN = 10;
const WARM_UP_S = 1200;
const IONOSPHERES: readonly IonosphereLevel[] = ['quiet', 'disturbed'];
const BANDS: readonly RoverSettings['bands'][] = ['L1', 'all'];
const GRADES: readonly DemoOptions['roverGrade'][] = ['geodetic', 'lowCost'];
const ROVERS = GRADES.flatMap((grade) => BANDS.map((bands) => ({ grade, bands })));
const PAPERS_DAY = fromCalendar(2010, 10, 23);
/** Runs that start this many windows apart come round to every window of the day. */
const WINDOWS_BETWEEN_RUNS = 29;

export function addColdStartsBenchmark(program: Command): void {
  program
    .command('cold-starts')
    .description("wrong fixes and times to fix of simulated cold starts in the paper's geometry")
    .option('--starts <count>', 'for each row of the table', numberBetween(1, 1e6, 'a count'), 250)
    .option(
      '--seed <number>',
      'of the first network run; the others count on from it',
      numberBetween(0, 1e9, 'a count'),
      1,
    )
    .addOption(new Option('--ionosphere <level>', 'only this one').choices(IONOSPHERES))
    .action((flags: Flags) => {
      const rows = (flags.ionosphere ? [flags.ionosphere] : IONOSPHERES).flatMap((level) => coldStarts(level, flags));
      console.log(
        `SIMULATED. GPS, four stations 60 km apart, ${INTERVAL_S} s epochs. ` +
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

function solutionsOf(engine: RoverEngine, corrections: Uint8Array, receiver: Uint8Array): SolvedEpoch[] {
  const outputs = [...engine.push('corrections', corrections), ...engine.push('receiver', receiver)];
  return outputs.flatMap((output) =>
    output.kind === 'solution' ? { ...output.solution, ecef: output.solution.position?.ecef } : [],
  );
}

/** One run of the network, which costs the most. It serves several starts in a row of every kind of rover. */
function* runNetwork(
  ionosphere: IonosphereLevel,
  seed: number,
): Generator<{ truthEcef: Vector3; byRover: SolvedEpoch[][] }> {
  const startTime = addSeconds(PAPERS_DAY, (seed * WINDOWS_BETWEEN_RUNS * WINDOW_S) % SECONDS_PER_DAY);
  const scene = { seed, ionosphere, startTime, roverBands: ['1', '2'] } as const;
  const intervals = { roverIntervalS: INTERVAL_S, stationIntervalS: INTERVAL_S, warmUpS: WARM_UP_S };
  const demo = new Demo({ ...scene, ...intervals, roverGrade: 'lowCost' });
  const geodetic = createScene({ ...scene, roverGrade: 'geodetic' }).rover;
  const engines = ROVERS.map(({ bands }) => startRover(bands));
  for (let start = 0; start < STARTS_PER_RUN; start++) {
    const epochs = Array.from({ length: WINDOW_S / INTERVAL_S }, () => {
      const { time, corrections, receiver } = demo.next();
      return { corrections, lowCost: receiver, geodetic: geodetic.observe(time) };
    });
    const byRover = ROVERS.map(({ grade }, k) =>
      epochs.flatMap((epoch) => solutionsOf(engines[k], epoch.corrections, epoch[grade])),
    );
    yield { truthEcef: demo.trueRoverEcef, byRover };
  }
}

function coldStarts(ionosphere: IonosphereLevel, { starts, seed: firstSeed }: Flags): Row[] {
  const tallies = ROVERS.map(() => new ColdStartTally());
  for (let done = 0, seed = firstSeed; done < starts; seed++) {
    for (const { truthEcef, byRover } of runNetwork(ionosphere, seed)) {
      ROVERS.forEach(({ grade, bands }, k) => {
        const wrong = tallies[k].add(byRover[k], truthEcef, WINDOW_S);
        const where = `--ionosphere ${ionosphere} --seed ${seed}; ${grade}, bands ${bands}`;
        if (wrong.length > 0) console.error(`${wrong.length} wrong from ${formatToSecond(wrong[0].time)} (${where})`);
      });
      if (++done >= starts) break;
    }
  }
  return ROVERS.map(({ grade, bands }, k) => ({
    Ionosphere: ionosphere,
    Rover: `${grade === 'lowCost' ? 'low-cost' : grade}, ${bands === 'L1' ? 'L1' : 'L1+L2'}`,
    ...tallies[k].row(),
  }));
}
