import { factorise, whiten } from './cholesky';
import type { Innovations } from './kalman';
import { workspace } from './workspace';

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
function squaredNorm(misfit: number[], normal: number[]): number {
  return factorise(normal, misfit.length) ? whiten(normal, misfit) : 0;
}

/**
 * Data snooping on a filter's innovations (Teunissen, Testing Theory, 2000), one observation at a time. It lasts as
 * long as they do.
 */
export class OutlierSearch {
  private readonly count: number;
  private readonly stride: number;
  private weights: Float64Array;
  private weighted: Float64Array;

  constructor(private readonly innovations: Innovations) {
    workspace.expect(innovations.work);
    this.count = innovations.count;
    this.stride = innovations.stride;
    this.weights = innovations.weights;
    this.weighted = innovations.weighted;
  }

  /** Undefined for an observation that the others cannot check. */
  suspect(observation: number): Suspect | undefined {
    const weight = this.weights[observation * (this.stride + 1)];
    if (!(weight > LEAST_WEIGHT)) return undefined;
    const size = this.weighted[observation] / weight;
    const sd = 1 / Math.sqrt(weight);
    return { observation, size, sd, statistic: Math.abs(size) / sd };
  }

  /** The standard deviation of an error's estimate. Infinite for an observation that the others cannot check. */
  sdOf(observation: number): number {
    const weight = this.weights[observation * (this.stride + 1)];
    return weight > LEAST_WEIGHT ? 1 / Math.sqrt(weight) : Infinity;
  }

  /** Every observation whose statistic exceeds a value, the worst first. */
  suspects(criticalValue: number): Suspect[] {
    const found: Suspect[] = [];
    for (let observation = 0; observation < this.count; observation++) {
      const stands = Math.abs(this.weighted[observation]) * this.sdOf(observation) <= criticalValue;
      const suspect = stands ? undefined : this.suspect(observation);
      if (suspect) found.push(suspect);
    }
    return found.sort((a, b) => b.statistic - a.statistic);
  }

  /** The χ² statistic of the hypothesis that these observations are in error, each by its own amount. */
  statisticOf(observations: readonly number[]): number {
    const size = observations.length;
    const misfit = new Array<number>(size);
    const normal = new Array<number>(size * size);
    for (let i = 0; i < size; i++) {
      misfit[i] = this.weighted[observations[i]];
      for (let j = 0; j <= i; j++) normal[i * size + j] = this.weights[observations[i] * this.stride + observations[j]];
    }
    return squaredNorm(misfit, normal);
  }

  /** The χ² statistic of the hypothesis that the observations are in error by some mix of these patterns. */
  statisticAlong(patterns: readonly (readonly number[])[]): number {
    const along = (pattern: readonly number[], vector: ArrayLike<number>, at: number): number => {
      let sum = 0;
      for (let k = 0; k < pattern.length; k++) sum += pattern[k] * vector[at + k];
      return sum;
    };
    const misfit = patterns.map((pattern) => along(pattern, this.weighted, 0));
    const normal = patterns.flatMap((a) => {
      const weighted = a.map((_, row) => along(a, this.weights, row * this.stride));
      return patterns.map((b) => along(b, weighted, 0));
    });
    return squaredNorm(misfit, normal);
  }

  /** Goes on as if the observation had not been made. */
  exclude(observation: number): void {
    if (this.weights === this.innovations.weights) {
      this.weights = this.weights.slice();
      this.weighted = this.weighted.slice();
    }
    const { count, stride, weights, weighted } = this;
    const column = weights.slice(observation * stride, observation * stride + count);
    if (!(column[observation] > LEAST_WEIGHT)) return;
    const size = weighted[observation] / column[observation];
    for (let i = 0; i < count; i++) {
      const share = column[i] / column[observation];
      weighted[i] -= column[i] * size;
      for (let k = 0; k < count; k++) weights[i * stride + k] -= share * column[k];
    }
  }
}
