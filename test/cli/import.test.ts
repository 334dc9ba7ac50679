import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runTrigpoint, temporaryFolder } from '../support/programs';

const LIST = `1,200000.1250,1100000.5000,35.2500,"iron pin, ""old"""\r\n'=2,200100.0000,1100100.0000,,\r\n`;

function job() {
  const folder = temporaryFolder();
  const where = ['--db', join(folder, 'survey.db'), '--job', 'Site'];
  return {
    load(text, ...flags) {
      writeFileSync(join(folder, 'list.csv'), text);
      return runTrigpoint(['import', ...where, '--format', 'pnezd', ...flags, join(folder, 'list.csv')]);
    },
    save: () => runTrigpoint(['export', ...where, '--format', 'pnezd']),
  };
}
const said = (code, words) => ({ code, stderr: expect.stringContaining(words) });

it("creates the job in its system's unit, and exports what it was given", async () => {
  const { load, save } = job();
  expect(await load(LIST, '--crs', 'EPSG:2263', '--heights', 'egm96')).toMatchObject(
    said(0, 'Imported 2 control points'),
  );
  expect(await load(LIST, '--crs', '2263')).toMatchObject(said(0, "2 of the list's were already there"));
  expect(await load(LIST, '--crs', '2260')).toMatchObject(said(1, 'is already in NAD83 / New York Long Island'));
  expect(await load('3,200000,1100000\n1,200001,1100000\n')).toMatchObject(
    said(1, 'line 2: the job already has a different point 1'),
  );
  expect(await save()).toMatchObject({ stdout: LIST, ...said(0, 'US survey feet, EGM96 heights') });
});

it('makes no job from a list with a bad row, or with unknown heights', async () => {
  const { load, save } = job();
  expect(await load(`${LIST}3,200000,east\n`, '--crs', '2263')).toMatchObject(said(1, 'line 3: the easting "east"'));
  expect(await load(LIST, '--crs', '2263', '--heights', 'egm2008')).toMatchObject(said(1, 'takes ellipsoidal, egm96'));
  expect(await save()).toMatchObject(said(1, 'It has no jobs yet'));
});
