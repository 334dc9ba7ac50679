import { unzipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { localFrame, toEnu, toGeodetic } from '../../src/gnss/geodesy';
import { subtract } from '../../src/gnss/vector';
import { NtripCaster } from '../../src/links/ntrip-caster';
import { replayEntry } from '../../src/links/replay-caster';
import { openDatabase } from '../../src/store/database';
import { SessionStore } from '../../src/store/sessions';
import { AGAINST_M8P_ECEF, galwaySeconds } from '../support/galway-base';
import { fill, openPage, press, startServe, statusIs } from '../support/interface';
import { itNeeds } from '../support/needs';
import { runTrigpoint, startSerialPort, temporaryFolder, until } from '../support/programs';

const OUTAGE_MS = 1500;

async function startBaseCaster(port = 0) {
  const caster = new NtripCaster();
  const entry = (mount, formatDetails, latitudeDeg) => ({
    ...replayEntry(mount),
    formatDetails,
    fromNetwork: false,
    location: { latitudeDeg, longitudeDeg: -9.06 },
  });
  caster.addMountpoint(entry('FAR', '1005,1077', 54.3));
  caster.addMountpoint(entry('SSR', '1057,1058', 53.5));
  const mountpoint = caster.addMountpoint(entry('M8P', '1005,1077,1087', 53.28));
  const kill = () => caster.close(true);
  onTestFinished(kill);
  return { port: await caster.listen(port), mountpoint, kill };
}

/** The share of one core that a process uses over the length of an outage. Linux counts it in hundredths of a second. */
async function coreShare(pid) {
  const ticks = () => {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return Number(fields[11]) + Number(fields[12]);
  };
  const [before, startedMs] = [ticks(), performance.now()];
  await sleep(OUTAGE_MS);
  return (10 * (ticks() - before)) / (performance.now() - startedMs);
}

itNeeds(
  'data',
  'socat',
  'chromium',
)('a base and a rover fix live, outlast a pulled cable and a dead caster, and replay', async () => {
  const folder = temporaryFolder();
  const path = join(folder, 'survey.db');
  let [caster, port] = [await startBaseCaster(), await startSerialPort()];
  const serve = await startServe(path);
  const page = await openPage(serve.address);
  const says = (words) => page.getByText(words).first().waitFor();

  await fill(page, 'Serial port', port.path);
  await fill(page, 'Caster address', `ntrip://ann:p%40ss@127.0.0.1:${caster.port}`);
  await fill(page, 'Approximate latitude, longitude (optional)', '53.28 N 9.06 W');
  await says('so it is not stored');
  await press(page, 'List mountpoints');
  const rows = page.getByRole('table', { name: 'Offered by the caster' }).locator('tbody tr');
  await rows.first().waitFor();
  expect(await rows.allInnerTexts()).toEqual(
    [/^M8P.*0\.0 km.*Yes/s, /^SSR.*24 km.*No.*RTCM-SSR/s, /^FAR.*113 km.*Perhaps/s].map((row) =>
      expect.stringMatching(row),
    ),
  );
  await press(page, 'M8P');
  await page.getByLabel('Baud rate').selectOption('115200');
  await fill(page, 'Save this connection as', 'Roof');
  await press(page, 'Save');
  await page.getByRole('button', { name: 'Saved' }).waitFor();
  await press(page, 'Antenna…');
  await page.getByRole('radio', { name: 'None' }).check();
  await press(page, 'Use this');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  expect((await serve.call('listSessions')).result).toEqual([]);
  await press(page, 'Start the session');
  await says('Connected to the serial port');
  await says('Connected to the mountpoint');

  const database = openDatabase(path, { mustExist: true });
  onTestFinished(() => void database.close());
  const store = new SessionStore(database);
  const [{ id }] = store.list();
  const lastStatus = database.prepare('SELECT status FROM solutions ORDER BY sequence DESC LIMIT 1').pluck();
  const seconds = galwaySeconds();
  const sent = { receiver: [], corrections: [] };
  let total = 0;
  async function send(link, bytes, write) {
    sent[link].push(bytes);
    total += bytes.length;
    await write(bytes);
    await until(() => store.summary(id).rawBytes === total);
  }
  /** Plays on, four seconds at a time and the base first, until the solution is as wanted. */
  async function playUntil(isWanted, withBase = true) {
    do {
      const next = seconds.splice(0, 4);
      if (next.length === 0) throw new Error('The log has ended.');
      const [base, rover] = ['base', 'rover'].map((side) => Buffer.concat(next.map((second) => second[side])));
      if (withBase && base.length > 0) await send('corrections', base, (bytes) => caster.mountpoint.send(bytes));
      await send('receiver', rover, port.write);
    } while (!isWanted(lastStatus.get()));
  }
  /** The screen calls a position stale after 2 s, so the receiver goes on until the screen has caught up. */
  async function playUntilShown(word, withBase = true) {
    await playUntil((status) => status === word.toLowerCase(), withBase);
    let isShown = false;
    const showing = statusIs(page, word).finally(() => (isShown = true));
    while (!isShown) await playUntil(() => true, withBase).then(() => Promise.race([sleep(300), showing]));
    await showing;
  }
  await playUntilShown('FIXED');

  await port.unplug();
  await statusIs(page, 'STALE');
  await says(/The serial port \S+ (has gone|does not exist)/);
  const unplugged = await coreShare(serve.child.pid);
  seconds.splice(0, 10);
  port = await startSerialPort(port.path);
  await says('Connected to the serial port');
  await playUntilShown('FIXED');

  await caster.kill();
  await page
    .getByRole('alert')
    .getByText(/Corrections: .*(closed|dropped|refused) the connection/)
    .waitFor();
  const uncorrected = await coreShare(serve.child.pid);
  await playUntil((status) => status === 'single', false);
  caster = await startBaseCaster(caster.port);
  await says('Connected to the mountpoint');
  await playUntilShown('FIXED');
  await press(page, 'Stop the session');
  await statusIs(page, 'STOPPED');

  expect(Math.max(unplugged, uncorrected)).toBeLessThan(0.15);
  expect(store.list()).toMatchObject([{ outcome: 'stopped' }]);
  for (const [link, parts] of Object.entries(sent)) {
    const logged = [...store.rawLog(id)].filter((entry) => entry.link === link).map(({ bytes }) => bytes);
    expect(Buffer.concat(logged).equals(Buffer.concat(parts)), link).toBe(true);
  }
  const frame = localFrame(toGeodetic(AGAINST_M8P_ECEF));
  const errors = [...store.solutions(id)]
    .filter(({ status }) => status === 'fixed')
    .map(({ position }) => toEnu(frame, subtract(position.ecef, AGAINST_M8P_ECEF)));
  expect(errors.filter(({ east, north, up }) => Math.hypot(east, north) > 0.1 || Math.abs(up) > 0.2)).toEqual([]);

  await press(page, 'Sessions');
  await page.getByRole('button', { name: 'Open' }).first().click();
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Save as RINEX')]);
  const archive = unzipSync(readFileSync(await download.path()));
  expect(Object.keys(archive)).toEqual(['rover.obs', 'rover.nav', 'base.obs']);
  const epochsIn = (text) => text.slice(text.indexOf('END OF HEADER'));
  const observations = epochsIn(Buffer.from(archive['rover.obs']).toString());
  expect(observations.match(/^> /gm)).toHaveLength(store.summary(id).epochs);
  const converted = await runTrigpoint([
    'convert',
    '--db',
    path,
    '--session',
    id.slice(0, 8),
    '--obs',
    join(folder, 'rover.obs'),
  ]);
  expect(converted.code, converted.stderr).toBe(0);
  expect(epochsIn(readFileSync(join(folder, 'rover.obs'), 'utf8')) === observations).toBe(true);
  await page.keyboard.press('Escape');

  await press(page, 'Replay');
  await page.getByRole('region', { name: 'Replay' }).waitFor();
  await page.getByRole('status', { name: 'Fix status' }).waitFor();
  expect(await page.getByLabel('Pole height (m)').count()).toBe(0);
  const widthOf = async (role, name) => (await page.getByRole(role, { name }).boundingBox()).width;
  expect(await widthOf('status', 'Fix status')).toBeCloseTo(await widthOf('region', 'Replay'), -1);
  await says('REPLAY ENDED');
  await press(page, 'Close the replay');
  await page.getByRole('table', { name: 'Sessions' }).waitFor();
});
