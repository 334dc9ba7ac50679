import { expect, it } from 'vitest';
import { UNITS } from '../../src/survey/coordinates/units';
import { acrossAndUp, precisionFigures } from '../../src/survey/small-lengths';

it("tells small lengths in millimetres or the job's feet, and rounds a precision up", () => {
  expect(acrossAndUp(0.03, -0.05, UNITS.m)).toBe('30 mm across and 50 mm in height');
  expect(acrossAndUp(0.03048, undefined, UNITS['us-ft'])).toBe('0.100 US ft across');
  expect(precisionFigures({ east: 0.0091, north: 0, up: 0.019 }, UNITS.m)).toBe('10 / 19');
  expect(precisionFigures({ east: 0, north: 0.003048, up: 0.0031 }, UNITS.ft)).toBe('0.010 / 0.011');
});
