import { parse } from 'csv-parse/sync';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { exportJob } from '../../../src/app/job-export';
import { settingsFrom } from '../../../src/app/job-settings';
import { JobRows } from '../../../src/app/job-rows';
import { surveyStores } from '../../../src/app/survey-stores';
import { EXPORT_FORMAT_NAMES } from '../../../src/survey/exports';
import { converted, ecefAt, printed, worst } from '../../support/jobs';
import { itNeeds } from '../../support/needs';
import { positionAt } from '../../support/points';
import { temporaryFolder } from '../../support/programs';
import { surveyDatabase } from '../../support/survey-database';

const AWKWARD = [
  'a,b "c"',
  'two\nlines',
  '<b>&amp;',
  'Ó Dálaigh 基準点',
  '=1+1',
  '50%%d ^J \\U+0041',
  ']]> {x}',
  'é, '.repeat(60).trim(),
];
const [LATITUDE, LONGITUDE] = [40.75, -73.5];

/** A job on Long Island, in US survey feet above EGM96. `measure` stores a point 20 m above the ellipsoid. */
async function longIsland(settings = {}) {
  const { database, add } = surveyDatabase();
  const stores = surveyStores(database);
  stores.jobs.create('Site', await settingsFrom({ system: 'EPSG:6539', heights: { kind: 'egm96' }, ...settings }), 0);
  const measure = (point, measured = {}, ecef = ecefAt(LATITUDE, LONGITUDE, 22)) =>
    add({ poleHeightM: 2, ...point }, { position: { ...positionAt(), ecef }, ...measured });
  const text = async (format) => (await exportJob(stores, { job: 'Site', format })).text;
  async function saved(format, name) {
    const path = join(temporaryFolder(), name);
    writeFileSync(path, await text(format));
    return path;
  }
  return { stores, measure, text, saved };
}

const trueGrid = () => converted('cs2cs', ['EPSG:6318', 'EPSG:6539'], [LATITUDE, LONGITUDE]).slice(0, 2);
const pointsIn = (info) =>
  [...info.matchAll(/POINT (?:Z )?\((.*)\)/g)].map(([, values]) => values.split(' ').map(Number));
const propertiesIn = (path) =>
  JSON.parse(printed('ogr2ogr', ['-f', 'GeoJSON', '/vsistdout/', path])).features.map(({ properties }) => properties);

describe.each([
  ['geojson', 'name', 'note'],
  ['kml', 'Name', 'note'],
])('%s', (format, nameField, noteField) => {
  itNeeds('ogrinfo', 'cs2cs')('puts measured and given points where they belong, with their text', async () => {
    const { stores, measure, saved } = await longIsland();
    const [eastingM, northingM] = trueGrid().map((feet) => (feet * 1200) / 3937);
    stores.knownPoints.add('Site', [{ kind: 'control', name: 'CP', code: '', note: 'given', northingM, eastingM }], 0);
    for (const text of AWKWARD) measure({ name: text, note: text });
    const path = await saved(format, `site.${format}`);
    const places = pointsIn(printed('ogrinfo', ['-al', '-q', path]));
    expect(places).toHaveLength(AWKWARD.length + 1);
    for (const place of places) expect(worst([LONGITUDE, LATITUDE], place)).toBeLessThan(2e-9);
    expect(propertiesIn(path).map((each) => [each[nameField], each[noteField]])).toEqual([
      ['CP', 'given'],
      ...AWKWARD.map((text) => [text, text]),
    ]);
  });
});

itNeeds('ogrinfo', 'cs2cs')('DXF has the points on the grid, with their text', async () => {
  const { measure, saved, text } = await longIsland();
  for (const name of AWKWARD) measure({ name });
  const path = await saved('dxf', 'site.dxf');
  const places = pointsIn(printed('ogrinfo', ['-al', '-q', '-where', "Layer='MEASURED'", path]));
  expect(places).toHaveLength(AWKWARD.length);
  expect(worst(trueGrid(), places[0])).toBeLessThan(1e-4);
  expect(propertiesIn(path).flatMap(({ Text }) => Text ?? [])).toEqual(AWKWARD);
  expect(await text('dxf')).toMatch(/\$INSUNITS\s+70\s+21\s/);
});

itNeeds('cs2cs')('PNEZD and PENZD differ only in order, and keep text from running as a formula', async () => {
  const { measure, text } = await longIsland();
  for (const name of AWKWARD) measure({ name, code: name });
  const [pnezd, penzd] = [parse(await text('pnezd'), { bom: true }), parse(await text('penzd'), { bom: true })];
  expect(worst(trueGrid(), penzd[0].slice(1, 3).map(Number))).toBeLessThan(1e-4);
  expect(pnezd).toEqual(penzd.map(([name, easting, northing, ...rest]) => [name, northing, easting, ...rest]));
  expect(pnezd.map((row) => [row[0], row[4]])).toEqual(
    AWKWARD.map((name) => name.replace(/^=/, "'=")).map((name) => [name, name]),
  );
});

it('LandXML and the report escape text, and LandXML tells the feet apart', async () => {
  const { stores, measure, text } = await longIsland();
  measure({ name: '"><script>&', note: 'two\nlines\u0007' });
  expect(await text('landxml')).toContain(
    '<CgPoint name="&quot;&gt;&lt;script&gt;&amp;" code="" desc="two&#10;lines\uFFFD">',
  );
  expect(await text('report')).not.toContain('<script');
  expect(await text('landxml')).toMatch(/linearUnit="USSurveyFoot"[^]*epsgCode="6539"/);
  stores.jobs.change('Site', { unit: 'ft' }, 0);
  expect(await text('landxml')).toContain('linearUnit="foot"');
  expect(await text('landxml')).not.toContain('epsgCode');
});

describe.each(EXPORT_FORMAT_NAMES)('every format: %s', (format) => {
  it('holds the height that the screen shows, and names its kind where it can', async () => {
    const { stores, measure, text } = await longIsland();
    const { id } = measure({});
    const rows = new JobRows(stores, 'Site', stores.jobs.coordinates('Site'));
    await rows.refresh();
    // EGM96 lies 32 m below the ellipsoid here, so 20 m above the one is 52 m, or 170 ft, above the other.
    expect(Math.abs(rows.get(id).height - 170)).toBeLessThan(3);
    expect(await text(format)).toContain(String(Number(rows.get(id).height.toFixed(format === 'report' ? 3 : 4))));
    expect((await text(format)).includes('EGM96')).toBe(!['pnezd', 'penzd'].includes(format));
  });

  it('marks float and simulated points, and leaves out deleted ones', async () => {
    const { stores, measure, text } = await longIsland();
    const MARKS = [/float/i, /SIMULATED|"simulated":true|,yes,/];
    const gone = measure({ name: 'Gone' }, { status: 'float', simulated: true });
    measure({ name: 'Kept' });
    for (const mark of MARKS) expect(await text(format)).toMatch(mark);
    stores.points.changes.apply('Site', [[gone.id, { deleted: true, replaced: true }]], () => 'Deleted', 0);
    for (const mark of [...MARKS, /Gone/]) expect(await text(format)).not.toMatch(mark);
    expect(await text(format)).toContain('Kept');
  });
});

it('refuses a grid format that would lack a point, and says why in the others', async () => {
  const { measure, text } = await longIsland();
  measure({ name: 'Paris' }, {}, ecefAt(48.85, 2.35));
  for (const format of ['pnezd', 'dxf', 'landxml'])
    await expect(text(format)).rejects.toThrow(/Point Paris .* outside the area/);
  for (const format of ['csv', 'report']) expect(await text(format)).toContain('outside the area');
});

it('reports checks as they stand after an edit, and the edit itself', async () => {
  const { stores, measure, text } = await longIsland({ unit: 'm' });
  const first = measure({ name: 'CP1' });
  const purpose = {
    kind: 'check',
    target: { kind: 'point', point: { id: first.id, name: 'CP1' } },
    seen: { eastM: 0, northM: 0, upM: 0 },
  };
  const check = measure({ name: 'CP1 check', purpose });
  expect(await text('report')).toContain('Within tolerance');
  stores.points.correct(check.id, { ...check, poleHeightM: 1.8 }, Date.UTC(2024, 2, 14, 9, 30));
  expect(await text('report')).toMatch(/\+0\.200<.*OUT OF TOLERANCE[^]*pole height from 2\.000 m to 1\.800 m/);
  expect(parse(await text('csv'), { columns: true })[1]).toMatchObject({
    purpose: 'Check of CP1',
    difference_u_m: '0.2000',
    flags: 'Check off',
    edits: '2024-03-14 09:30 UTC: pole height from 2.000 m to 1.800 m',
  });
});
