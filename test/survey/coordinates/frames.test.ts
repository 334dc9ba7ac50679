import { describe, expect, it } from 'vitest';
import { settingsFrom } from '../../../src/app/job-settings';
import { statementOf } from '../../../src/survey/coordinates/statement';
import { worldPosition } from '../../../src/survey/coordinates/world';
import { converted, coordinatesOf, ecefAt, gridAt, printed, projGrid, worst } from '../../support/jobs';
import { itNeeds } from '../../support/needs';

const planeOf = ({ easting, northing }) => [easting, northing];
const sorted = (values) => values.slice(0, 2).toSorted((a, b) => a - b);
const pipelineOf = (code) =>
  printed('projinfo', ['-q', '-k', 'operation', '-o', 'PROJ', `EPSG:${code}`])
    .trim()
    .split(/\s+/);

// Among these are rotations of both conventions and in microradians, which the register does not tell apart.
describe.each([
  [28992, 4289, 4833, 53.22, 6.57],
  [31370, 4313, 15929, 50.85, 4.35],
  [29903, 4300, 1954, 53.35, -6.26],
  [27700, 4277, 1314, 52.66, 1.72],
  [2056, 4150, 1676, 46.2, 6.14],
  [31287, 4312, 1618, 48.2, 16.37],
  [2326, 4611, 1825, 22.3, 114.17],
  [27200, 4272, 1564, -43.53, 172.64],
  [2100, 4121, 1272, 37.98, 23.73],
])('the older datum of EPSG:%i', (code, geographic, operation, latitude, longitude) => {
  itNeeds(
    'cs2cs',
    'cct',
    'projinfo',
  )(`is reached as PROJ reaches it by EPSG:${operation}`, async () => {
    const coordinates = await coordinatesOf({ system: `EPSG:${code}` });
    const ecef = ecefAt(latitude, longitude, 300);
    const inDatum = converted('cct', ['-I', ...pipelineOf(operation)], [latitude, longitude, 300, 0]);
    const theirs = converted('cs2cs', [`EPSG:${geographic}`, `EPSG:${code}`], inDatum.slice(0, 2));
    const grid = coordinates.toGrid(ecef);
    expect(worst(sorted(planeOf(grid)), sorted(theirs))).toBeLessThan(0.001);
    expect(grid.height).toBeCloseTo(300, 4);
    expect(worst(coordinates.toEcef(grid).ecef, ecef)).toBeLessThan(1e-5);
    expect(statementOf(coordinates).transformation.join()).toMatch(/Helmert.*accurate to about \d/);
    expect(statementOf(coordinates).warnings.join()).toContain('may put every point out');
  });
});

describe.each([
  ['ITRF2014', 25832, [8405], 53.55, 10],
  ['ITRF2020', 2154, [-9991, 8405], 43.3, 5.4],
  ['ITRF2008', 6539, [7790, 8970], 40.75, -73.5],
  ['ITRF2014', 2958, [8265], 43.65, -79.38],
  ['ITRF2014', 7856, [8049], -33.87, 151.21],
  ['ITRF2014', 28355, [9682], -37.81, 144.96],
  ['GDA94', 7856, [8048], -33.87, 151.21],
])('from %s to the frame of EPSG:%i', (name, code, operations, latitude, longitude) => {
  itNeeds('cct', 'projinfo')('follows the published transformation at the epoch', async () => {
    const ecef = ecefAt(latitude, longitude, 50);
    const helmertOf = (operation) =>
      /\+proj=helmert.*?(?= \+step|$)/.exec(pipelineOf(Math.abs(operation)).join(' '))[0].split(' ');
    const theirs = operations.reduce(
      (position, operation) => converted('cct', [...(operation < 0 ? ['-I'] : []), ...helmertOf(operation)], position),
      [...ecef, 2026.3],
    );
    const shifted = await coordinatesOf({ system: `EPSG:${code}`, frame: { name, epoch: 2026.3 } });
    const expected = (await coordinatesOf({ system: `EPSG:${code}` })).toGrid(theirs.slice(0, 3));
    const grid = shifted.toGrid(ecef);
    expect(worst([...planeOf(grid), grid.height], [...planeOf(expected), expected.height])).toBeLessThan(0.0005);
    expect(worst(shifted.toEcef(grid).ecef, ecef)).toBeLessThan(1e-5);
  });
});

describe.each([
  [31467, 'BETA2007.gsb', 50.11, 8.68],
  [27572, 'ntf_r93.gsb', 47.2, -1.55],
  [27200, 'nzgd2kgrid0005.gsb', -43.53, 172.64],
  [21781, 'CHENYX06_etrs.gsb', 46.5, 9.84],
])('EPSG:%i through %s', (code, file, latitude, longitude) => {
  itNeeds('cs2cs')('agrees with cs2cs, and is refused outside the grid', async () => {
    const coordinates = await coordinatesOf({ system: `EPSG:${code}`, shiftGrid: gridAt(projGrid(file)) });
    const target = coordinates.settings.system.definition.split(' ').filter((word) => !word.startsWith('+type'));
    const from = ['+proj=longlat', '+datum=WGS84'];
    const theirs = converted(
      'cs2cs',
      [...from, '+to', ...target, `+nadgrids=${projGrid(file)}`],
      [longitude, latitude],
    );
    const ecef = ecefAt(latitude, longitude, 200);
    const grid = coordinates.toGrid(ecef);
    expect(worst(planeOf(grid), theirs)).toBeLessThan(0.001);
    expect(worst(coordinates.toEcef(grid).ecef, ecef)).toBeLessThan(1e-5);
    expect(statementOf(coordinates)).toMatchObject({ transformation: [expect.stringContaining(file)], warnings: [] });
    expect(coordinates.toGrid(ecefAt(latitude - 7, longitude)).why).toContain(`outside the shift grid ${file}`);
  });
});

describe('positions that are already in the national frame', () => {
  // On the Greek Grid's central meridian. Its datum is 330 m from WGS 84, on the same ellipsoid.
  const onMeridian = ecefAt(38, 24);

  it('are not taken for WGS 84 and shifted again', async () => {
    const own = await coordinatesOf({ system: 'EPSG:2100', frame: { name: 'system' } });
    expect(own.toGrid(onMeridian).easting).toBeCloseTo(500_000, 4);
    expect(statementOf(own).transformation.join()).toContain('no shift is applied');
    const fromWgs84 = await coordinatesOf({ system: 'EPSG:2100', frame: { name: 'WGS 84' } });
    expect(Math.abs(fromWgs84.toGrid(onMeridian).easting - 500_000)).toBeGreaterThan(100);
  });

  it('are recognised under the name of the frame that the datum realises', async () => {
    const coordinates = await coordinatesOf({ system: 'EPSG:2154', frame: { name: 'ETRS89', epoch: 2026 } });
    expect(worst(planeOf(coordinates.toGrid(ecefAt(46.5, 3))), [700_000, 6_600_000])).toBeLessThan(1e-4);
    expect(worldPosition(coordinates, ecefAt(46.5, 3)).latitudeDeg).toBeCloseTo(46.5, 10);
  });

  it('keep their frame when the job changes to a system of another datum', async () => {
    const before = (await coordinatesOf({ system: 'EPSG:7856' })).settings;
    expect((await settingsFrom({ system: 'EPSG:28356' }, before)).frame.name).toBe('GDA2020');
    expect((await settingsFrom({ system: 'EPSG:7855' }, before)).frame.name).toBe('system');
  });
});

itNeeds('cs2cs')('refuses instead of guessing', async () => {
  const why = async (settings) => (await coordinatesOf(settings)).toGrid(ecefAt(48, 8)).why;
  expect(await why({ system: '25832', frame: { name: 'ITRF2020' } })).toContain('Give the epoch');
  expect(await why({ system: '25832', frame: { name: 'GDA2020' } })).toContain(
    'no transformation from GDA2020 to ETRS89',
  );
  // The register's shift for Luxembourg has lost its pivot.
  expect(await why({ system: '2169' })).toContain('no transformation from WGS 84 to LUREF');
  expect(await why({ system: '+proj=tmerc +lon_0=9 +ellps=bessel' })).toContain('no transformation');
  const shiftGrid = gridAt(projGrid('BETA2007.gsb'));
  expect(await why({ system: '31467', frame: { name: 'system' }, shiftGrid })).toContain('shift them twice');
  expect(await why({ system: '27700', shiftGrid })).toContain('does not join ETRS89 to OSGB36');
});
