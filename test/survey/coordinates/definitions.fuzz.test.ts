import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../src/formats/input-error';
import { findSystem } from '../../../src/survey/coordinates/register';
import { statementOf } from '../../../src/survey/coordinates/statement';
import { damagedText, TEXT_FUZZING } from '../../support/damaged-text';
import { coordinatesOf, ecefAt, printed } from '../../support/jobs';
import { itNeeds } from '../../support/needs';

/** Systems with different methods, units, meridians and shifts, and a place in each. */
const SAMPLES = [
  [2227, 37.8, -122.3],
  [27572, 47.2, -1.55],
  [28992, 53.22, 6.57],
  [2056, 46.2, 6.14],
  [5514, 49.2, 16.61],
  [3375, 3.14, 101.69],
];

/** A definition is refused in words, or else whatever it derives is refused in words or is finite. */
async function survives(system, ecef) {
  const coordinates = await coordinatesOf({ system }).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  if (!coordinates) return false;
  expect(statementOf(coordinates).transformation.join()).not.toMatch(/NaN|Infinity/);
  const grid = coordinates.toGrid(ecef);
  if (!grid.ok) return false;
  const derived = [grid, coordinates.factorsAt(ecef), coordinates.toEcef(grid)];
  const numbers = derived.flatMap((each) => Object.values(each).flat()).filter((value) => typeof value === 'number');
  expect(numbers.filter((value) => !Number.isFinite(value))).toEqual([]);
  return true;
}

describe.each(['PROJ', 'WKT1_GDAL', 'WKT1_ESRI', 'WKT2_2019'])('a damaged %s definition', (form) => {
  itNeeds('projinfo')('never crashes its reader, and never gives NaN', async () => {
    const cases = SAMPLES.map(([code, latitude, longitude]) => {
      const text = printed('projinfo', ['-q', '--single-line', '--boundcrs-to-wgs84', '-o', form, `EPSG:${code}`]);
      return fc.tuple(damagedText(text), fc.constant(ecefAt(latitude, longitude)));
    });
    const outcomes = new Set();
    await fc.assert(
      fc.asyncProperty(fc.oneof(...cases), async ([text, ecef]) => void outcomes.add(await survives(text, ecef))),
      TEXT_FUZZING,
    );
    expect(outcomes).toEqual(new Set([true, false]));
  });
});

it.each([
  ['nested 6,000 deep', 'A['.repeat(6000) + ']'.repeat(6000), 'no northing and easting'],
  ['a megabyte long', `+proj=utm ${' '.repeat(1e6)}+zone=31`, 'longer than 20000 characters'],
])('refuses a definition that is %s', async (_, text, words) => {
  await expect(findSystem(text)).rejects.toThrow(words);
});
