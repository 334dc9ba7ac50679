import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { PositionFit } from '../../src/estimation/position-fit';
import { unit } from '../../src/gnss/vector';
import { Random } from '../../src/simulator/random';
import { expectClose } from '../support/matrices';

const CLOCKS = [0, 3];

function ranges(count) {
  const random = new Random(count, 'ranges');
  return Array.from({ length: count }, (_, k) => {
    const sdM = random.between(0.5, 3);
    const direction = unit([random.normal(1), random.normal(1), random.between(0.1, 2)]);
    return { valueM: 5000 * (k % 2) - 40 * direction[0] + random.normal(sdM), direction, sdM, clock: CLOCKS[k % 2] };
  });
}

/** Weighted least squares with the clocks among the unknowns. */
function textbook(samples) {
  const A = new Matrix(
    samples.map(({ direction, clock, sdM }) =>
      [...direction.map((part) => -part), ...CLOCKS.map((each) => Number(each === clock))].map((part) => part / sdM),
    ),
  );
  const y = Matrix.columnVector(samples.map(({ valueM, sdM }) => valueM / sdM));
  const Q = inverse(A.transpose().mmul(A));
  const x = Q.mmul(A.transpose()).mmul(y);
  const residuals = Matrix.sub(y, A.mmul(x)).to1DArray();
  const leverages = A.mmul(Q).mmul(A.transpose()).diag();
  return { x, Q, residuals, w: residuals.map((each, k) => Math.abs(each) / Math.sqrt(1 - leverages[k])) };
}

describe('a position fitted to ranges', () => {
  it.each([6, 9, 30])('agrees with ml-matrix on %i ranges and two clocks', (count) => {
    const [fit, { x, Q, residuals }] = [PositionFit.of(ranges(count)), textbook(ranges(count))];
    expectClose(fit.stepEcef, x.subMatrix(0, 2, 0, 0), 1e-6);
    expectClose(fit.covariance, Q.subMatrix(0, 2, 0, 2), 1e-6);
    expect(fit.sumOfSquares).toBeCloseTo(Math.hypot(...residuals) ** 2, 6);
    expect(fit.degreesOfFreedom).toBe(count - 5);
  });

  it("names a blunder exactly when Baarda's w exceeds the critical value", () => {
    const samples = ranges(12).map((each, k) => ({ ...each, valueM: each.valueM + (k === 7 ? 60 : 0) }));
    const [fit, { w }] = [PositionFit.of(samples), textbook(samples)];
    expect(fit.blunder(w[7] - 0.001)).toBe(7);
    expect(fit.blunder(w[7] + 0.001)).toBeUndefined();
  });

  it('is refused with too few ranges, or one that is not a number', () => {
    expect(PositionFit.of(ranges(4))).toBeUndefined();
    expect(PositionFit.of([...ranges(8), { ...ranges(8)[0], valueM: NaN }])).toBeUndefined();
  });
});
