import { Matrix } from 'ml-matrix';
import { expect } from 'vitest';

export const normals = (random, rows, columns) =>
  new Matrix(Array.from({ length: rows }, () => Array.from({ length: columns }, () => random.normal(1))));

/** A full covariance matrix. A small `floor` with few `sources` makes it as elongated as float ambiguities are. */
export function randomCovariance(random, size, { sources = size, floor = 0.1 } = {}) {
  const spread = normals(random, size, sources);
  return spread.mmul(spread.transpose()).add(Matrix.eye(size).mul(floor));
}

/** Equal to within a share of the largest expected value. */
export function expectClose(actual, expected, tolerance = 1e-9) {
  const wanted = expected.to1DArray?.() ?? expected;
  expect(actual.length).toBe(wanted.length);
  const worst = wanted.reduce((most, value, k) => Math.max(most, Math.abs(actual[k] - value)), 0);
  expect(worst).toBeLessThanOrEqual(tolerance * wanted.reduce((most, value) => Math.max(most, Math.abs(value)), 1));
}
