import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { geoidAsGtx } from '../../../src/formats/grids/geoid-file';
import { GeoidGrid, writeGtx } from '../../../src/formats/grids/gtx';
import { ShiftGrid } from '../../../src/formats/grids/ntv2';
import { placeWarnings } from '../../../src/survey/coordinates/statement';
import { converted, coordinatesOf, ecefAt, gridAt, printed, projGrid, worst } from '../../support/jobs';
import { itNeeds } from '../../support/needs';
import { temporaryFolder } from '../../support/programs';

const EGM96 = projGrid('egm96_15.gtx');
const projHeight = (grid, latitude, longitude, heightM) =>
  converted('cct', ['+proj=vgridshift', `+grids=${grid}`], [longitude, latitude, heightM, 0])[2];

async function withGeoid(system, bytes) {
  const path = join(temporaryFolder(), 'geoid.gtx');
  writeFileSync(path, await geoidAsGtx(bytes, 'geoid'));
  return coordinatesOf({ system, heights: { kind: 'geoid', file: gridAt(path) } });
}

itNeeds('cct')("takes the geoid off once: EGM96 to the centimetre of its table, and PROJ's GTX exactly", async () => {
  for (const [system, latitude, longitude] of [
    ['2154', 43.31, 5.37],
    ['32618', 40.71, -74.02],
    ['32760', -17.1, 179.93],
  ]) {
    const [ecef, theirs] = [ecefAt(latitude, longitude, 100), projHeight(EGM96, latitude, longitude, 100)];
    const builtIn = await coordinatesOf({ system, heights: { kind: 'egm96' } });
    const fromFile = await coordinatesOf({ system, heights: { kind: 'geoid', file: gridAt(EGM96) } });
    expect(Math.abs(builtIn.toGrid(ecef).height - theirs)).toBeLessThan(0.01);
    expect(fromFile.toGrid(ecef).height).toBeCloseTo(theirs, 4);
    expect(worst(fromFile.toEcef(fromFile.toGrid(ecef)).ecef, ecef)).toBeLessThan(1e-5);
  }
});

describe.each([
  ['pixel-is-area', []],
  [
    'pixel-is-point, tiled and deflated',
    ['-mo', 'AREA_OR_POINT=Point', '-co', 'TILED=YES', '-co', 'COMPRESS=DEFLATE', '-co', 'PREDICTOR=3'],
  ],
  [
    'scaled integers, big-endian',
    '-ot Int16 -scale 0 100 -20000 30000 -a_scale 0.002 -a_offset 40 -a_nodata -32768 -co ENDIANNESS=BIG'.split(' '),
  ],
])('a GeoTIFF geoid of %s', (_, options) => {
  itNeeds('cct', 'gdal_translate')("gives PROJ's heights, and none outside itself", async () => {
    const path = join(temporaryFolder(), 'cut.tif');
    printed('gdal_translate', ['-q', '-projwin', '4', '45', '7', '42', ...options, EGM96, path]);
    const coordinates = await withGeoid('2154', readFileSync(path));
    const { height } = coordinates.toGrid(ecefAt(43.31, 5.37, 100));
    expect(height).toBeCloseTo(projHeight(path, 43.31, 5.37, 100), 4);
    expect(Math.abs(height - projHeight(EGM96, 43.31, 5.37, 100))).toBeLessThan(0.002);
    expect(coordinates.toGrid(ecefAt(48.85, 2.35)).why).toContain('outside the geoid');
  });
});

const lattice = { southDeg: 40, westDeg: 284, latitudeStepDeg: 1, longitudeStepDeg: 1, rows: 2, columns: 4 };

it('reads longitudes up to 360, and gives no height beside a hole', async () => {
  const grid = new GeoidGrid(
    writeGtx(lattice, (row, column) => (column === 3 ? NaN : -30 - row - 2 * column)),
    'g',
  );
  expect(worst([grid.undulationM(40.5, -75.5), grid.undulationM(41, -76)], [-31.5, -31])).toBeLessThan(1e-9);
  expect([grid.undulationM(40.5, -73.5), grid.undulationM(41.01, -75.5), grid.undulationM(40.5, -76.01)]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

it('warns of a grid that cannot be a geoid, such as one with the opposite sign', async () => {
  const coordinates = await withGeoid(
    '32618',
    writeGtx(lattice, () => 33),
  );
  expect(placeWarnings(coordinates, 'P1', ecefAt(40.5, -75)).join()).toMatch(/differs from EGM96 by 6\d\.\d m/);
});

itNeeds('cct')('names a grid file that is cut short or of another kind', async () => {
  const shifts = readFileSync(projGrid('BETA2007.gsb'));
  await expect(geoidAsGtx(readFileSync(EGM96).subarray(0, 9000), 'a.gtx')).rejects.toThrow('a.gtx has 9000 bytes');
  await expect(geoidAsGtx(shifts, 'b.gsb')).rejects.toThrow('b.gsb is neither');
  await expect(geoidAsGtx(Buffer.from('II*\0 and no more'), 'c.tif')).rejects.toThrow('c.tif');
  expect(() => new ShiftGrid(shifts.subarray(0, 9000), 'd.gsb')).toThrow('d.gsb is cut short');
  expect(() => new ShiftGrid(readFileSync(EGM96), 'e.gtx')).toThrow('e.gtx is not a binary NTv2');
});
