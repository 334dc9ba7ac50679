import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { casterGga } from '../../src/formats/ntrip/gga';
import { readStationsFile } from '../../src/links/files';
import { fill, openPage, press, startServe } from '../support/interface';
import { asRtcm, startPort, stationsFile } from '../support/live-stations';
import { itNeeds } from '../support/needs';
import { temporaryFolder, until } from '../support/programs';
import { PARIS } from '../support/real-network';

itNeeds('chromium', 'data')('the Network screen runs Paris from files, and from streams with a rover', async () => {
  const serve = await startServe(join(temporaryFolder(), 'network.db'));
  const page = await openPage(serve.address);
  const choose = (label, files) => page.getByLabel(label).setInputFiles(files);
  const statusIs = (word) =>
    page.getByRole('status', { name: 'Network status' }).getByText(word, { exact: true }).waitFor();
  const rowOf = (name) => page.getByRole('table', { name: 'Stations' }).getByRole('row', { name });
  const start = async (stations) => {
    await choose('Stations file', stations);
    await choose('Navigation files', PARIS.nav);
    await choose('Antenna calibrations', PARIS.antex);
    await fill(page, 'Port', '0');
    await press(page, 'Start the network');
  };

  await press(page, 'Network');
  await start(PARIS.stations);
  await page.getByText('or add a column "source" to stations.csv.').waitFor();
  await choose('Observation files', PARIS.observations);
  await press(page, 'Start the network');
  await statusIs('ENDED');
  await page.getByText('2018-01-21 21:59:30 GPS time').waitFor();
  for (const name of ['SMNE', 'CT54', 'CT55']) expect(await rowOf(name).innerText()).toMatch(/In use\s+–\s+\d+ of \d+/);
  expect(await page.getByRole('region', { name: 'Bias stability' }).innerText()).toMatch(/\d+ stable[^]*G\d\d L1/);
  const isCovered = (x, y) =>
    page
      .locator('.map canvas')
      .evaluate((map, at) => map.getContext('2d').getImageData(...at, 1, 1).data[3] > 0, [x, y]);
  expect(await isCovered(260, 195)).toBe(true);

  await press(page, 'Set up another');
  const stations = await Promise.all(
    readStationsFile(PARIS.stations).map(async (entry, k) => ({
      ...entry,
      ...(await startPort()),
      name: k === 2 ? '<b>CT55</b>' : entry.name,
      epochs: asRtcm(PARIS.observations[k], entry.markerEcef),
    })),
  );
  await page.getByLabel('Date, for RTCM').fill('2018-01-21');
  await start(stationsFile(stations));
  await statusIs('NO CORRECTIONS');
  const [, port] = /127\.0\.0\.1:(\d+)/.exec(await page.getByRole('status', { name: 'Network status' }).innerText());
  const rover = connect(Number(port), '127.0.0.1').on('error', () => undefined);
  onTestFinished(() => void rover.destroy());
  rover.write(
    `GET /TRIGPOINT_VRS HTTP/1.0\r\n\r\n${casterGga(stations[0].epochs[0].time, [4201577, 189860, 4779065], 9)}`,
  );
  rover.resume();
  await until(() => stations.every((station) => station.isConnected()));
  await page.getByText('1 rover connected').waitFor();
  for (const [k, { send, epochs }] of stations.entries()) {
    send(Buffer.concat(epochs.slice(0, k === 2 ? 20 : 40).map(({ bytes }) => bytes)));
  }
  await statusIs('DEGRADED');
  await rowOf('<b>CT55</b>').getByText('Silent').waitFor();
  await page.getByText('2018-01-21 21:19:30 GPS time,').waitFor();
  await page.locator('.map circle').waitFor();
  await until(() => rover.bytesRead > 500);

  await press(page, 'Stop the network');
  await statusIs('STOPPED');
  await expect(fetch(`http://127.0.0.1:${port}/health`)).rejects.toThrow();
});
