import type { Command } from 'commander';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { openBackEnd } from '../src/app/back-end';
import { readInterfaceFiles } from '../src/app/interface-files';
import { numberBetween } from '../src/cli/arguments';
import { InterfaceServer } from '../src/cli/interface-server';
import { packageRoot } from '../src/cli/package-root';
import { Demo } from '../src/simulator/demo';
import { apiOf } from './api-client';
import { chromiumPath, painted, withPage } from './browser';
import { deskSteps, exportSteps, fieldSteps, listSteps, tableSteps, type Steps } from './large-job-steps';
import { loopbackLinks } from './loopback-links';
import { JOB, pnezdList, storeMadeUpJob } from './made-up-job';
import { inTemporaryFolder, longestBlock } from './measuring';
import { printTable, type Row } from './table';

const LONGEST_RUN_S = 1800;
const TARGET = { taskMs: 200, blockMs: 50 };
/** Chromium reports the tasks that take 50 ms or more. */
const WATCH_TASKS = `window.tasksMs = [];
  new PerformanceObserver((list) => tasksMs.push(...list.getEntries().map(({ duration }) => duration)))
    .observe({ type: 'longtask' })`;

interface Flags {
  readonly points: number;
  readonly screenshots?: string;
}

export function addLargeJobBenchmark(program: Command): void {
  program
    .command('large-job')
    .description('a job of made-up points in Chromium, beside a live session: does anything freeze?')
    .option('--points <count>', 'measured', numberBetween(1000, 1e6, 'from 1,000 to 1,000,000'), 100_000)
    .option('--screenshots <folder>', 'keep a picture of each step')
    .action(async (flags: Flags) => {
      chromiumPath();
      printTable(await inTemporaryFolder((folder) => measure(folder, flags)));
    });
}

async function timeSteps(page: Page, steps: Steps, { screenshots }: Flags): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [step, run] of Object.entries(steps)) {
    const startedMs = performance.now();
    const block = await longestBlock(() => run().then(() => painted(page)));
    const tookS = (performance.now() - startedMs) / 1000;
    const taskMs = await page.evaluate<number>('Math.max(0, ...tasksMs.splice(0))');
    rows.push({
      Step: step,
      'Time (s)': tookS.toFixed(1),
      [`Window's longest task (under ${TARGET.taskMs} ms)`]: taskMs === 0 ? '< 50' : taskMs,
      [`Back end's longest block (under ${TARGET.blockMs} ms)`]: block.wallMs.toFixed(0),
      'In processor time': block.processorMs.toFixed(0),
      Met: taskMs < TARGET.taskMs && block.wallMs < TARGET.blockMs ? 'yes' : 'NO',
    });
    console.error(Object.values(rows[rows.length - 1]).join(' | '));
    if (screenshots) await page.screenshot({ path: join(screenshots, `${step}.png`) });
  }
  return rows;
}

async function measure(folder: string, flags: Flags): Promise<Row[]> {
  const [path, list, jobFile, exported] = ['field.db', 'list.csv', 'large.trigjob', 'export'].map((name) =>
    join(folder, name),
  );
  await storeMadeUpJob(path, flags.points);
  writeFileSync(list, pnezdList(flags.points));
  const backEnd = openBackEnd(path);
  const server = new InterfaceServer(backEnd, readInterfaceFiles(join(packageRoot(), 'out', 'renderer')));
  const [api, links, demo] = [apiOf(backEnd), await loopbackLinks(), new Demo({ roverBands: ['1', '2'] })];
  // Simulated beforehand, since this is the thread that is measured.
  const epochs = Array.from({ length: LONGEST_RUN_S }, () => demo.next());
  const receiver = setInterval(() => epochs.splice(0, 1).map(links.send), 1000);
  try {
    return await withPage(await server.listen(0), async (page) => {
      await page.getByText(`Job ${JOB}:`).waitFor();
      await page.evaluate(WATCH_TASKS);
      const connect = (): Promise<unknown> =>
        api.connect(links.connection).then(() => page.getByRole('status', { name: 'Fix status' }).waitFor());
      const live = {
        Connect: connect,
        ...fieldSteps(page),
        ...tableSteps(page),
        ...exportSteps(page, exported, jobFile),
        ...listSteps(page, list),
      };
      const disconnect = async (): Promise<void> => {
        if (backEnd.running() !== 'session') throw new Error('The session did not last through the steps.');
        await api.disconnect();
      };
      return timeSteps(page, { ...live, Disconnect: disconnect, ...deskSteps(page, jobFile) }, flags);
    });
  } finally {
    clearInterval(receiver);
    await server.close();
    await backEnd.close();
  }
}
