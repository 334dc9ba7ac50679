import { parse } from 'csv-parse/sync';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { openPage } from '../support/interface';
import { itNeeds } from '../support/needs';
import { runTrigpoint, temporaryFolder } from '../support/programs';
import { PARIS } from '../support/real-network';

const NAME = `<b>Évry & 'co'`;

describe('network --report and plot', () => {
  itNeeds('data', 'chromium')("draw the paper's three figures, with users' names as text", async () => {
    const cwd = temporaryFolder();
    const run = async (...args) => {
      const { code, stdout, stderr } = await runTrigpoint(args, { cwd });
      expect(code, stderr).toBe(0);
      return stdout;
    };
    const [first, ...others] = PARIS.observations;
    copyFileSync(first, join(cwd, NAME));
    writeFileSync(join(cwd, 'stations.csv'), readFileSync(PARIS.stations, 'utf8').replace('SMNE', NAME));
    const options = ['--stations', 'stations.csv', '--nav', ...PARIS.nav, '--out', 'made', '--report', 'new/report'];
    await run('network', ...options, NAME, ...others);

    const rows = parse(readFileSync(join(cwd, 'new/report/bias-stability.csv')), { columns: true });
    for (const band of ['1', '2']) {
      expect(rows.filter((row) => row.band === band && Number(row.epochs) > 100).length).toBeGreaterThanOrEqual(5);
    }
    for (const { statistic, critical_05: critical, verdict } of rows.filter((row) => row.statistic)) {
      expect(verdict.startsWith('rejected')).toBe(Number(statistic) > Number(critical));
    }
    const page = await openPage(pathToFileURL(join(cwd, 'new/report/index.html')).href);
    expect(await page.locator('svg').first().locator('text').allTextContents()).toContain(NAME);
    expect(await page.getByRole('img', { name: 'Overall model test' }).count()).toBeGreaterThanOrEqual(6);
    expect(await page.content()).not.toMatch(/NaN|undefined|<script|src=|href=/);

    for (const [name, mode] of [
      ['ppp.csv', 'ppp'],
      [`${NAME}.csv`, 'ppp-rtk'],
    ]) {
      writeFileSync(join(cwd, name), await run('solve', '--corrections', 'made', '--mode', mode, PARIS.rover));
    }
    await run(
      'plot',
      '--known',
      '4201577.209,189859.856,4779064.567',
      '--out',
      'figure.html',
      'ppp.csv',
      `${NAME}.csv`,
    );
    await page.goto(pathToFileURL(join(cwd, 'figure.html')).href);
    expect((await page.locator('h3').allTextContents()).slice(0, 2)).toEqual([
      'PPP: ppp.csv',
      `PPP-RTK, fixed: ${NAME}.csv`,
    ]);
  });

  it('plot refuses a known position that is not Earth-centred', async () => {
    const { code, stderr } = await runTrigpoint(['plot', '--known', '48.8,2.6,160', '--out', 'page.html', 'a.csv']);
    expect(stderr).toMatch(/--known.*Earth-centred metres/);
    expect(code).toBe(1);
  });
});
