import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { toEcef } from '../../src/gnss/geodesy';
import { distance } from '../../src/gnss/vector';
import { galwayCorrections } from '../support/galway';
import { openPage, press, startServe } from '../support/interface';
import { dataPath, itNeeds } from '../support/needs';
import {
  acceptReprocessing,
  correctPoint,
  editSelected,
  importJobFile,
  openSession,
  reprocessSession,
  saveJobFile,
  selectPoints,
  tableRows,
  toldOfChange,
} from '../support/office';
import { GALWAY_ROVER_ECEF, storeOfflineSession } from '../support/offline-day';
import { runTrigpoint, temporaryFolder } from '../support/programs';

const RAD_PER_DEG = Math.PI / 180;
const errorM = ({ northing, easting, height }) =>
  distance(
    toEcef({ latitudeRad: northing * RAD_PER_DEG, longitudeRad: easting * RAD_PER_DEG, heightM: Number(height) }),
    GALWAY_ROVER_ECEF,
  );

itNeeds('data', 'chromium')(
  'the office takes in a day without internet, fixes it, corrects it and sends it back',
  async () => {
    const folder = temporaryFolder();
    const [field, fieldFile] = [join(folder, 'field.db'), join(folder, 'from the field.trigjob')];
    storeOfflineSession(field, { points: { P1: 60, P2: 40, P10: 10 } });
    const saved = await runTrigpoint(['export-job', '--db', field, '--job', 'Site', '--out', fieldFile]);
    expect(saved.code, saved.stderr).toBe(0);
    const corrections = await galwayCorrections(folder);
    const page = await openPage((await startServe(join(folder, 'office.db'))).address);
    const column = (name) =>
      expect.poll(async () => (await tableRows(page)).map((row) => row[name]), { timeout: 60_000 });

    writeFileSync(join(folder, 'points.csv'), 'P1,100,200,10\n');
    expect(await importJobFile(page, join(folder, 'points.csv'))).toMatch(/^points\.csv is not a Trigpoint job file/);
    expect(await importJobFile(page, fieldFile)).toBe('The job "Site" is imported: 1 new session and 3 new points.');
    expect(await importJobFile(page, fieldFile)).toContain('already has all that is in the file');
    await column('flags').toEqual(Array(3).fill(expect.stringContaining('Single')));

    await openSession(page);
    await page.getByText('time to fix never').waitFor();
    await page.getByRole('region', { name: 'Events' }).getByText('There is no internet.').waitFor();
    expect(await page.locator('canvas').count()).toBe(5);
    await page.getByRole('group', { name: 'Timeline' }).getByRole('button', { name: 'P2' }).click();
    await press(page, 'Show the whole session');
    await reprocessSession(page);
    await page.getByRole('alert').getByText('No corrections arrived in this session.').waitFor();
    // Stopped part of the way through a large file, it is ready for another try.
    writeFileSync(join(folder, 'large.rtcm'), Buffer.alloc(45e6));
    await page.getByLabel('From a file').check();
    await page.getByLabel('Corrections file').setInputFiles(join(folder, 'large.rtcm'));
    await press(page, 'Solve');
    await page.locator('progress:not([value="0"])').waitFor();
    await press(page, 'Stop');
    await page.getByRole('button', { name: 'Solve' }).waitFor();
    expect(await page.getByRole('alert').count()).toBe(0);
    await reprocessSession(page, {
      corrections: dataPath('galway/glw1277m.18o'),
      navigation: [dataPath('galway/glw1277m.18n'), dataPath('galway/glw1277m.18g')],
      antex: dataPath('antennas/igs05.atx'),
    });
    await page.getByText('The base of glw1277m.18o is at 3774050.963').waitFor();
    await page.getByLabel('Accept P10').uncheck();
    await acceptReprocessing(page);
    await column('flags').toEqual([expect.stringContaining('Single'), ...Array(2).fill('Reprocessed · No antenna')]);
    const [left, ...fixed] = await tableRows(page);
    expect(Math.max(...fixed.map(errorM))).toBeLessThan(0.03);
    expect(errorM(left)).toBeGreaterThan(0.3);

    await press(page, 'Points');
    await press(page, 'Name');
    await column('name').toEqual(['P1', 'P2', 'P10']);
    await selectPoints(page, ['P1', 'P2']);
    await editSelected(page, { 'Pole height (m)': '1,8', Code: '<b>KERB' });
    await column('pole').toEqual(['1.800', '1.800', '0.000']);
    expect(fixed[1].height - (await tableRows(page))[0].height).toBeCloseTo(1.8, 2);
    await press(page, 'Undo');
    await column('pole').toEqual(['0.000', '0.000', '0.000']);
    await press(page, 'Redo');
    await toldOfChange(page, 'Redone');
    await page.getByLabel('Search').fill('<b>kerb');
    await column('name').toEqual(['P1', 'P2']);
    await correctPoint(page, 'P2', { Name: 'Gully' });
    await column('name').toEqual(['Gully', 'P1']);

    await page.getByLabel('Select all').check();
    await press(page, 'Delete');
    await page.getByText('Nothing matches').waitFor();
    await page.getByLabel('Deleted or replaced (2)').check();
    await selectPoints(page, ['P1']);
    await press(page, 'Restore');
    await column('name').toEqual(['Gully']);
    await press(page, 'History…');
    await page.getByRole('row', { name: 'Deleted 2 points' }).getByRole('button', { name: 'Undo' }).click();
    await page.getByRole('row', { name: 'Deleted 2 points Undone' }).waitFor();
    await press(page, 'Close');

    const merged = await runTrigpoint(['import-job', '--db', field, await saveJobFile(page, folder)]);
    expect(merged.stdout, merged.stderr).toMatch(/^The job "Site" is brought up to date: \d+ edits\./);
    const again = await runTrigpoint(['reprocess', '--db', field, '--corrections', corrections, '--accept']);
    expect(again.stdout.split('\n').slice(1, 4)).toEqual([
      expect.stringMatching(/^Site,P1,fixed,fixed,5,(-?0\.00\d\d,){3}/),
      expect.stringMatching(/^Site,Gully,fixed,fixed,5,/),
      expect.stringMatching(/^Site,P10,single,fixed,5,/),
    ]);
    expect(again.stderr).toContain('3 of 3 points have their new position');
  },
);
