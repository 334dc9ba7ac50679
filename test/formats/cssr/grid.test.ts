import { describe, expect, it } from 'vitest';
import { GridDecoder } from '../../../src/formats/cssr/grid';
import { RAD_PER_DEG } from '../../../src/gnss/geodesy';
import { readClasGrid } from '../../../src/links/files';
import { dataPath, itNeeds } from '../../support/needs';

const HEADER = 'Compact Network ID    GRID No.  Latitude     Longitude   Ellipsoidal height\n';
const POINTS = '   1   1   30.50   131.25   0.00\n   1   2   31.00   131.75   0.00\n   2   1   40.25   141.50   0.00\n';

function read(text) {
  const decoder = new GridDecoder('grid.def');
  return [...decoder.push(new TextEncoder().encode(text)), ...decoder.end()];
}

describe('the CLAS grid definition', () => {
  itNeeds('data')('is read as published', () => {
    const grid = readClasGrid(dataPath('clas-common/clas_grid.def'));
    expect(grid.map(({ points }) => points.length)).toEqual([8, 11, 32, 15, 15, 27, 22, 20, 18, 23, 19, 2]);
    expect(grid[6].points[21]).toEqual({
      latitudeRad: 33.11 * RAD_PER_DEG,
      longitudeRad: 139.79 * RAD_PER_DEG,
      heightM: 0,
    });
  });

  it('is the same without its heading, out of order, and as a spreadsheet saves it', () => {
    const rows = POINTS.trim()
      .split('\n')
      .map((line) => line.trim().split(/ +/));
    const joined = (separator, write = (cell) => cell) =>
      rows.map((cells) => cells.map(write).join(separator)).join('\r\n');
    for (const text of [
      POINTS,
      HEADER + POINTS.split('\n').reverse().join('\n'),
      `\uFEFF${HEADER}${joined(',')}\r\n,,,,\r\n`,
      HEADER + joined('\t'),
      HEADER + joined(';', (cell) => cell.replace('.', ',')),
      HEADER + joined(',', (cell) => `"${cell.replace('.', ',')}"`),
    ]) {
      expect(read(text)).toEqual(read(HEADER + POINTS));
    }
  });

  it.each([
    [HEADER, /grid.def has no grid point.*github.com/],
    [HEADER + POINTS.replace('1   2', '1   3'), /lacks point 2 of network 1/],
    [HEADER + POINTS.replace('1   2', '1   1'), /line 3: point 1 of network 1 was given before/],
    [HEADER + POINTS.replace('31.00', '3l.00'), /line 3: the latitude "3l.00" is not a number/],
    [HEADER + POINTS.replace('40.25   141.50', '141.50   40.25'), /line 4: 141.5, 40.25 is not a latitude/],
    [HEADER + POINTS.slice(0, -10), /cut off or damaged in its last line, 4/],
    ['<CSSR Grid Definition>\n', /form of 2018.*clas_grid.def/],
    ['<!DOCTYPE html>\n', /is not a CLAS grid definition.*web page/],
  ])('is refused with the place and the cause (%#)', (text, cause) => {
    expect(() => read(text)).toThrow(cause);
  });
});
