export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  const middle = sorted.length >> 1;
  return sorted.length % 2 === 1 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2;
}

/** The value that occurs most often; of equals, the one that got there first. */
export function mostCommon(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  let [best, bestCount]: [number | undefined, number] = [undefined, 0];
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count > bestCount) [best, bestCount] = [value, count];
  }
  return best;
}

/** A weighted mean whose past can be made to fade. */
export class RunningMean {
  private sum = 0;
  weight = 0;

  add(value: number, weight = 1): void {
    this.sum += value * weight;
    this.weight += weight;
  }

  fade(elapsedS: number, memoryS: number): void {
    const kept = Math.exp(-elapsedS / memoryS);
    this.sum *= kept;
    this.weight *= kept;
  }

  shift(change: number): void {
    this.sum += change * this.weight;
  }

  get value(): number | undefined {
    return this.weight > 0 ? this.sum / this.weight : undefined;
  }

  /** The mean, with a prior value counted in at a weight of its own. */
  withPrior(prior: number, priorWeight: number): number {
    return (this.sum + prior * priorWeight) / (this.weight + priorWeight);
  }
}

/** ln Γ(x) by Stirling's series, after stepping x up to where that is exact to a double. */
export function logGamma(x: number): number {
  let [z, product] = [x, 1];
  for (; z < 15; z++) product *= z;
  const series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / (1680 * z * z)) / (z * z)) / (z * z)) / z;
  return (z - 0.5) * Math.log(z) - z + Math.log(2 * Math.PI) / 2 + series - Math.log(product);
}

/** P(χ² ≤ value), by the series for the incomplete gamma function (Abramowitz and Stegun, 6.5.29). */
export function chiSquareProbability(value: number, degreesOfFreedom: number): number {
  if (value <= 0) return 0;
  if (value > degreesOfFreedom + 15 * Math.sqrt(2 * degreesOfFreedom) + 60) return 1;
  const [a, x] = [degreesOfFreedom / 2, value / 2];
  let [term, sum] = [1, 1];
  for (let n = 1; term > sum * 1e-16; n++) sum += term *= x / (a + n);
  return Math.min(1, sum * Math.exp(a * Math.log(x) - x - logGamma(a + 1)));
}

/** The value that F(degreesOfFreedom, ∞), which is χ² over its degrees of freedom, exceeds with this probability. */
export function criticalValueF(degreesOfFreedom: number, significance: number): number {
  let [low, high] = [0, 100];
  while (high - low > 1e-7) {
    const middle = (low + high) / 2;
    if (chiSquareProbability(middle * degreesOfFreedom, degreesOfFreedom) < 1 - significance) low = middle;
    else high = middle;
  }
  return high;
}
