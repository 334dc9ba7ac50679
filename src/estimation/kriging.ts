import { Matrix, solve } from 'ml-matrix';
import { distance, type Vector3 } from '../gnss/vector';

/** The variance of the difference between the values at two places this far apart. */
export type Variogram = (distanceM: number) => number;

/** Keeps two stations on one roof from making the system singular. In the variogram's units. */
const NUGGET = 1e-3;

/** Ordinary kriging. It works from one station upward, and from stations on a line, where a plane cannot be fitted. */
export function krigingWeights(stations: readonly Vector3[], at: Vector3, variogram: Variogram): number[] {
  if (stations.length === 1) return [1];
  const system = new Matrix([
    ...stations.map((a, i) => [...stations.map((b, j) => (i === j ? -NUGGET : variogram(distance(a, b)))), 1]),
    [...stations.map(() => 1), 0],
  ]);
  const wanted = Matrix.columnVector([...stations.map((station) => variogram(distance(station, at))), 1]);
  return solve(system, wanted).getColumn(0).slice(0, -1);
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
