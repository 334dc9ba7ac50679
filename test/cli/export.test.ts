import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { runTrigpoint } from '../support/programs';
import { surveyDatabase } from '../support/survey-database';

const exportOf = (path, job, format = 'csv') =>
  runTrigpoint(['export', '--db', path, '--job', job, '--format', format]);

it("writes one job's points in the order that they were measured", async () => {
  const { path, add } = surveyDatabase();
  for (const name of ['B', 'A', 'C']) add({ name });
  add({ name: 'D' }, {}, 'Elsewhere');
  const { code, stdout } = await exportOf(path, 'site');
  expect([code, stdout.match(/^\w+/gm)]).toEqual([0, ['name', 'B', 'A', 'C']]);
});

it('warns of flagged points, which it exports all the same', async () => {
  const { path, add } = surveyDatabase();
  add({ name: 'Good' });
  expect((await exportOf(path, 'Site')).stderr).not.toContain('Flagged');
  add({ name: 'A' }, { status: 'float' });
  for (const name of ['B', 'C', 'D']) add({ name }, { epochs: 1 });
  const { code, stdout, stderr } = await exportOf(path, 'Site');
  expect([code, stdout.match(/^\w+/gm)]).toEqual([0, ['name', 'Good', 'A', 'B', 'C', 'D']]);
  expect(stderr).toContain(
    'warning: Flagged, and exported all the same: A (Float), B (Few epochs), C (Few epochs) and 1 more.',
  );
});

it('finds a job whichever way its accents are typed', async () => {
  const { path, add } = surveyDatabase();
  add({ name: 'A' }, {}, 'Caf\u00e9');
  const saved = await runTrigpoint(['export-job', '--db', path, '--job', ' Cafe\u0301 ', '--out', `${path}.trigjob`]);
  expect(saved).toMatchObject({ code: 0, stderr: expect.stringContaining('"Caf\u00e9" is saved') });
});

it('says so when the job is empty, or the job, format or database is not there', async () => {
  const { path } = surveyDatabase();
  const said = (code, words) => ({ code, stderr: expect.stringContaining(words) });
  expect(await exportOf(path, 'Site')).toMatchObject(said(0, 'has no points yet'));
  expect(await exportOf(path, 'Sight')).toMatchObject(said(1, 'no job named "Sight". Its jobs are "Site".'));
  expect(await exportOf(path, 'Site', 'xls')).toMatchObject(said(1, 'no format "xls"'));
  expect(await exportOf(`${path}x`, 'Site')).toMatchObject(said(1, 'does not exist'));
  expect(existsSync(`${path}x`)).toBe(false);
});
