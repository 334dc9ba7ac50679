import { join } from 'node:path';
import { expect } from 'vitest';
import { exportFromScreen, fill, openPage, press, startServe } from '../support/interface';
import { projGrid } from '../support/jobs';
import { itNeeds } from '../support/needs';
import { temporaryFolder } from '../support/programs';

/** Easting first and with no header, as a German spreadsheet saves it. */
const LIST = 'Festpunkte Römerberg\r\n101;3477273,125;5552791,5;98,25;Bolzen\r\n102;3477310,04;5552850,875;;Nagel\r\n';

itNeeds('chromium', 'cs2cs')('makes a job with grids, imports a list through its preview, and exports it', async () => {
  const serve = await startServe(join(temporaryFolder(), 'survey.db'));
  const page = await openPage(serve.address);
  const shows = (text) => page.getByText(text).first().waitFor();
  const choose = (label, value) => page.getByLabel(label, { exact: true }).selectOption(value);
  const offer = (text) =>
    page
      .getByLabel('Point list')
      .setInputFiles({ name: 'Festpunkte.csv', mimeType: 'text/csv', buffer: Buffer.from(text, 'latin1') });

  await press(page, 'Job');
  await press(page, 'New job');
  await fill(page, 'Job name', 'Römerberg');
  await fill(page, 'Find a coordinate system', '4326');
  await page.keyboard.press('Enter');
  await shows('has no northing and easting');
  await fill(page, 'Find a coordinate system', 'dhdn gauss 3');
  await shows('DHDN / 3-degree Gauss-Kruger zone 3 (EPSG:31467)');
  await page.getByRole('button', { name: 'EPSG:31467' }).click();
  await shows('may put every point out by about 3 m');
  await choose('Heights', 'egm96');
  await shows('good to about 0.5 to 1 m');
  await page.getByLabel('NTv2 file').setInputFiles(projGrid('BETA2007.gsb'));
  await shows('ETRS89 to DHDN by the NTv2 grid BETA2007.gsb');
  await choose('Frame of the corrections', 'ITRF2020');
  await shows('Give the epoch of the corrections');
  await fill(page, 'Epoch (year)', '2026,3');
  await shows('ITRF2020 to ETRS89 at epoch 2026.30');
  await press(page, 'Create job');
  await shows('None yet.');

  await offer(`${LIST}103;3477320,5;55528?0,1\r\n`);
  await shows('line 4: the easting "55528?0,1" is not a number');
  expect(await page.getByRole('button', { name: 'Import', exact: true }).isDisabled()).toBe(true);
  await press(page, 'Cancel');
  await offer(LIST);
  await shows('seem to be swapped');
  await press(page, 'Swap northing and easting');
  await page.getByText('seem to be swapped').waitFor({ state: 'detached' });
  await press(page, 'Import 2 points');
  await shows('Imported 2 control points into Römerberg.');
  await shows('5552791.500');

  const { fileName, text } = await exportFromScreen(page, 'PNEZD');
  expect(fileName).toBe('Römerberg-PNEZD.csv');
  expect(text).toBe('101,5552791.5000,3477273.1250,98.2500,Bolzen\r\n102,5552850.8750,3477310.0400,,Nagel\r\n');
});
