import type { Command } from 'commander';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openBackEnd } from '../src/app/back-end';
import { engineCalls, type EngineCall } from '../src/app/engine-thread';
import { numberBetween } from '../src/cli/arguments';
import { concatenate } from '../src/formats/bytes';
import { UbxDecoder } from '../src/formats/ubx/decoder';
import { distance, type Vector3 } from '../src/gnss/vector';
import { RoverEngine } from '../src/rover/engine';
import { DEFAULT_SETTINGS } from '../src/rover/settings';
import type { Solution } from '../src/rover/solution';
import type { DemoEpoch } from '../src/simulator/demo';
import { apiOf } from './api-client';
import { FULL_SKY_RATE_HZ, type fullSkyEpochs } from './full-sky';
import startFullSkyWorker from './full-sky-worker?nodeWorker';
import { loopbackLinks } from './loopback-links';
import { inTemporaryFolder, longestBlock, percentile, threadProcessorMs } from './measuring';
import { atLeast, figure, printTable, under, type Row } from './table';

const TARGET = { satellites: 40, solveMs: 20, blockMs: 50 };
/** A session is started some time before its first epoch: the receiver and the caster have to answer. */
const CONNECTING_MS = 1000;

interface Flags {
  readonly seconds: number;
  readonly engineOnly?: boolean;
  readonly save?: string;
}

export function addLiveRateBenchmark(program: Command): void {
  program
    .command('live-rate')
    .description('the back end live at 10 Hz, with 40 simulated satellites on three bands')
    .option('--seconds <count>', 'of data', numberBetween(1, 600, 'from 1 to 600'), 120)
    .option('--engine-only', 'the engine alone, in this thread and without waiting: for a profiler')
    .option('--save <folder>', 'only write the scene there, as rover.ubx and network.corrections')
    .action(async ({ seconds, engineOnly, save }: Flags) => {
      const { epochs, trueRoverEcef } = await simulatedApart(seconds);
      if (save !== undefined) {
        writeFileSync(join(save, 'rover.ubx'), concatenate(epochs.map(({ receiver }) => receiver)));
        writeFileSync(join(save, 'network.corrections'), concatenate(epochs.map(({ corrections }) => corrections)));
        return;
      }
      const run = engineOnly ? runEngine(epochs) : await inTemporaryFolder((folder) => runBackEnd(epochs, folder));
      printTable([...solutionRows(run.solutions, epochs, trueRoverEcef), ...run.rows]);
    });
}

/** In a thread of its own, or the simulator's garbage would be collected in the one that is measured. */
async function simulatedApart(seconds: number): Promise<ReturnType<typeof fullSkyEpochs>> {
  const worker = startFullSkyWorker({ workerData: seconds });
  const [[scene]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')]);
  return scene;
}

interface Run {
  readonly solutions: readonly Solution[];
  readonly rows: readonly Row[];
}

/** An epoch takes as long as the call that gave its solution. */
function solveRows(calls: readonly EngineCall[]): Run {
  const solved = calls.flatMap(({ outputs, tookMs }) =>
    outputs.flatMap((output) => (output.kind === 'solution' ? { solution: output.solution, tookMs } : [])),
  );
  const timesMs = solved.map(({ tookMs }) => tookMs);
  return {
    solutions: solved.map(({ solution }) => solution),
    rows: [
      figure('Solving an epoch, median (ms)', percentile(timesMs, 0.5).toFixed(1)),
      figure('Solving an epoch, 90 % (ms)', percentile(timesMs, 0.9).toFixed(1)),
      under('Solving an epoch, 99 % (ms)', percentile(timesMs, 0.99), TARGET.solveMs),
      figure('Solving an epoch, longest (ms)', percentile(timesMs, 1).toFixed(1)),
    ],
  };
}

function runEngine(epochs: readonly DemoEpoch[]): Run {
  const engine = new RoverEngine({
    settings: DEFAULT_SETTINGS,
    products: { ephemerides: [], antennas: [] },
    receiverName: 'the rover',
    correctionsName: 'the network',
    pacing: 'live',
  });
  const beforeMs = threadProcessorMs();
  const { solutions, rows } = solveRows(
    epochs.map(({ receiver, corrections }) => {
      const calledMs = performance.now();
      if (corrections.length > 0) engine.push('corrections', corrections);
      return { outputs: engine.push('receiver', receiver), tookMs: performance.now() - calledMs };
    }),
  );
  const meanMs = (threadProcessorMs() - beforeMs) / epochs.length;
  return { solutions, rows: [...rows, figure("The thread's processor time an epoch (ms)", meanMs.toFixed(2))] };
}

async function runBackEnd(epochs: readonly DemoEpoch[], folder: string): Promise<Run> {
  const backEnd = openBackEnd(join(folder, 'field.db'));
  const links = await loopbackLinks();
  const calls: EngineCall[] = [];
  const [sentMs, shownAfterMs]: number[][] = [[], []];
  const allShown = Promise.withResolvers<undefined>();
  engineCalls.subscribe((call) => calls.push(call as EngineCall));
  backEnd.subscribe((event) => {
    // Both shells serialise each event.
    JSON.stringify(event);
    if (event.live?.end) allShown.reject(new Error(event.live.end.error ?? 'The session ended early.'));
    const shown = Math.round((event.live?.epoch?.elapsedS ?? -1) * FULL_SKY_RATE_HZ);
    while (shownAfterMs.length <= shown) shownAfterMs.push(performance.now() - sentMs[shownAfterMs.length]);
    if (shownAfterMs.length === epochs.length) allShown.resolve(undefined);
  });
  const send = async (): Promise<void> => {
    await apiOf(backEnd).connect(links.connection);
    const firstDueMs = performance.now() + CONNECTING_MS;
    for (const [index, epoch] of epochs.entries()) {
      await sleep(Math.max(0, firstDueMs + (1000 * index) / FULL_SKY_RATE_HZ - performance.now()));
      sentMs.push(performance.now());
      await links.send(epoch);
    }
  };
  try {
    const block = await longestBlock(() => Promise.all([send(), allShown.promise]));
    const { solutions, rows } = solveRows(calls);
    const shownRows = [0.5, 0.99].map((share) =>
      figure(`From the socket to stored and shown, ${100 * share} % (ms)`, percentile(shownAfterMs, share).toFixed(1)),
    );
    return {
      solutions,
      rows: [
        ...rows,
        ...shownRows,
        under("The main thread's longest block (ms)", block.wallMs, TARGET.blockMs),
        figure('The same in processor time (ms)', block.processorMs.toFixed(1)),
      ],
    };
  } finally {
    await backEnd.close();
  }
}

function solutionRows(solutions: readonly Solution[], epochs: readonly DemoEpoch[], trueEcef: Vector3): Row[] {
  const usedOf = ({ satellites }: Solution): string[] =>
    satellites.flatMap(({ satellite, use }) => (use === 'unused' ? [] : satellite));
  const lastUsed = usedOf(solutions[solutions.length - 1]);
  const lastSignals = new UbxDecoder('the rover')
    .push(epochs[epochs.length - 1].receiver)
    .flatMap((message) => (message.kind === 'epoch' ? message.epoch.satellites : []))
    .flatMap(({ satellite, signals }) => (lastUsed.includes(satellite) ? signals : []));
  const fewestUsed = Math.min(...solutions.map((solution) => usedOf(solution).length));
  const errorsM = solutions.flatMap(({ status, position }) =>
    status === 'fixed' && position ? distance(position.ecef, trueEcef) : [],
  );
  return [
    atLeast('Epochs solved', solutions.length, epochs.length),
    atLeast('Satellites used, fewest', fewestUsed, TARGET.satellites),
    figure('Signals of the satellites used, at the end', lastSignals.length),
    figure('Fixed (%)', ((100 * errorsM.length) / solutions.length).toFixed(1)),
    figure('Largest error of a fix (mm)', errorsM.length > 0 ? (1000 * Math.max(...errorsM)).toFixed(0) : 'no fix'),
  ];
}
