import { expect } from 'vitest';
import { DEMO_ANTENNA, demoSite, knownAt } from '../support/demo-site';
import {
  checkOn,
  choosePoint,
  figureOf,
  goTo,
  measure,
  measureAndSave,
  nameIs,
  stakeOut,
  told,
} from '../support/field-pages';
import { fill, openPage, startServe, statusIs } from '../support/interface';
import { itNeeds } from '../support/needs';

const SITE = [
  knownAt('CP1', 'control', 0, 0, -2),
  knownAt('CP2', 'control', 300, 400, -2),
  knownAt('PEG', 'design', 3, -4, -2.5),
  knownAt('A', 'design', -2, -10, -3),
  knownAt('B', 'design', -2, 30, 1),
  ...Array.from({ length: 20_000 }, (_, index) => knownAt(`G${index}`, 'design', 20 + (index % 200), index / 200)),
];

/** To 5 cm, which is what the simulated fix is good for, and far less than any mistake of sign or of pole. */
const about = (value) => expect.closeTo(value, 1);

itNeeds('chromium')('checks, measures, re-occupies, stakes out and calibrates from the keyboard', async () => {
  const serve = await startServe(demoSite(SITE));
  const page = await openPage(serve.address);
  const requested = new Set();
  page.on('request', (request) => requested.add(new URL(request.url()).origin));
  const figures = (...labels) => Promise.all(labels.map((label) => figureOf(page, label)));
  const type = async (key, text) => {
    await page.keyboard.press(key);
    await page.keyboard.type(text);
    await page.keyboard.press('Escape');
  };
  await serve.call('startDemo', { speed: 8 });
  await statusIs(page, 'FIXED');
  await page
    .getByRole('contentinfo')
    .getByText(/UTM zone 50S.*metres.*ellipsoidal/i)
    .waitFor();
  await page.keyboard.press('k');
  await page
    .getByRole('list', { name: 'Signal strength' })
    .getByText(/G\d\d\s+[345]\d/)
    .nth(7)
    .waitFor();

  // A forgotten pole height is what a check is for.
  expect((await checkOn(page, 'CP1')).said).toMatch(/OUT OF TOLERANCE on CP1.*height \+(2\.0|1\.9)/s);
  await type('h', '2');
  await nameIs(page, 'CP1-CHK2');
  expect((await measureAndSave(page)).said).toContain('Within tolerance on CP1');
  await page.getByRole('row', { name: /CP1-CHK2 .* within/ }).waitFor();

  await goTo(page, 'Live');
  await nameIs(page, 'P1');
  expect(await figures('Northing', 'Easting', 'Ellipsoidal height')).toEqual(
    [DEMO_ANTENNA.northingM, DEMO_ANTENNA.eastingM, 22].map(about),
  );
  await measureAndSave(page);
  await nameIs(page, 'P2');
  await type('n', 'P1');
  await measure(page);
  await page.getByRole('dialog', { name: 'P1 is already in this job' }).waitFor();
  await page.keyboard.press('r');
  await told(page, 'P1-R1 is saved');
  await told(page, /^Combined/);

  expect((await stakeOut(page, 'PEG')).said).toMatch(/OUT OF TOLERANCE on PEG.*cut 0\.[45]/s);
  expect(await figures('Go south', 'Go east', 'Cut')).toEqual([4, 3, 0.5].map(about));
  await page.keyboard.press('l');
  await choosePoint(page, 'From', 'A');
  await choosePoint(page, 'To', 'B');
  expect(await figures('Station', 'Offset right', 'Go left')).toEqual([10, 2, 2].map(about));
  await fill(page, 'Offset (+ right)', '2');
  await page.getByText('ON THE LINE').waitFor();
  await fill(page, 'Station (m)', '25');
  expect(await figures('Go forward', 'Fill')).toEqual([15, 1.5].map(about));

  await goTo(page, 'Plan');
  await page.getByText(/Zoom in for 19,\d\d\d more points/).waitFor();
  await page.getByRole('img', { name: 'True north' }).waitFor();
  expect(await page.getByRole('img', { name: 'Scale bar' }).innerText()).toMatch(/^\d+ m$/);
  await choosePoint(page, 'From', 'CP2');
  await choosePoint(page, 'To', 'PEG');
  expect(await figureOf(page, 'Grid distance')).toBe(501.423);
  await page.getByText('216° 19′ 17″').waitFor();

  // The latest check on CP1 ties the job to it. Only the height is far enough out to show.
  await goTo(page, 'Live');
  await type('h', '1.5');
  await checkOn(page, 'CP1');
  await goTo(page, 'Calibrate');
  await page.getByRole('button', { name: 'Pair 1 by name' }).waitFor();
  await page.keyboard.press('p');
  await page.getByText('One point gives a shift').waitFor();
  await page.keyboard.press('a');
  await page.getByText('This calibration is in use.').waitFor();
  await goTo(page, 'Live');
  await expect.poll(() => figureOf(page, 'Site height'), { timeout: 30_000 }).toEqual(about(22));

  // Enter alone never stores a point that the job would not accept, not even in the dialog that asks.
  const { tolerances } = (await serve.call('currentJob')).result.settings;
  await serve.call('changeJob', { job: 'Demo', settings: { tolerances: { ...tolerances, horizontalM: 0.001 } } });
  await page.getByRole('button', { name: 'Waiting for precision' }).waitFor();
  await page.keyboard.press('Enter');
  await page.getByText('Nothing was measured.').waitFor();
  for (const answer of ['Enter', 'y']) {
    await page.getByRole('button', { name: 'Measure anyway…' }).waitFor();
    await page.keyboard.press('a');
    await page.getByRole('dialog', { name: 'Store P2 as out of tolerance?' }).waitFor();
    await page.keyboard.press(answer);
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  }
  await told(page, 'P2 is saved');
  await told(page, "outside the job's tolerance");
  expect([...requested]).toEqual([new URL(serve.address).origin]);
});
