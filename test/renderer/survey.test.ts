import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { correctionTimeOf } from '../../src/formats/corrections/decode';
import { RtcmFramer } from '../../src/formats/rtcm/frame';
import { receiverRecording } from '../../src/links/recording';
import { GALWAY_ROVER, galwayCorrections } from '../support/galway';
import { exportFromScreen, fill, openPage, press, startServe, statusIs } from '../support/interface';
import { dataPath, itNeeds } from '../support/needs';
import { runTrigpoint, startCaster, startSerialPort, temporaryFolder } from '../support/programs';

/** The rover's phase centre: GLW1's published position plus a static vector from RTKLIB. */
const KNOWN_ECEF = [3774088.7354, -601663.047, 5089318.3024];
const STATION_INTERVAL_S = 5;

/** Plays the log into the port in step with the caster, whose clock it reads by listening as a second client. */
async function playInStep(port, casterUrl, signal) {
  const log = receiverRecording(dataPath(GALWAY_ROVER), () => undefined);
  const framer = new RtcmFramer();
  let next = log.next();
  const { body } = await fetch(casterUrl, { headers: { 'Ntrip-Version': 'Ntrip/2.0' }, signal });
  for await (const bytes of body) {
    const casterTime = Math.max(...framer.push(bytes).map((frame) => correctionTimeOf(frame) ?? -Infinity));
    const due = [];
    for (; !next.done && (next.value.time ?? 0) < casterTime + STATION_INTERVAL_S - 0.5; next = log.next()) {
      due.push(next.value.bytes);
    }
    await port.write(Buffer.concat(due));
  }
}

itNeeds(
  'data',
  'socat',
  'chromium',
)('a real u-blox fixes on the screen, and its point outlasts a restart', async () => {
  const folder = temporaryFolder();
  const [database, corrections] = [join(folder, 'survey.db'), await galwayCorrections(folder)];
  const caster = await startCaster([
    '--mount',
    'GLW1',
    '--replay',
    corrections,
    '--speed',
    '10',
    '--from',
    '2018-10-04T12:38:00',
  ]);
  const port = await startSerialPort();
  const serve = await startServe(database);
  const page = await openPage(serve.address);

  await fill(page, 'Serial port', port.path);
  await fill(page, 'Caster address', '127.0.0.1');
  await fill(page, 'Caster port', String(caster.port));
  await fill(page, 'User', 'surveyor');
  await fill(page, 'Password', 'p@ss:w/rd');
  await press(page, 'List mountpoints');
  await press(page, 'GLW1');
  await press(page, 'Start the session');
  await statusIs(page, 'WAITING');
  await page.getByText('connected', { exact: true }).first().waitFor();

  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  playInStep(port, `http://127.0.0.1:${caster.port}/GLW1`, stop.signal).catch((error) => {
    if (!stop.signal.aborted) throw error;
  });

  await fill(page, 'Name', 'Roof 1');
  await fill(page, 'Code', 'CP');
  await fill(page, 'Epochs to average', '30');
  await statusIs(page, 'FIXED');
  await page.keyboard.press('Enter');
  await page.getByText('Roof 1 is saved').waitFor();

  stop.abort();
  await statusIs(page, 'STALE');
  expect(await page.getByText('FIXED', { exact: true }).count()).toBe(0);

  // Killed, not stopped: what the screen called saved has to be on the disk already.
  await serve.stop('SIGKILL');
  const again = await startServe(database);
  await page.goto(again.address);
  await press(page, 'Sessions');
  await press(page, 'Open');
  await page.getByRole('table', { name: 'Points' }).getByText('Roof 1').waitFor();
  await page.getByRole('group', { name: 'Timeline' }).getByRole('button', { name: 'Roof 1' }).waitFor();

  const { text, rows } = await exportFromScreen(page);
  const source = `ntrip://127.0.0.1:${caster.port}/GLW1`;
  expect(rows).toMatchObject([
    {
      name: 'Roof 1',
      code: 'CP',
      status: 'fixed',
      epochs: '30',
      pole_height_m: '0.0000',
      antenna: '',
      simulated: 'no',
      corrections: source,
    },
  ]);
  const errorM = Math.hypot(...['x_m', 'y_m', 'z_m'].map((axis, index) => rows[0][axis] - KNOWN_ECEF[index]));
  expect(errorM).toBeLessThan(0.03);

  await again.stop();
  expect((await runTrigpoint(['export', '--db', database, '--job', 'Default', '--format', 'csv'])).stdout).toBe(text);
  expect(readFileSync(database, 'latin1')).not.toMatch(/p@ss|p%40ss/);
});
