import { describe, expect, it } from 'vitest';
import { chiSquareProbability, criticalValueF, median } from '../../src/estimation/statistics';

describe('the χ² distribution', () => {
  // The standard table of percentage points, as SciPy 1.17 gives it too: 5, 95, 99 and 99.9 %.
  it.each([
    [2, 0.103, 5.991, 9.21, 13.816],
    [5, 1.145, 11.07, 15.086, 20.515],
    [10, 3.94, 18.307, 23.209, 29.588],
    [30, 18.493, 43.773, 50.892, 59.703],
    [100, 77.929, 124.342, 135.807, 149.449],
  ])('has the tabled percentage points at %i degrees of freedom', (degrees, ...points) => {
    [0.05, 0.95, 0.99, 0.999].forEach((probability, k) => {
      expect(chiSquareProbability(points[k] - 0.0005, degrees)).toBeLessThan(probability);
      expect(chiSquareProbability(points[k] + 0.0005, degrees)).toBeGreaterThan(probability);
    });
  });

  it('is 0 and 1 at the ends', () => {
    expect([-1, 0, 1e9, Infinity].map((value) => chiSquareProbability(value, 3))).toEqual([0, 0, 1, 1]);
  });
});

describe('the critical values of F(n, ∞)', () => {
  it.each([
    [1, 3.84, 6.63],
    [2, 3.0, 4.61],
    [5, 2.21, 3.02],
    [10, 1.83, 2.32],
    [20, 1.57, 1.88],
    [60, 1.32, 1.47],
    [120, 1.22, 1.32],
  ])('are those of the F table for n = %i', (degrees, at5, at1) => {
    expect(criticalValueF(degrees, 0.05)).toBeCloseTo(at5, 2);
    expect(criticalValueF(degrees, 0.01)).toBeCloseTo(at1, 2);
  });

  it("are SciPy's for a day of epochs at 1 Hz", () => {
    expect(criticalValueF(86_399, 0.05)).toBeCloseTo(1.007927, 5);
    expect(criticalValueF(86_399, 0.01)).toBeCloseTo(1.011227, 5);
  });
});

it('takes the median by value, not by spelling', () => {
  expect([median([10, 9, -2]), median([10, 9, -2, 100])]).toEqual([9, 9.5]);
});
