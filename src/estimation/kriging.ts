import { distance, type Vector3 } from '../gnss/vector';
import { factorise, solve } from './cholesky';

/** The variance of the difference between the values at two places this far apart. */
export type Variogram = (distanceM: number) => number;

/** Keeps two stations on one roof from making the system singular. In the variogram's units. */
const NUGGET = 1e-3;

/** Ordinary kriging. It works from one station upward, and from stations on a line, where a plane cannot be fitted. */
export function krigingWeights(stations: readonly Vector3[], at: Vector3, variogram: Variogram): number[] {
  // The weights sum to one, so the unknowns are those of the differences from the first station.
  const [first, ...others] = stations;
  const fromFirst = others.map((station) => variogram(distance(station, first)) + NUGGET);
  const covariance: number[] = [];
  others.forEach((a, i) => {
    others.forEach((b, j) => {
      covariance.push(fromFirst[i] + fromFirst[j] - (i === j ? 0 : variogram(distance(a, b)) + NUGGET));
    });
  });
  const wanted = variogram(distance(first, at));
  const weights = others.map((station, i) => fromFirst[i] + wanted - variogram(distance(station, at)));
  if (factorise(covariance, others.length)) solve(covariance, weights);
  else weights.fill(0);
  return [1 - weights.reduce((sum, weight) => sum + weight, 0), ...weights];
}

/** The variance of the error of any weights that sum to one. */
export function interpolationVariance(
  stations: readonly Vector3[],
  at: Vector3,
  weights: readonly number[],
  variogram: Variogram,
): number {
  let variance = 0;
  stations.forEach((station, i) => {
    variance += weights[i] * variogram(distance(station, at));
    for (let j = 0; j < i; j++) variance -= weights[i] * weights[j] * variogram(distance(station, stations[j]));
  });
  return Math.max(0, variance);
}
