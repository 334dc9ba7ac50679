import { join } from 'node:path';
import { expect } from 'vitest';
import { hurryDemo, measure, nameIs, told } from '../support/field-pages';
import { exportFromScreen, fill, openPage, press, startServe, statusIs } from '../support/interface';
import { itNeeds } from '../support/needs';
import { temporaryFolder } from '../support/programs';

itNeeds('chromium')('the demo fixes, measures from the keyboard, and is marked as simulated throughout', async () => {
  const serve = await startServe(join(temporaryFolder(), 'demo.db'));
  const page = await openPage(serve.address);
  await hurryDemo(page);

  await page.getByRole('button', { name: 'Try the demo' }).and(page.locator(':focus')).waitFor();
  await page.keyboard.press('Enter');
  await page.getByText('SIMULATED DATA').waitFor();
  await page.getByText('No antenna set.').waitFor();
  await fill(page, 'Epochs to average', '2');
  await fill(page, 'Note', '=<b>peg</b>');
  await measure(page);
  await told(page, 'P1 is saved');
  await nameIs(page, 'P2');

  // The same place again under a name in use, now with a pole and an antenna.
  await press(page, 'Antenna…');
  await page.getByLabel('Typed offsets').check();
  await fill(page, 'L1 offset (mm)', '200');
  await press(page, 'Use this');
  await page.getByText('L1 offset 200.0 mm').waitFor();
  await fill(page, 'Pole height (m)', '1,8');
  await fill(page, 'Name', 'p1');
  await measure(page);
  await press(page, 'Measure as p2');
  await told(page, 'p2 is saved');

  const before = await exportFromScreen(page);
  expect(before.fileName).toBe('Demo-SIMULATED.csv');
  expect(before.rows).toMatchObject([
    { name: 'P1', note: "'=<b>peg</b>", simulated: 'yes', frame: 'simulated', status: 'fixed', epochs: '2' },
    { name: 'p2', note: '', simulated: 'yes', pole_height_m: '1.8000', antenna_offset_m: '0.2000' },
  ]);
  expect(Math.abs(before.rows[0].height_m - before.rows[1].height_m - 2)).toBeLessThan(0.1);
  await page.getByRole('row', { name: /P1 =<b>peg<\/b> .*SIMULATED/ }).waitFor();

  await press(page, 'Correct p2');
  await fill(page, 'Pole height (m)', '1.5');
  await press(page, 'Save');
  await page.getByRole('cell', { name: '1.500', exact: true }).waitFor();
  const after = await exportFromScreen(page);
  expect(after.rows[1].height_m - before.rows[1].height_m).toBeCloseTo(0.3, 3);
  expect((await serve.call('listSessions')).result).toMatchObject([{ simulated: true, points: 2 }]);

  // A back end that hangs sends no word of it, and the page has to notice by itself.
  await press(page, 'Live');
  await statusIs(page, 'FIXED');
  serve.child.kill('SIGSTOP');
  await statusIs(page, 'STALE');
  await serve.stop('SIGKILL');
  await statusIs(page, 'OFFLINE');
});

itNeeds('chromium')('in a small window, a screen opens with its fix status in view', async () => {
  const serve = await startServe(join(temporaryFolder(), 'demo.db'));
  const page = await openPage(serve.address);
  await page.setViewportSize({ width: 800, height: 420 });
  await press(page, 'Try the demo');
  const status = page.getByRole('status', { name: 'Fix status' });
  await status.waitFor();
  await page.getByRole('main').evaluate((main) => main.scrollTo(0, main.scrollHeight));
  const { y: top } = await page.getByRole('main').boundingBox();
  expect((await status.boundingBox()).y).toBeLessThan(top);
  await press(page, 'Stake out');
  await page.getByText('design points staked').waitFor();
  expect((await status.boundingBox()).y).toBeGreaterThanOrEqual(top);
});
