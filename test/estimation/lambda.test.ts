import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { DecorrelatedAmbiguities } from '../../src/estimation/lambda';
import { Random } from '../../src/simulator/random';
import { randomCovariance } from '../support/matrices';

const decorrelate = (values, covariance, least?) =>
  DecorrelatedAmbiguities.of({ values, covariance: covariance.to1DArray() }, least);

function distanceIn(covariance, values) {
  const weights = inverse(covariance).to2DArray();
  return (integers) => {
    let sum = 0;
    for (let i = 0; i < values.length; i++) {
      for (let j = 0; j < values.length; j++)
        sum += (values[i] - integers[i]) * weights[i][j] * (values[j] - integers[j]);
    }
    return sum;
  };
}

/** Every integer vector within a squared distance, the nearest first, from the whole box round that ellipsoid. */
function exhaustiveSearch(values, covariance, bound) {
  const distanceOf = distanceIn(covariance, values);
  const found = [];
  const integers = [];
  const visit = (k) => {
    if (k === values.length) {
      const squaredDistance = distanceOf(integers);
      if (squaredDistance <= bound) found.push({ integers: integers.map((value) => value + 0), squaredDistance });
      return;
    }
    const reach = Math.sqrt(bound * covariance.get(k, k));
    for (integers[k] = Math.ceil(values[k] - reach); integers[k] <= values[k] + reach; integers[k]++) visit(k + 1);
  };
  visit(0);
  return found.sort((a, b) => a.squaredDistance - b.squaredDistance);
}

describe('LAMBDA', () => {
  it('finds the same four nearest vectors as exhaustive search on 300 random problems', () => {
    let beyondRounding = 0;
    for (let seed = 0; seed < 300; seed++) {
      const random = new Random(seed, 'lambda');
      const size = 1 + (seed % 6);
      const covariance = randomCovariance(random, size, { sources: 1 + (seed % 4), floor: 0.15 });
      covariance.mul(random.between(0.01, 2));
      const values = Array.from({ length: size }, () => random.between(-1e5, 1e5));
      const { best, squaredDistances } = decorrelate(values, covariance).search(4);
      const expected = exhaustiveSearch(values, covariance, squaredDistances[3] * (1 + 1e-7));
      expect(best).toEqual(expected[0].integers);
      expect(squaredDistances).toHaveLength(expected.length);
      squaredDistances.forEach((each, k) => expect(each / expected[k].squaredDistance).toBeCloseTo(1, 6));
      beyondRounding += values.some((value, k) => Math.round(value) !== best[k]);
    }
    expect(beyondRounding).toBeGreaterThan(100);
  });

  it('recovers 30 ambiguities that a poor position leaves cycles off', () => {
    const random = new Random(1, 'large');
    const geometry = new Matrix(30, 3).apply(function (i, j) {
      this.set(i, j, random.normal(3));
    });
    const covariance = geometry.mmul(geometry.transpose()).add(Matrix.eye(30).mul(0.03 ** 2));
    const truth = Array.from({ length: 30 }, () => Math.round(random.between(1, 1e6)));
    const errors = geometry.mmul(Matrix.columnVector([1.2, -0.7, 0.9])).to1DArray();
    const values = truth.map((value, k) => value + errors[k] + random.normal(0.03));
    const { best, squaredDistances } = decorrelate(values, covariance).search(2);
    expect(best).toEqual(truth);
    expect(squaredDistances[0] / distanceIn(covariance, values)(truth)).toBeCloseTo(1, 6);
  });

  it('gives a success rate that the search reaches, and does not far exceed', () => {
    const random = new Random(2, 'success');
    const [spread, sd, trials] = [[1.3, -0.8, 2.1, 0.45, -1.7], 0.09, 3000];
    const covariance = Matrix.columnVector(spread)
      .mmul(Matrix.rowVector(spread))
      .add(Matrix.eye(5).mul(sd ** 2));
    let right = 0;
    for (let trial = 0; trial < trials; trial++) {
      const common = random.normal(1);
      const values = spread.map((part) => part * common + random.normal(sd));
      right += decorrelate(values, covariance)
        .search(1)
        .best.every((value) => value === 0);
    }
    const { successRate } = decorrelate(spread, covariance);
    expect(right / trials).toBeGreaterThan(successRate - 0.02);
    expect(right / trials).toBeLessThan(successRate + 0.06);
  });

  it('gives independent ambiguities the success rate of the normal distribution', () => {
    // Half a cycle is one and two standard deviations: 68.2689 % and 95.4500 %.
    expect(decorrelate([0, 0], Matrix.diag([0.5 ** 2, 0.25 ** 2])).successRate).toBeCloseTo(0.682689 * 0.9545, 5);
  });

  it('gives up on a weak solution only where decorrelating could not have reached the success rate', () => {
    for (let seed = 0; seed < 100; seed++) {
      const covariance = randomCovariance(new Random(seed, 'weak'), 1 + (seed % 9), { sources: 2, floor: 0.1 }).mul(
        0.3,
      );
      const values = new Array(covariance.rows).fill(0);
      const { successRate } = decorrelate(values, covariance);
      expect(decorrelate(values, covariance, successRate - 1e-6)?.successRate).toBe(successRate);
      expect(decorrelate(values, covariance, successRate + 1e-6)).toBeUndefined();
    }
  });

  it('leaves out runners-up beyond the reach', () => {
    // One ambiguity at 0.2 with a variance of 0.01 is 4, 64, 144 and 324 from its nearest integers.
    const { squaredDistances } = decorrelate([0.2], Matrix.diag([0.01])).search(4, { scale: 3, offset: 60 });
    expect(squaredDistances.map(Math.round)).toEqual([4, 64]);
  });

  it('refuses a covariance that is not positive definite', () => {
    expect(decorrelate([0, 0], Matrix.ones(2, 2))).toBeUndefined();
    expect(decorrelate([0, 0], Matrix.diag([1, NaN]))).toBeUndefined();
  });
});
