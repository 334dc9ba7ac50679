import { describe, expect, it } from 'vitest';
import { interpolationVariance, krigingWeights } from '../../src/estimation/kriging';
import { Random } from '../../src/simulator/random';
import { expectClose } from '../support/matrices';

const onLine = (...places) => places.map((place) => [place, 0, 0]);
/** A random walk, whose best predictions are known in closed form. */
const walk = (distance) => distance;

describe('kriging', () => {
  it('gives a lone station all the weight, and the variance of the distance to it', () => {
    expect(krigingWeights(onLine(0), [0, 3, 4], walk)).toEqual([1]);
    expect(interpolationVariance(onLine(0), [0, 3, 4], [1], walk)).toBe(5);
  });

  it('interpolates a random walk between its two neighbours, with the variance of a Brownian bridge', () => {
    const [stations, at] = [onLine(-50, 0, 40, 90), [10, 0, 0]];
    const weights = krigingWeights(stations, at, walk);
    expectClose(weights, [0, 0.75, 0.25, 0], 1e-3);
    expect(interpolationVariance(stations, at, weights, walk)).toBeCloseTo((10 * 30) / 40, 3);
  });

  it('extrapolates a random walk by its last value', () => {
    expectClose(krigingWeights(onLine(0, 40, 90), [120, 0, 0], walk), [0, 0, 1], 1e-3);
  });

  it('shares the weight between two stations on one roof', () => {
    expectClose(krigingWeights(onLine(0, 0, 40), [20, 0, 0], walk), [0.25, 0.25, 0.5], 1e-3);
  });

  it('gives weights that sum to one, and that no others improve on', () => {
    const random = new Random(1, 'kriging');
    const variogram = (distance) => distance ** 1.7;
    const place = () => [random.normal(30), random.normal(30), 0];
    for (let count = 2; count <= 8; count++) {
      const [stations, at] = [Array.from({ length: count }, place), place()];
      const weights = krigingWeights(stations, at, variogram);
      expect(weights.reduce((sum, weight) => sum + weight)).toBeCloseTo(1, 9);
      const least = interpolationVariance(stations, at, weights, variogram);
      for (let k = 1; k < count; k++) {
        for (const step of [-0.01, 0.01]) {
          const other = weights.with(0, weights[0] - step).with(k, weights[k] + step);
          expect(interpolationVariance(stations, at, other, variogram)).toBeGreaterThan(least);
        }
      }
    }
  });
});
