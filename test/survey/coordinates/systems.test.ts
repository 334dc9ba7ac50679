import { describe, expect, it } from 'vitest';
import { findSystem } from '../../../src/survey/coordinates/register';
import { searchSystems } from '../../../src/survey/coordinates/search';
import { converted, coordinatesOf, ecefAt, printed, worst } from '../../support/jobs';
import { itNeeds } from '../../support/needs';

/** The system, its geographic system, the order in which cs2cs gives its axes, and a place in it. */
const SYSTEMS = [
  [32631, 4326, 'EN', 48.85, 2.35],
  [32618, 4326, 'EN', 40.7, -74.0],
  [32750, 4326, 'EN', -32.0, 115.9],
  [32719, 4326, 'EN', -33.45, -70.67],
  [25832, 4258, 'EN', 53.55, 10.0],
  [6539, 6318, 'EN', 40.75, -73.5],
  [2227, 4269, 'EN', 37.8, -122.3],
  [2236, 4269, 'EN', 25.8, -80.2],
  [2223, 4269, 'EN', 33.45, -112.1],
  [6559, 6318, 'EN', 45.5, -122.7],
  [6394, 6318, 'EN', 58.3, -134.4],
  [2154, 4171, 'EN', 43.3, 5.4],
  [27572, 4275, 'EN', 47.2, -1.55],
  [27700, 4277, 'EN', 52.66, 1.72],
  [2157, 4173, 'EN', 53.27, -9.05],
  [29903, 4300, 'EN', 53.35, -6.26],
  [28992, 4289, 'EN', 53.22, 6.57],
  [31370, 4313, 'EN', 50.85, 4.35],
  [2056, 4150, 'EN', 46.2, 6.14],
  [21781, 4149, 'EN', 46.5, 9.84],
  [6677, 6668, 'NE', 35.68, 139.77],
  [6674, 6668, 'NE', 34.69, 135.5],
  [7856, 7844, 'EN', -33.87, 151.21],
  [28355, 4283, 'EN', -37.81, 144.96],
  [2193, 4167, 'NE', -41.29, 174.78],
  [27200, 4272, 'EN', -43.53, 172.64],
  [31467, 4314, 'NE', 50.11, 8.68],
  [3006, 4619, 'NE', 59.33, 18.07],
  [2180, 9702, 'NE', 52.23, 21.01],
  [2048, 4148, 'EN', -33.92, 18.42],
  [2053, 4148, 'EN', -26.2, 28.05],
  [5513, 4156, 'NE', 50.08, 14.44],
  [5514, 4156, 'EN', 49.2, 16.61],
  [3375, 4742, 'EN', 3.14, 101.69],
  [31983, 4674, 'EN', -23.55, -46.63],
  [3414, 4757, 'NE', 1.29, 103.85],
];

const inOwnDatum = (system) => coordinatesOf({ system, frame: { name: 'system' } });
const planeOf = ({ easting, northing }, order = 'EN') => (order === 'EN' ? [easting, northing] : [northing, easting]);

describe.each(SYSTEMS)('EPSG:%i', (code, geographic, order, latitude, longitude) => {
  itNeeds('cs2cs', 'proj')('agrees with cs2cs to 0.1 mm, there and back, and with the factors of proj -V', async () => {
    const coordinates = await inOwnDatum(`EPSG:${code}`);
    const ecef = ecefAt(latitude, longitude, 120);
    const grid = coordinates.toGrid(ecef);
    const theirs = converted('cs2cs', [`EPSG:${geographic}`, `EPSG:${code}`], [latitude, longitude, 120]);
    expect(worst(planeOf(grid, order), theirs)).toBeLessThan(1e-4);
    expect(grid.height * coordinates.unit.metres).toBeCloseTo(120, 4);
    expect(worst(coordinates.toEcef(grid).ecef, ecef)).toBeLessThan(1e-5);

    // The program mixes up a prime meridian or turned axes with its derivatives, so it is given neither.
    const { definition } = coordinates.settings.system;
    const fromParisDeg = definition.includes('paris') ? 2.337229167 : 0;
    const words = definition.split(' ').filter((word) => !/^\+(type|axis|pm)=/.test(word));
    const verbose = printed('proj', ['-V', ...words], `${longitude - fromParisDeg} ${latitude}\n`);
    const { gridScale, convergenceRad } = coordinates.factorsAt(ecef);
    expect(Math.abs(gridScale - Number(/Meridian scale \(h\) : (\S+)/.exec(verbose)[1]))).toBeLessThan(2e-8);
    const turnDeg =
      (coordinates.axes.northing === 'Southing' ? 180 : 0) + Number(/Convergence.*\[ (\S+) \]/.exec(verbose)[1]);
    // An older ellipsoid turns directions by seconds where latitudes are taken over unshifted.
    expect(Math.cos(convergenceRad - (turnDeg * Math.PI) / 180)).toBeGreaterThan(Math.cos(2e-6));
  });
});

describe.each([2227, 2223, 6394, 27572, 28992, 2056, 6677, 2048, 5514, 3375])('EPSG:%i as text', (code) => {
  itNeeds('projinfo')('is the same as WKT 2, GDAL and Esri WKT, and a PROJ string', async () => {
    const [, , , latitude, longitude] = SYSTEMS.find(([listed]) => listed === code);
    const planeIn = async (system) => planeOf((await inOwnDatum(system)).toGrid(ecefAt(latitude, longitude)));
    const forms = printed('projinfo', ['-o', 'PROJ,WKT2_2019,WKT1_GDAL,WKT1_ESRI', `EPSG:${code}`])
      .split(/^.*string:\n/m)
      .slice(1);
    expect(forms).toHaveLength(4);
    for (const text of forms) {
      expect(worst(await planeIn(text), await planeIn(`EPSG:${code}`))).toBeLessThan(5e-4);
    }
  });
});

itNeeds('projinfo')("gives a .prj file the area and the shift of the register's same system", async () => {
  for (const code of ['EPSG:28992', 'EPSG:27700']) {
    const { bounds, toWgs84 } = await findSystem(code);
    expect(await findSystem(printed('projinfo', ['-q', '-o', 'WKT1_ESRI', code]))).toMatchObject({ bounds, toWgs84 });
  }
});

itNeeds('proj')('starts the northings of a cone with one parallel where PROJ does', async () => {
  const cone = '+proj=lcc +lat_1=46 +lon_0=8 +ellps=GRS80';
  const grid = (await inOwnDatum(cone)).toGrid(ecefAt(47, 9));
  expect(worst(planeOf(grid), converted('proj', cone.split(' '), [9, 47]))).toBeLessThan(1e-4);
});

itNeeds('cs2cs')('turns the axes of the Gusterberg grid, which the register does not', async () => {
  // Its longitudes count from Ferro, 17° 40′ west of Greenwich.
  const theirs = converted('cs2cs', ['EPSG:8042', 'EPSG:8044'], [49, 15 + 17 + 40 / 60]);
  expect(worst(planeOf((await inOwnDatum('EPSG:8044')).toGrid(ecefAt(49, 15)), 'NE'), theirs)).toBeLessThan(1e-3);
});

it('keeps the two feet apart', async () => {
  // The false easting of a UTM zone, on its central meridian.
  const eastingIn = async (unit) => (await coordinatesOf({ system: '32631', unit })).toGrid(ecefAt(10, 3)).easting;
  expect(await eastingIn('ft')).toBeCloseTo(1_640_419.9475, 3);
  expect(await eastingIn('us-ft')).toBeCloseTo(1_640_416.6667, 3);
  expect([(await findSystem('2223')).unit, (await findSystem('2227')).unit]).toEqual(['ft', 'us-ft']);
});

it('reduces a height to the ellipsoid by the mean radius', async () => {
  // At the equator the geometric mean of the radii is the semi-minor axis.
  const factors = (await coordinatesOf({ system: '32631' })).factorsAt(ecefAt(0, 3, 1000));
  expect(factors.combinedScale).toBeCloseTo((0.9996 * 6_356_752.3) / 6_357_752.3, 9);
});

it('finds systems by code, name and place', async () => {
  const first = async (query) => (await searchSystems(query))[0].code;
  expect(await first('epsg:2154')).toBe('EPSG:2154');
  expect(await first('dhdn gauss 3')).toBe('EPSG:31467');
  expect(await first('british national')).toBe('EPSG:27700');
  expect(await first('wgs 84 utm 3N')).toBe('EPSG:32603');
  expect((await searchSystems('netherlands')).map(({ code }) => code)).toContain('EPSG:28992');
  expect((await findSystem('Amersfoort / RD New')).code).toBe('EPSG:28992');
});

it.each([
  ['EPSG:4326', 'EPSG:4326 (WGS 84) has no northing and easting'],
  ['EPSG:3857', 'EPSG:3857 (WGS 84 / Pseudo-Mercator) cannot be used: it treats the Earth as a sphere'],
  ['EPSG:2314', 'Trinidad 1903 / Trinidad Grid (ftCla)) cannot be used: its unit'],
  ['EPSG:3139', 'Vanua Levu Grid) cannot be used'],
  ['EPSG:7415', 'That system is EPSG:28992.'],
  ['EPSG:99999999', 'has no system EPSG:99999999'],
  ['UTM zone 31N', 'fits'],
  ['+proj=utm +zone=31 +ellps=GRS80 +geoidgrids=egm96_15.gtx', 'choose the geoid under Heights'],
  ['+proj=utm +zone=31 +ellps=GRS08', '+ellps=GRS08'],
  ['+proj=utm +zone=31', 'names no ellipsoid'],
  ['+proj=utm +ellps=GRS80', 'needs a +zone'],
  ["+proj=tmerc +lon_0=7d26' +ellps=bessel", 'plain decimal numbers'],
  ['+proj=tmerc +lon0=9 +ellps=GRS80', '+lon0'],
  // For each of these, proj4 alone gives other coordinates than PROJ, or ignores what was asked for.
  ['+proj=tmerc +lon_0=9 +lon_0=3 +ellps=GRS80', 'gives +lon_0 two values'],
  ['+proj=tmerc +k_0=0.9999 +k=1 +ellps=GRS80', 'gives +k two values'],
  ['+proj=tmerc +lon_0=0x9 +ellps=GRS80', 'plain decimal numbers'],
  ['+proj=tmerc +k=0 +ellps=GRS80', '+k=0 is out of range'],
  ['+proj=stere +lat_0=91 +ellps=GRS80', '+lat_0=91 is out of range'],
  ['+proj=tmerc +ellps=bessel +datum=WGS84', 'not the ellipsoid of +datum=WGS84'],
  ['+proj=tmerc +ellps=bessel +rf=280', 'needs +a, and one of +rf and +b'],
  ['+proj=tmerc +ellps=GRS80 +units=m +to_meter=0.3048', 'different units'],
  ['+proj=utm +zone=32 +x_0=32500000 +ellps=GRS80', 'would ignore +x_0=32500000'],
  ['+proj=utm +zone=32 +south=no +ellps=GRS80', '+south takes no value'],
  ['+proj=tmerc +zone=32 +ellps=GRS80', 'would ignore +zone=32'],
  ['+proj=cass +k=0.9999 +ellps=GRS80', 'would ignore +k=0.9999'],
  ['+proj=krovak +x_0=5000000 +ellps=bessel', 'would ignore +x_0=5000000'],
  ['+proj=aea +lat_1=45 +ellps=GRS80', 'needs a +lat_2'],
  ['+proj=omerc +lat_0=46 +lonc=8 +gamma=20 +ellps=GRS80', 'needs a +alpha'],
  ['+proj=lcc +lat_1=45 +lat_2=0 +ellps=GRS80', 'does not apply +lat_2=0'],
  ['PROJCS["Cut",GEOGCS["WGS 84"', 'brackets do not pair'],
])('refuses %s', async (text, words) => {
  await expect(findSystem(text)).rejects.toThrow(words);
});

it('refuses a position on another continent', async () => {
  const coordinates = await coordinatesOf({ system: 'EPSG:2154' });
  expect(coordinates.toGrid(ecefAt(40.7, -74))).toEqual({ ok: false, why: expect.stringContaining('Lambert-93') });
});
