import type { Command } from 'commander';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { numberBetween } from '../src/cli/arguments';
import { concatenate } from '../src/formats/bytes';
import { Demo } from '../src/simulator/demo';
import { chromiumPath, painted, press, withPage } from './browser';
import { FULL_SKY } from './full-sky';
import { loopbackLinks } from './loopback-links';
import { inTemporaryFolder, percentile } from './measuring';
import { atLeast, figure, printTable, under, type Row } from './table';
import { whileServing, type Served } from './trigpoint';

const TARGET = { memoryMb: 300, growthMb: 20, openMs: 1000 };
/** The stations' interval: each batch of epochs goes out with the corrections of its first. */
const BATCH_S = 10;
const SAMPLES = 72;

interface Flags {
  readonly hours: number;
  readonly fullSky?: boolean;
  readonly screenshot?: string;
}

export function addLongSessionBenchmark(program: Command): void {
  program
    .command('long-session')
    .description("the back end's memory over twelve simulated hours at 1 Hz, and the time to open that session")
    .option('--hours <count>', 'of data', numberBetween(0.2, 48, 'from 0.2 to 48'), 12)
    .option('--full-sky', 'four systems on three bands, in place of GPS on two')
    .option('--screenshot <file>', 'keep a picture of the opened session')
    .action(async (flags: Flags) => {
      chromiumPath();
      printTable(await inTemporaryFolder((folder) => measure(join(folder, 'field.db'), flags)));
    });
}

async function measure(path: string, flags: Flags): Promise<Row[]> {
  const rows = await whileServing(path, (served) => runSession(served, flags));
  // Another process opens it, as on the next day.
  const openMs = await whileServing(path, ({ address }) =>
    withPage(address, async (page) => {
      const tookMs = await openSession(page);
      if (flags.screenshot) await page.screenshot({ path: flags.screenshot });
      return tookMs;
    }),
  );
  return [
    ...rows,
    figure('The database (MB)', (statSync(path).size / 1e6).toFixed(0)),
    under('From Open to the drawn charts (ms)', openMs, TARGET.openMs, 0),
  ];
}

async function runSession({ api, events, memoryMb }: Served, { hours, fullSky }: Flags): Promise<Row[]> {
  const scene = fullSky ? FULL_SKY : { roverBands: ['1', '2'] as const };
  const demo = new Demo({ ...scene, roverIntervalS: 1, stationIntervalS: BATCH_S });
  const links = await loopbackLinks();
  const batches = Math.round((hours * 3600) / BATCH_S);
  const memoriesMb: number[] = [];
  const nextBatch = (): Parameters<typeof links.send>[0] => {
    const epochs = Array.from({ length: BATCH_S }, () => demo.next());
    return { ...epochs[0], receiver: concatenate(epochs.map(({ receiver }) => receiver)) };
  };

  await api.connect(links.connection);
  await links.send(nextBatch());
  let [sent, batch] = [1, nextBatch()];
  for await (const { live } of events()) {
    if (live?.end) throw new Error(live.end.error ?? 'The session ended early.');
    if (Math.round(live?.epoch?.elapsedS ?? 0) < sent * BATCH_S - 1) continue;
    if (sent >= ((memoriesMb.length + 1) * batches) / SAMPLES) memoriesMb.push(memoryMb());
    if (sent++ === batches) break;
    await links.send(batch);
    batch = nextBatch();
  }
  await api.disconnect();

  const [{ epochs, fixedEpochs }] = await api.listSessions();
  const twelfthsMb = Array.from({ length: 12 }, (_, index) =>
    percentile(memoriesMb.slice((index * SAMPLES) / 12, ((index + 1) * SAMPLES) / 12), 0.5),
  );
  console.error(`Memory in each twelfth of the session (MB): ${twelfthsMb.map(Math.round).join(' ')}`);
  return [
    atLeast('Epochs stored', epochs, batches * BATCH_S),
    figure('Fixed (%)', ((100 * fixedEpochs) / epochs).toFixed(1)),
    under('Resident memory, most (MB)', Math.max(...memoriesMb), TARGET.memoryMb, 0),
    under('Its growth from the third twelfth to the last (MB)', twelfthsMb[11] - twelfthsMb[2], TARGET.growthMb, 0),
  ];
}

async function openSession(page: Page): Promise<number> {
  await press(page, 'Sessions');
  await page.getByRole('table', { name: 'Sessions' }).waitFor();
  const traced = page.waitForResponse(/sessionTrace$/).then((response) => response.finished());
  const pressedMs = performance.now();
  await press(page, 'Open');
  await traced;
  // The first frame may come before the page has read the response.
  await painted(page);
  await painted(page);
  return performance.now() - pressedMs;
}
