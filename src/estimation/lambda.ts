import type { Estimate } from './kalman';
import { withinNormal } from './statistics';
import { indexOf, kernels, workspace, type Address } from './workspace';

export interface IntegerCandidates {
  readonly best: readonly number[];
  /** Of the best and its runners-up from the float solution, in the metric of its covariance. */
  readonly squaredDistances: number[];
}

/** Runners-up are of no interest beyond `scale` times the best one's squared distance, plus `offset`. */
export interface Reach {
  readonly scale: number;
  readonly offset: number;
}

/** A search that needs more steps than this belongs to a float solution too weak to fix. */
const MOST_SEARCH_STEPS = 200_000;

const roundingSuccess = (variance: number): number => withinNormal(0.5 / Math.sqrt(variance));

/**
 * Float ambiguities made ready for the LAMBDA search of `kernels/lambda.ts`. Search them before any filter is next
 * asked for its covariance.
 */
export class DecorrelatedAmbiguities {
  /** Undefined if the covariance is not positive definite, or the success rate is below the least that is of use. */
  static of({ values, covariance }: Estimate, leastSuccessRate = 0): DecorrelatedAmbiguities | undefined {
    const size = values.length;
    const work = workspace.begin();
    const wholeCycles = values.map(Math.round);
    const fractions = workspace.put(values.map((value, k) => value - wholeCycles[k]));
    const variances = kernels.take(size);
    if (!kernels.factoriseAmbiguities(size, fractions, workspace.put(covariance), variances)) return undefined;
    const { doubles } = workspace;
    let logDeterminant = 0;
    for (let k = 0; k < size; k++) logDeterminant += Math.log(doubles[indexOf(variances) + k]);
    // No transformation changes the determinant, and none does better than equal variances (Teunissen, 2000).
    if (roundingSuccess(Math.exp(logDeterminant / size)) ** size < leastSuccessRate) return undefined;

    kernels.decorrelate();
    let successRate = 1;
    for (let k = 0; k < size; k++) successRate *= roundingSuccess(doubles[indexOf(variances) + k]);
    return successRate >= leastSuccessRate
      ? new DecorrelatedAmbiguities(work, wholeCycles, successRate, logDeterminant)
      : undefined;
  }

  private constructor(
    private readonly work: number,
    private readonly wholeCycles: readonly number[],
    /** The chance that rounding one after another is right, a lower bound for the search (Teunissen, 1998). */
    readonly successRate: number,
    readonly logDeterminant: number,
  ) {}

  /** The nearest integer vectors. Undefined if the search had to be given up. */
  search(wanted: number, { scale, offset }: Reach = { scale: 0, offset: Infinity }): IntegerCandidates | undefined {
    workspace.expect(this.work);
    const best: Address = kernels.take(this.wholeCycles.length);
    const distances: Address = kernels.take(wanted);
    const found = kernels.searchAmbiguities(wanted, scale, offset, MOST_SEARCH_STEPS, best, distances);
    if (found === 0) return undefined;
    const { doubles } = workspace;
    const squaredDistances: number[] = [];
    for (let k = 0; k < found; k++) squaredDistances.push(doubles[indexOf(distances) + k]);
    return { best: this.wholeCycles.map((cycles, k) => cycles + doubles[indexOf(best) + k]), squaredDistances };
  }
}
