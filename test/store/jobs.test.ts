import { expect, it } from 'vitest';
import { addGridFile, settingsFrom } from '../../src/app/job-settings';
import { surveyStores } from '../../src/app/survey-stores';
import { writeGtx } from '../../src/formats/grids/gtx';
import { ecefAt, worst } from '../support/jobs';
import { surveyDatabase } from '../support/survey-database';

// On the central meridian of UTM zone 31, at the equator.
const ORIGIN = ecefAt(0, 3, 100);
const QUARTER_TURN = {
  ...{ originNorthingM: 0, originEastingM: 499_990, shiftNorthM: 1000, shiftEastM: -497_990 },
  ...{ rotationRad: Math.PI / 2, scale: 2, shiftHeightM: -50, slopeNorth: 0, slopeEast: 0.1, pairs: [] },
};

async function site() {
  const stores = surveyStores(surveyDatabase().database);
  stores.jobs.create('Site', await settingsFrom({ system: 'EPSG:32631' }), 0);
  return stores;
}

it('keeps a geoid in the database, derives heights anew after a change, and remembers the change', async () => {
  const { jobs } = await site();
  expect(jobs.coordinates('site').toGrid(ORIGIN).height).toBeCloseTo(100, 4);
  const lattice = { southDeg: -1, westDeg: 2, latitudeStepDeg: 2, longitudeStepDeg: 2, rows: 2, columns: 2 };
  const heights = {
    kind: 'geoid',
    file: await addGridFile(
      jobs.grids,
      'geoid',
      'flat.gtx',
      writeGtx(lattice, () => 17.5),
    ),
  };
  jobs.change('Site', { heights, unit: 'm' }, 5);
  expect(jobs.coordinates('site').toGrid(ORIGIN).height).toBeCloseTo(82.5, 4);
  expect(jobs.edits('Site')).toEqual([
    { unixMs: 5, setting: 'heights', before: { kind: 'ellipsoidal' }, after: heights },
  ]);
});

it('applies a site calibration after the projection, and keeps what it was fitted with', async () => {
  const { jobs } = await site();
  jobs.change('Site', { calibration: QUARTER_TURN }, 0);
  const coordinates = jobs.coordinates('Site');
  // Ten metres east of the calibration's origin become twenty metres south.
  const { northing, easting, height } = coordinates.toGrid(ORIGIN);
  expect(worst([northing, easting, height], [980, 2000, 51])).toBeLessThan(1e-4);
  expect(worst(coordinates.toEcef({ northing, easting, height }).ecef, ORIGIN)).toBeLessThan(1e-5);
  expect(() => jobs.change('Site', { heights: { kind: 'egm96' } }, 0)).toThrow('site calibration');
  expect(
    jobs.change('Site', { heights: { kind: 'egm96' }, calibration: undefined }, 0).settings.calibration,
  ).toBeUndefined();
});

it('keeps a control point that is replaced, and never has two of one name', async () => {
  const { knownPoints } = await site();
  const point = { kind: 'control', name: 'CP1', code: '', note: '', northingM: 1, eastingM: 2 };
  const [first] = knownPoints.add('Site', [point], 0);
  knownPoints.add('Site', [{ ...point, name: 'cp1', northingM: 5 }], 0);
  expect(knownPoints.list('Site')).toMatchObject([{ northingM: 5 }]);
  expect(knownPoints.list('Site', { deleted: true })).toMatchObject([{ id: first.id }]);
  expect(() => knownPoints.setDeleted([first.id], false)).toThrow('another control or design point named CP1');
});
