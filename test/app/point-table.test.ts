import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { KnownPointStore } from '../../src/store/known-points';
import { openApi } from '../support/back-end';
import { NOON, positionAt } from '../support/points';
import { surveyDatabase } from '../support/survey-database';

const QUERY = { job: 'Site', view: 'all', search: '', sort: 'name', descending: false };

function site() {
  const survey = surveyDatabase();
  survey.database.pragma('synchronous = OFF');
  const api = openApi(survey.path);
  const table = (query = {}, offset = 0, limit = 100) =>
    api.pointTable({ query: { ...QUERY, ...query }, offset, limit });
  const names = async (query) => (await table(query)).rows.map(({ name }) => name);
  const flags = async () =>
    Object.fromEntries(
      (await table({ view: 'flagged' })).rows.map((row) => [row.name, row.flags.map(({ word }) => word)]),
    );
  return { ...survey, api, table, names, flags };
}

it('sorts numbers in names as numbers, and searches without regard to case or accents', async () => {
  const { add, names, table } = site();
  add({ name: 'P10', code: 'TREE', note: 'Chêne, 50% dead' }, { from: NOON + 1 });
  add({ name: 'p2', code: 'KERB', poleHeightM: 2 }, { from: NOON + 3 });
  add({ name: 'P1' }, { from: NOON + 2, position: positionAt({ up: 11 }) });
  expect(await names()).toEqual(['P1', 'p2', 'P10']);
  expect(await names({ sort: 'time', descending: true })).toEqual(['p2', 'P1', 'P10']);
  expect(await names({ sort: 'height' })).toEqual(['p2', 'P1', 'P10']);
  expect(await names({ sort: 'code' })).toEqual(['p2', 'P10', 'P1']);
  expect(await names({ search: ' CHENE  tree' })).toEqual(['P10']);
  expect(await names({ search: '%' })).toEqual(['P10']);
  expect(await table({}, 99, 2)).toMatchObject({ offset: 2, found: 3, rows: [{ name: 'P10' }] });
});

it("shows the job's coordinates, and follows a change of system, unit or pole", async () => {
  const { add, api, table } = site();
  const { id } = add({ poleHeightM: 2 });
  expect((await table()).rows).toMatchObject([{ northing: 0, easting: 0, height: expect.closeTo(10, 4) }]);

  // The equator at Greenwich is the well-known western limit of UTM zone 31.
  await api.changeJob({ job: 'Site', settings: { system: 'EPSG:32631' } });
  expect((await table()).rows[0].easting).toBeCloseTo(166_021.443, 3);
  await api.changeJob({ job: 'Site', settings: { unit: 'ft' } });
  await api.editPoints({ points: { job: 'Site', ids: [id] }, poleHeightM: 12 - 3.048 });
  expect((await table()).rows[0]).toMatchObject({
    easting: expect.closeTo(166_021.443 / 0.3048, 2),
    height: expect.closeTo(10, 4),
    remarks: ['Edited', 'No antenna'],
  });
});

it('flags what is out of tolerance, and follows the corrections that bring it within', async () => {
  const { add, api, flags, table } = site();
  const first = add({ name: 'Good' });
  add({ name: 'Afloat' }, { status: 'float' });
  add({ name: 'Loose' }, { position: positionAt({}, { east: 0.025, north: 0.025, up: 0.01 }) });
  add({ name: 'Hasty' }, { epochs: 2 });
  const shot = (kind) => ({ kind, target: { kind: 'point', point: first }, seen: { eastM: 0, northM: 0, upM: 0 } });
  const again = add({ name: 'Again', poleHeightM: 0.2, purpose: shot('reoccupation') }, { from: NOON + 60 });
  add({ name: 'Peg', purpose: shot('stake') }, { position: positionAt({ east: 0.04 }) });
  add({ name: 'Checked', purpose: shot('check') }, { position: positionAt({ east: 0.02, up: 12 }) });
  const others = { Afloat: ['Float'], Hasty: ['Few epochs'], Loose: ['Precision'], Peg: ['Stake off'] };
  expect(await flags()).toEqual({ ...others, Again: ['Re-occupation off'], Good: ['Re-occupation off'] });
  expect((await table({ search: 'again' })).rows[0].flags[0].why).toBe(
    'Again differs from Good by 0 mm across and 200 mm in height. The job allows 30 mm across and 50 mm in height.',
  );

  await api.editPoints({ points: { job: 'Site', ids: [again.id] }, poleHeightM: 0.02 });
  expect(await flags()).toEqual(others);
  await api.combineReoccupation({ id: again.id, combined: true });
  expect((await table({ search: 'mean of 2' })).rows).toMatchObject([
    { name: 'Good', height: expect.closeTo(11.99, 4) },
  ]);

  await api.editPoints({ points: { job: 'Site', ids: [first.id] }, poleHeightM: 1 });
  expect(await flags()).toMatchObject({
    Checked: ['Check off'],
    Good: ['Precision', 'Check off', 'Re-occupation off'],
  });
});

it('gives a re-occupation in southing and westing where the job counts that way, as a check is', async () => {
  const { add, api } = site();
  const point = add({ name: 'P1' });
  const purpose = (kind) => ({ kind, target: { kind: 'point', point }, seen: { eastM: 0, northM: 0, upM: 0 } });
  const later = { from: NOON + 60, position: positionAt({ east: 0.01, north: 0.02, up: 12 }) };
  const shots = ['check', 'reoccupation'].map((kind) => add({ name: kind, purpose: purpose(kind) }, later));
  await api.changeJob({ job: 'Site', settings: { system: '+proj=tmerc +lon_0=0 +axis=wsu +datum=WGS84 +units=m' } });
  for (const { id } of shots) {
    const { verdict } = await api.describePoint({ id });
    expect(verdict).toMatchObject({ eastM: expect.closeTo(-0.01, 4), northM: expect.closeTo(-0.02, 4) });
  }
});

it('edits and deletes all that a search finds, unless more have come since', async () => {
  const { add, api, names, table } = site();
  const ids = Array.from({ length: 620 }, (_, index) => add({ name: `P${index}`, code: index % 2 ? 'ODD' : '' }).id);
  const all = { query: { ...QUERY, search: 'odd' }, except: [ids[1]], count: 309 };
  expect((await api.editPoints({ points: all, note: 'seen' })).summary).toBe('Set the note on 309 points');
  const deletion = await api.deletePoints(all);
  expect((await table()).counts).toEqual({ all: 311, flagged: 0, removed: 309 });
  expect(await names({ search: 'odd' })).toEqual(['P1']);

  await api.undoChange(deletion);
  add({ name: 'New', code: 'ODD' });
  await expect(api.deletePoints(all)).rejects.toThrow('changed since you selected them');
  expect((await table({ search: 'seen' })).found).toBe(309);
});

it('flags a point that has moved since the site calibration was fitted to it', async () => {
  const { add, api, database, flags } = site();
  const { id: pointId } = add({ name: 'On CP1' });
  await api.changeJob({ job: 'Site', settings: { system: 'EPSG:32631' } });
  const control = { kind: 'control', name: 'CP1', code: '', note: '', northingM: 500, eastingM: 1000, heightM: 50 };
  const [{ id: controlId }] = new KnownPointStore(database).add('Site', [control], 1);
  const pairs = [{ controlId, pointId, horizontal: true, vertical: true }];
  await api.applyCalibration({ job: 'Site', pairs, scale: 'grid', tilt: false });
  expect(await flags()).toEqual({});
  const edit = await api.editPoints({ points: { job: 'Site', ids: [pointId] }, poleHeightM: 0.01 });
  expect(await flags()).toEqual({ 'On CP1': ['Recalibrate'] });
  await api.undoChange(edit);
  expect(await flags()).toEqual({});
});

it("shows the job's kind of height, as its export has it, even with no coordinate system", async () => {
  const { add, api, table } = site();
  add({});
  await api.changeJob({ job: 'Site', settings: { heights: { kind: 'egm96' } } });
  // NGA's EGM96 grid has the geoid 17.16 m above the ellipsoid at latitude and longitude 0.
  const [{ height }] = (await table()).rows;
  expect(height).toBeCloseTo(12 - 17.16, 2);
  const [exported] = parse((await api.exportJob({ job: 'Site', format: 'csv' })).text, { columns: true, bom: true });
  expect(Number(exported.height)).toBeCloseTo(height, 3);
  expect((await api.jobHistory({ job: 'Site' })).settings).toMatchObject([
    { summary: expect.stringContaining('to EGM96') },
  ]);
});
