// Integer least squares by the LAMBDA method (Teunissen, 1995): decorrelate, then search a shrinking ellipsoid.
import { factorise } from './cholesky';
import type { Estimate } from './kalman';
import { chiSquareProbability } from './statistics';

export interface IntegerCandidate {
  readonly integers: Float64Array;
  /** From the float solution, in the metric of its covariance. */
  readonly squaredDistance: number;
}

/** A search that needs more steps than this belongs to a float solution too weak to fix. */
const MOST_SEARCH_STEPS = 200_000;

/** Float ambiguities z = Zᵀ a, whose covariance L D Lᵀ is as near to diagonal as integer transformations get it. */
export class DecorrelatedAmbiguities {
  private readonly size: number;
  private readonly wholeCycles: Float64Array;
  private readonly floats: Float64Array;
  /** D: each variance, given all the ambiguities before it. */
  private readonly variances: Float64Array;
  /** Row k is what one unit of the kth z adds to the original ambiguities. */
  private readonly basis: Float64Array[];
  private readonly lower: Float64Array[];

  /** Undefined if the covariance is not positive definite. */
  static of({ values, covariance }: Estimate): DecorrelatedAmbiguities | undefined {
    const factor = covariance.slice();
    return factorise(factor, values.length) ? new DecorrelatedAmbiguities(values, factor) : undefined;
  }

  private constructor(values: Float64Array, factor: Float64Array) {
    const size = (this.size = values.length);
    this.wholeCycles = values.map(Math.round);
    this.floats = values.map((value, k) => value - this.wholeCycles[k]);
    this.variances = values.map((_, k) => factor[k * (size + 1)] ** 2);
    const basis = new Float64Array(size * size);
    for (let i = size - 1; i >= 0; i--) {
      for (let j = 0; j <= i; j++) factor[i * size + j] /= factor[j * (size + 1)];
      basis[i * (size + 1)] = 1;
    }
    this.lower = Array.from(values, (_, i) => factor.subarray(i * size, (i + 1) * size));
    this.basis = Array.from(values, (_, i) => basis.subarray(i * size, (i + 1) * size));
    this.reduce();
  }

  /** The chance that rounding one after another is right, a lower bound for the search (Teunissen, 1998). */
  get successRate(): number {
    return this.variances.reduce((rate, variance) => rate * chiSquareProbability(0.25 / variance, 1), 1);
  }

  get logDeterminant(): number {
    return this.variances.reduce((sum, variance) => sum + Math.log(variance), 0);
  }

  /**
   * The nearest integer vectors, the best first. `reach` gives, from the best one's squared distance, that beyond
   * which the others are of no interest. Undefined if the search had to be given up.
   */
  search(wanted: number, reach: (best: number) => number = () => Infinity): IntegerCandidate[] | undefined {
    const { size, lower, variances, floats } = this;
    const [centres, integers, steps, misfits] = [0, 1, 2, 3].map(() => new Float64Array(size));
    const distanceBefore = new Float64Array(size);
    const found: IntegerCandidate[] = [];
    let bound = Infinity;
    let level = 0;
    const enter = (): void => {
      const row = lower[level];
      let centre = floats[level];
      for (let k = 0; k < level; k++) centre -= row[k] * misfits[k];
      centres[level] = centre;
      integers[level] = Math.round(centre);
      steps[level] = centre >= integers[level] ? 1 : -1;
    };
    enter();
    for (let step = 0; step < MOST_SEARCH_STEPS; step++) {
      misfits[level] = centres[level] - integers[level];
      const squaredDistance = distanceBefore[level] + misfits[level] ** 2 / variances[level];
      if (squaredDistance >= bound) {
        if (--level < 0)
          return found.filter((each) => each.squaredDistance <= bound).map((each) => this.inOriginalTerms(each));
      } else if (level < size - 1) {
        distanceBefore[++level] = squaredDistance;
        enter();
        continue;
      } else {
        found[Math.min(found.length, wanted - 1)] = { integers: integers.slice(), squaredDistance };
        found.sort((a, b) => a.squaredDistance - b.squaredDistance);
        bound = Math.min(found[wanted - 1]?.squaredDistance ?? Infinity, reach(found[0].squaredDistance));
      }
      // The next nearest integer lies on the other side of the centre.
      integers[level] += steps[level];
      steps[level] = -steps[level] - Math.sign(steps[level]);
    }
    return undefined;
  }

  private inOriginalTerms({ integers, squaredDistance }: IntegerCandidate): IntegerCandidate {
    const original = this.wholeCycles.slice();
    this.basis.forEach((row, k) => {
      if (integers[k] !== 0) for (let i = 0; i < this.size; i++) original[i] += integers[k] * row[i];
    });
    return { integers: original, squaredDistance };
  }

  /** Swaps neighbours until the precise ambiguities come first, keeping each row of L small. */
  private reduce(): void {
    const { variances, lower } = this;
    for (let i = 1; i < this.size;) {
      this.subtractNearestMultiple(i, i - 1);
      const swappedVariance = variances[i] + lower[i][i - 1] ** 2 * variances[i - 1];
      if (swappedVariance < 0.99 * variances[i - 1]) {
        this.swapWithPrevious(i, swappedVariance);
        i = Math.max(1, i - 1);
      } else {
        for (let j = i - 2; j >= 0; j--) this.subtractNearestMultiple(i, j);
        i++;
      }
    }
  }

  private subtractNearestMultiple(i: number, j: number): void {
    const target = this.lower[i];
    if (Math.abs(target[j]) <= 0.5) return;
    const multiple = Math.round(target[j]);
    const source = this.lower[j];
    for (let k = 0; k <= j; k++) target[k] -= multiple * source[k];
    const from = this.basis[i];
    const into = this.basis[j];
    for (let k = 0; k < this.size; k++) into[k] += multiple * from[k];
    this.floats[i] -= multiple * this.floats[j];
  }

  private swapWithPrevious(i: number, swappedVariance: number): void {
    const { lower, variances, floats, basis } = this;
    const j = i - 1;
    const before = lower[i][j];
    const after = (before * variances[j]) / swappedVariance;
    variances[i] *= variances[j] / swappedVariance;
    variances[j] = swappedVariance;
    [lower[i], lower[j]] = [lower[j], lower[i]];
    [basis[i], basis[j]] = [basis[j], basis[i]];
    [floats[i], floats[j]] = [floats[j], floats[i]];
    lower[j][j] = lower[i][i] = 1;
    lower[i][j] = after;
    for (let k = i + 1; k < this.size; k++) {
      const row = lower[k];
      const remainder = row[j] - row[i] * before;
      row[j] = row[i] + remainder * after;
      row[i] = remainder;
    }
  }
}
