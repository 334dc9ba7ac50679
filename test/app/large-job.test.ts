// Jobs just large enough to be read in pages and worked on in threads.
import { parse } from 'csv-parse/sync';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { FEW_POINTS } from '../../src/app/office-desk';
import { openApi, upload } from '../support/back-end';
import { NOON, positionAt } from '../support/points';
import { temporaryFolder } from '../support/programs';
import { surveyDatabase } from '../support/survey-database';

const MANY = 2 * FEW_POINTS + 10;
const NAMES = Array.from({ length: MANY }, (_, index) => `P${index}`);
const job = 'Site';

async function site(names = NAMES) {
  const survey = surveyDatabase();
  survey.database.pragma('synchronous = OFF');
  const ids = names.map((name, index) => survey.add({ name }, { from: NOON + index }).id);
  const api = openApi(survey.path);
  await api.changeJob({ job, settings: { system: '+proj=tmerc +lon_0=0 +ellps=WGS84 +units=m' } });
  return { ...survey, ids, api };
}

async function uploadList(api, rows) {
  const path = join(temporaryFolder(), 'design.csv');
  writeFileSync(path, rows.join('\n'));
  return { fileId: await upload(api, path), job, kind: 'design', order: 'pnezd' };
}

it('exports every point in order, with a byte-order mark for an accent in the last', async () => {
  const { api } = await site([...NAMES, 'Chêne']);
  const { id, points, fileName } = await api.exportJobToFile({ job, format: 'csv' });
  const text = Buffer.from(await api.downloadPiece({ id, offset: 0 }), 'base64').toString();
  expect({ points, fileName, first: text[0] }).toEqual({ points: MANY + 1, fileName: 'Site.csv', first: '\uFEFF' });
  expect(parse(text, { columns: true, bom: true }).map(({ name }) => name)).toEqual([...NAMES, 'Chêne']);
});

it('changes many points as one change, answers a call that came meanwhile, and undoes it', async () => {
  const { api, ids } = await site();
  const query = { job, view: 'all', search: '', sort: 'name', descending: false };
  const counts = async () => (await api.pointTable({ query, offset: 0, limit: 1 })).counts;
  expect(await counts()).toMatchObject({ all: MANY });
  const deleting = api.deletePoints({ job, ids });
  await new Promise(setImmediate);
  expect(await counts()).toMatchObject({ all: 0, removed: MANY });
  const change = await deleting;
  expect(change.summary).toBe(`Deleted ${MANY} points`);
  await api.undoChange({ id: change.id });
  expect(await counts()).toMatchObject({ all: MANY, removed: 0 });
  await expect(api.undoChange({ id: change.id })).rejects.toThrow(/^That change is undone already\.$/);
});

it('imports a long list beside a running session, and finds, pages and deletes its points', async () => {
  const { api } = await site([]);
  const choices = await uploadList(
    api,
    NAMES.map((name, index) => `${name},${1000 + index}.000,2000.000,10.000,PILE`),
  );
  await api.startDemo();
  expect(await api.importPointList(choices)).toBe(`Imported ${MANY} design points into Site.`);
  expect(await api.disconnect()).toBeUndefined();
  expect((await api.listSessions())[0].outcome).toBe('stopped');

  const first = await api.listKnownPlaces({ job, limit: 500 });
  const rest = await api.listKnownPlaces({ job, afterId: first[499].id, limit: 500 });
  expect([...first, ...rest].map(({ name }) => name)).toEqual(NAMES);
  const find = (search, deleted = false) => api.findKnownPoints({ query: { job, deleted, search }, limit: 2 });
  // P50, and P500 to P509.
  expect(await find('p50')).toMatchObject({ found: 11, points: [{ name: 'P50', northing: 1050 }, { name: 'P500' }] });
  await api.toggleFoundKnownPoints({ job, deleted: false, search: 'pile' });
  expect([(await find('')).found, (await find('', true)).found]).toEqual([0, MANY]);
});

it('pages measured places newest first, undisturbed by a point that is saved meanwhile', async () => {
  const { api, add } = await site(['A', 'B', 'C']);
  const first = await api.listMeasuredPlaces({ job, limit: 2 });
  add({ name: 'D' });
  const second = await api.listMeasuredPlaces({ job, beforeId: first.lastId, limit: 2 });
  expect([...first.places, ...second.places].map(({ name }) => name)).toEqual(['C', 'B', 'A']);
  expect([first.total, second.lastId]).toEqual([3, undefined]);
});

it('tells what has happened to the places, or that they have to be read again', async () => {
  const { api, add, ids } = await site(['A', 'B', 'C']);
  let since;
  const news = async () => {
    const reply = await api.placeNews({ job, since });
    since = reply.bookmark;
    return reply.news;
  };
  expect(await news()).toBeUndefined();
  expect(await news()).toEqual({ added: [], changed: [], goneIds: [], total: 3 });

  add({ name: 'A' });
  await api.editPoints({ points: { job, ids: [ids[1]] }, code: 'KERB' });
  expect(await news()).toMatchObject({ added: [{ name: 'A' }], changed: [{ code: 'KERB' }], goneIds: [ids[0]] });

  const [before] = (await api.listMeasuredPlaces({ job, offset: 1, limit: 1 })).places;
  const target = { kind: 'point', point: { id: ids[2], name: 'C' } };
  const purpose = { kind: 'reoccupation', target, seen: {}, combined: true };
  add({ name: 'C-R1', purpose }, { position: positionAt({ up: 12.02 }) });
  const [moved] = (await news()).changed;
  expect(moved.name).toBe('C');
  expect(moved.heightM - before.heightM).toBeCloseTo(0.01, 4);

  await api.changeJob({ job, settings: { unit: 'ft' } });
  expect(await news()).toBeUndefined();
  await api.importPointList(await uploadList(api, ['K1,1000.000,2000.000,10.000,PILE']));
  expect(await news()).toBeUndefined();
});
