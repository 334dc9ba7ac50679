import { parse } from 'csv-parse/sync';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { carriedReceiver } from '../support/carried-receiver';
import { checkOn, choosePoint, figureOf, goTo, measureAndSave, nameIs, told } from '../support/field-pages';
import { exportFromScreen, fill, openPage, press, startServe, statusIs } from '../support/interface';
import { converted, projGrid } from '../support/jobs';
import { itNeeds } from '../support/needs';
import {
  acceptReprocessing,
  correctPoint,
  importJobFile,
  openSession,
  reprocessSession,
  saveJobFile,
  tableRows,
} from '../support/office';
import { temporaryFolder } from '../support/programs';

const JOB = 'Kent Street';
const FOOT_M = 0.3048;
const POLE_FT = 6.5;

/** Northing, easting and height of the marks in the ground: MGA zone 50 and EGM96, in international feet. */
const MARKS = {
  CP1: [21189590, 1297990, 180],
  CP2: [21189700, 1298150, 184.5],
  KERB: [21189620.5, 1298030.25, 181.2],
  PEG: [21189660, 1298010, 182],
  GULLY: [21189640.75, 1298085.5, 179.4],
};
/** The peg's design height is a foot below the ground. */
const DESIGN = [21189660, 1298010, 181];

/** PROJ, not Trigpoint, says where a place on the job's grid is. */
const byProj = ([northing, easting, height], ...lastStep) =>
  converted(
    'cct',
    [
      ...['+proj=pipeline', '+step', '+inv', '+proj=utm', '+zone=50', '+south', '+ellps=GRS80'],
      ...['+step', '+proj=vgridshift', `+grids=${projGrid('egm96_15.gtx')}`, '+multiplier=1', ...lastStep],
    ],
    [easting * FOOT_M, northing * FOOT_M, height * FOOT_M, 0],
  ).slice(0, 3);
const antennaOver = ([northing, easting, height], poleFt) =>
  byProj([northing, easting, height + poleFt], '+step', '+proj=cart', '+ellps=GRS80');

/** The simulated fix is good for less than this, and any mistake of unit, geoid, pole or mark is far more. */
const TOLERANCE_FT = 0.15;
const offFt = (place, mark) => Math.hypot(...mark.map((value, axis) => place[axis] - value));
const placeOf = ({ northing, easting, height }) => [northing, easting, height].map(Number);
const eventually = (read) => expect.poll(read, { timeout: 90_000 });

async function rowsOf(page) {
  return Object.fromEntries((await tableRows(page)).map((row) => [row.name, row]));
}

async function prepareJob(page) {
  await press(page, 'Job');
  await press(page, 'New job');
  await fill(page, 'Job name', JOB);
  await fill(page, 'Find a coordinate system', 'GDA2020 MGA zone 50');
  await page.getByRole('button', { name: 'EPSG:7850' }).click();
  // The system brings its own unit, which would replace one chosen before it has come.
  await page.getByRole('status').getByText('EPSG:7850').waitFor();
  await page.getByLabel('Unit', { exact: true }).selectOption('ft');
  await page.getByLabel('Heights', { exact: true }).selectOption('egm96');
  await fill(page, 'Check across (ft)', '0.12');
  await press(page, 'Create job');

  const offer = (name, text) =>
    page.getByLabel('Point list').setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
  await offer(
    'control.csv',
    `Point,Northing,Easting,Height,Code\r\nCP1,${MARKS.CP1},BOLT\r\nCP2,${MARKS.CP2},NAIL\r\n`,
  );
  await press(page, 'Import 2 points');
  await page.getByText(`Imported 2 control points into ${JOB}.`).waitFor();
  await offer('design.csv', `101,${DESIGN},PEG\r\n`);
  await page.getByLabel('These points are').selectOption('design');
  await press(page, 'Import 1 point');
  await page.getByText(`Imported 1 design point into ${JOB}.`).waitFor();
  await page.getByText('0.120 ft across and 0.164 ft in height').waitFor();
}

async function connect(page, { receiverPort, correctionsPort }) {
  await press(page, 'Connect');
  await page.getByLabel('The receiver is on').selectOption('tcp');
  await fill(page, 'Receiver address', '127.0.0.1');
  await fill(page, 'Receiver port', String(receiverPort));
  await page.getByLabel('Corrections come from').selectOption('tcp');
  await fill(page, 'Base address', '127.0.0.1');
  await fill(page, 'Base port', String(correctionsPort));
  await press(page, 'Start the session');
  await statusIs(page, 'FIXED');
}

async function survey(page, receiver) {
  /** Returns once the screen has caught up with the walk. */
  async function standOn(mark, poleFt = POLE_FT) {
    receiver.carryTo(antennaOver(mark, poleFt));
    await goTo(page, 'Live');
    const across = async () => [await figureOf(page, 'Northing'), await figureOf(page, 'Easting')];
    await eventually(async () => offFt(await across(), mark.slice(0, 2))).toBeLessThan(TOLERANCE_FT);
  }

  await fill(page, 'Pole (ft)', String(POLE_FT));
  await standOn(MARKS.CP1);
  expect((await checkOn(page, 'CP1')).said).toContain('Within tolerance on CP1');

  // The pole is run up to clear a hedge, and the height on the screen is left as it was.
  await standOn(MARKS.KERB, POLE_FT + 1.5);
  await nameIs(page, 'P1');
  await fill(page, 'Code', 'KERB');
  await fill(page, 'Note', 'By the "old" gate, north side');
  await measureAndSave(page);

  await standOn([MARKS.PEG[0] - 4, MARKS.PEG[1] + 3, MARKS.PEG[2]]);
  await goTo(page, 'Stake out');
  await choosePoint(page, 'Point to stake', '101');
  const directions = await Promise.all(['Go north', 'Go west', 'Cut'].map((label) => figureOf(page, label)));
  expect(offFt(directions, [4, 3, 1])).toBeLessThan(TOLERANCE_FT);
  receiver.carryTo(antennaOver(MARKS.PEG, POLE_FT));
  await page.getByText('ON THE POINT').waitFor();
  await nameIs(page, '101-STK1');
  expect((await measureAndSave(page)).said).toContain('Within tolerance on 101');

  await standOn(MARKS.GULLY);
  receiver.loseCorrections(125);
  await statusIs(page, 'SINGLE');
  await nameIs(page, 'P2');
  await fill(page, 'Code', 'GULLY');
  await page.getByRole('button', { name: 'Measure anyway…' }).click();
  await page.getByRole('button', { name: 'Store it as SINGLE' }).click();
  await told(page, 'P2 is saved');
  await press(page, 'Stop the session');
  await statusIs(page, 'STOPPED');
}

itNeeds('chromium', 'cct')(
  'a day goes from an empty database to the office, and its exports hold the marks that were stood on',
  async () => {
    const folder = temporaryFolder();
    const [field, office] = await Promise.all(['field.db', 'office.db'].map((name) => startServe(join(folder, name))));
    const [page, receiver] = [await openPage(field.address), await carriedReceiver()];
    await prepareJob(page);
    await connect(page, receiver);
    await survey(page, receiver);
    const corrections = join(folder, 'network.rtcm');
    writeFileSync(corrections, receiver.switchOff());

    await press(page, 'Points');
    const kerbAboveFt = async () => (await rowsOf(page)).P1?.height - MARKS.KERB[2];
    await eventually(async () => Math.abs((await kerbAboveFt()) - 1.5)).toBeLessThan(TOLERANCE_FT);
    const wrongByFt = await kerbAboveFt();
    await correctPoint(page, 'P1', { 'Pole height (ft)': '8' });
    await eventually(kerbAboveFt).toBeCloseTo(wrongByFt - 1.5, 2);
    const inTheField = await rowsOf(page);
    const jobFile = await saveJobFile(page, folder);
    await field.stop();

    await page.goto(office.address);
    expect(await importJobFile(page, jobFile)).toMatch(/is imported: 1 new session.* 4 new points/);
    await eventually(() => rowsOf(page)).toEqual(inTheField);
    const flagged = Object.values(inTheField).filter(({ flags }) => /Single|off|Precision/.test(flags));
    expect(flagged.map(({ name }) => name)).toEqual(['P2']);
    expect(offFt(placeOf(inTheField.P2), MARKS.GULLY)).toBeGreaterThan(TOLERANCE_FT);
    await press(page, 'Export…');
    await page.getByText('Flagged, and exported all the same: P2 (Single).').waitFor();
    await press(page, 'Close');

    await openSession(page);
    for (const name of Object.keys(inTheField)) {
      await page.getByRole('group', { name: 'Timeline' }).getByRole('button', { name, exact: true }).waitFor();
    }
    await press(page, 'Reprocess…');
    expect(await page.getByLabel('GLONASS').isChecked(), 'every system that the field used').toBe(true);
    await reprocessSession(page, { corrections });
    const move = page.getByRole('table', { name: 'Moves' }).getByRole('row', { name: 'Accept P2' });
    const upFt = Number((await move.getByRole('cell').last().innerText()).replace('−', '-'));
    await acceptReprocessing(page);
    await eventually(async () => (await rowsOf(page)).P2?.flags).toMatch(/^Reprocessed/);
    const onScreen = await rowsOf(page);
    expect([onScreen.P1.flags, onScreen.P2.flags]).toEqual([
      'Reprocessed · Edited · No antenna',
      'Reprocessed · No antenna',
    ]);
    expect(onScreen.P2.height - inTheField.P2.height).toBeCloseTo(upFt, 2);

    const expected = { 'CP1-CHK1': MARKS.CP1, P1: MARKS.KERB, '101-STK1': MARKS.PEG, P2: MARKS.GULLY };
    const pointFile = parse((await exportFromScreen(page, 'PNEZD')).text);
    const listed = Object.fromEntries(pointFile.map(([name, ...cells]) => [name, cells.slice(0, 3).map(Number)]));
    expect(Object.keys(listed).sort()).toEqual(['101', 'CP1', 'CP2', ...Object.keys(expected)].sort());
    expect([listed.CP1, listed.CP2, listed[101]]).toEqual([MARKS.CP1, MARKS.CP2, DESIGN]);
    const { features } = JSON.parse((await exportFromScreen(page, 'GeoJSON')).text);
    for (const [name, mark] of Object.entries(expected)) {
      expect(offFt(listed[name], mark), name).toBeLessThan(TOLERANCE_FT);
      expect(offFt(listed[name], placeOf(onScreen[name])), name).toBeLessThan(0.001);
      const { geometry } = features.find(({ properties }) => properties.name === name);
      const [longitudeDeg, latitudeDeg, heightM] = byProj(listed[name]);
      // A millimetre or so across. The built-in EGM96 is in centimetres.
      expect(offFt(geometry.coordinates, [longitudeDeg, latitudeDeg]), name).toBeLessThan(1e-8);
      expect(Math.abs(geometry.coordinates[2] - heightM), name).toBeLessThan(0.01);
    }

    const { rows } = await exportFromScreen(page);
    const row = (wanted) => rows.find(({ name }) => name === wanted);
    expect(row('P1')).toMatchObject({ code: 'KERB', note: 'By the "old" gate, north side', pole_height_m: '2.4384' });
    expect(row('P2')).toMatchObject({ code: 'GULLY', status: 'fixed', flags: '' });
    expect(Math.abs(row('101-STK1').difference_u_m / FOOT_M - 1)).toBeLessThan(TOLERANCE_FT);
    const report = await exportFromScreen(page, 'Report');
    await page.goto('about:blank');
    await page.setContent(report.text);
    expect(await page.getByRole('row', { name: 'P1 KERB' }).innerText()).toMatch(/8\.000.*Reprocessed\. Edited/s);
    expect(await page.getByRole('row', { name: 'P2 GULLY' }).innerText()).toMatch(/Fixed.*Reprocessed$/s);
    expect(await page.getByRole('row', { name: /P1.*pole/i }).allInnerTexts()).toContainEqual(
      expect.stringMatching(/6\.500.*8\.000/s),
    );
  },
  480_000,
);
