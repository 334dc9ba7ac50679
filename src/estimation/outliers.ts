import { factorise, inverseOf, whiten } from './cholesky';
import type { Innovations } from './kalman';

/** The hypothesis that one observation alone is in error. */
export interface Suspect {
  readonly observation: number;
  /** The error's estimate, and its standard deviation. */
  readonly size: number;
  readonly sd: number;
  /** Baarda's w: the error in standard deviations, without its sign. */
  readonly statistic: number;
}

/** Below this weight, in 1/m², an observation has nothing left to be checked against. */
const LEAST_WEIGHT = 1e-4;

/** vᵀ N⁻¹ v, or 0 where the observations cannot tell the hypothesis from others. Uses up both. */
function squaredNorm(misfit: Float64Array, normal: Float64Array): number {
  if (!factorise(normal, misfit.length)) return 0;
  whiten(normal, misfit.length, misfit, 1);
  return misfit.reduce((sum, value) => sum + value * value, 0);
}

/** Data snooping on a filter's innovations (Teunissen, Testing Theory, 2000), one observation at a time. */
export class OutlierSearch {
  private readonly count: number;
  /** The weight matrix of the undifferenced observations, and its product with their residuals. */
  private readonly weights: Float64Array;
  private readonly weighted: Float64Array;

  constructor({ observationCount: count, rows, residuals, factor }: Innovations) {
    this.count = count;
    this.weights = new Float64Array(count * count);
    this.weighted = new Float64Array(count);
    const inverse = inverseOf(factor, rows.length);
    const spread = new Float64Array(count);
    rows.forEach(({ observation, pivot }, i) => {
      let weighted = 0;
      spread.fill(0);
      for (let j = 0; j < rows.length; j++) {
        const weight = inverse[i * rows.length + j];
        const other = rows[j];
        weighted += weight * residuals[j];
        spread[other.observation] += weight;
        if (other.pivot !== undefined) spread[other.pivot] -= weight;
      }
      this.weighted[observation] += weighted;
      for (let k = 0; k < count; k++) this.weights[observation * count + k] += spread[k];
      if (pivot === undefined) return;
      this.weighted[pivot] -= weighted;
      for (let k = 0; k < count; k++) this.weights[pivot * count + k] -= spread[k];
    });
  }

  /** Undefined for an observation that the others cannot check. */
  suspect(observation: number): Suspect | undefined {
    const weight = this.weights[observation * (this.count + 1)];
    if (!(weight > LEAST_WEIGHT)) return undefined;
    const [size, sd] = [this.weighted[observation] / weight, 1 / Math.sqrt(weight)];
    return { observation, size, sd, statistic: Math.abs(size) / sd };
  }

  /** Every observation whose statistic exceeds a value, the worst first. */
  suspects(criticalValue: number): Suspect[] {
    const found: Suspect[] = [];
    for (let observation = 0; observation < this.count; observation++) {
      const suspect = this.suspect(observation);
      if (suspect && suspect.statistic > criticalValue) found.push(suspect);
    }
    return found.sort((a, b) => b.statistic - a.statistic);
  }

  /** The χ² statistic of the hypothesis that these observations are in error, each by its own amount. */
  statisticOf(observations: readonly number[]): number {
    const size = observations.length;
    const [misfit, normal] = [new Float64Array(size), new Float64Array(size * size)];
    for (let i = 0; i < size; i++) {
      misfit[i] = this.weighted[observations[i]];
      for (let j = 0; j <= i; j++) normal[i * size + j] = this.weights[observations[i] * this.count + observations[j]];
    }
    return squaredNorm(misfit, normal);
  }

  /** The χ² statistic of the hypothesis that the observations are in error by some mix of these patterns. */
  statisticAlong(patterns: readonly (readonly number[])[]): number {
    const along = (pattern: readonly number[], vector: Float64Array, at = 0): number =>
      pattern.reduce((sum, part, k) => sum + part * vector[at + k], 0);
    const misfit = Float64Array.from(patterns, (pattern) => along(pattern, this.weighted));
    const normal = Float64Array.from(
      patterns.flatMap((a) => {
        const weighted = Float64Array.from(a, (_, row) => along(a, this.weights, row * this.count));
        return patterns.map((b) => along(b, weighted));
      }),
    );
    return squaredNorm(misfit, normal);
  }

  /** Goes on as if the observation had not been made. */
  exclude(observation: number): void {
    const { count, weights, weighted } = this;
    const column = weights.slice(observation * count, (observation + 1) * count);
    if (!(column[observation] > LEAST_WEIGHT)) return;
    const size = weighted[observation] / column[observation];
    for (let i = 0; i < count; i++) {
      const share = column[i] / column[observation];
      weighted[i] -= column[i] * size;
      for (let k = 0; k < count; k++) weights[i * count + k] -= share * column[k];
    }
  }
}
