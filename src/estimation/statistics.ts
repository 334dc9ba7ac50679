export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** Up to this many values, sorting by insertion beats the built-in sort. */
const few = new Float64Array(48);

/** NaN counts as the largest. The result may be longer than the values, and lasts until the next call. */
function sorted(values: readonly number[]): Float64Array {
  if (values.length > few.length) return new Float64Array(values).sort();
  for (let count = 0; count < values.length; count++) {
    const value = values[count];
    let place = count;
    for (; place > 0 && (few[place - 1] > value || Number.isNaN(few[place - 1])); place--) few[place] = few[place - 1];
    few[place] = value;
  }
  return few;
}

export function median(values: readonly number[]): number {
  if (values.length === 0) return NaN;
  const inOrder = sorted(values);
  const middle = values.length >> 1;
  return values.length % 2 === 1 ? inOrder[middle] : (inOrder[middle - 1] + inOrder[middle]) / 2;
}

/** The standard deviation of a sum of independent errors. `Math.hypot` takes many times as long. */
export const combinedSd = (a: number, b: number, c = 0): number => Math.sqrt(a * a + b * b + c * c);

/** The value that occurs most often; of equals, the one that got there first. */
export function mostCommon(values: readonly number[]): number | undefined {
  let best: number | undefined;
  let bestCount = 0;
  for (let k = 0; k < values.length && 2 * bestCount <= values.length; k++) {
    let count = 1;
    for (let earlier = 0; earlier < k; earlier++) if (values[earlier] === values[k]) count++;
    if (count <= bestCount) continue;
    best = values[k];
    bestCount = count;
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
  let z = x;
  let product = 1;
  for (; z < 15; z++) product *= z;
  const series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / (1680 * z * z)) / (z * z)) / (z * z)) / z;
  return (z - 0.5) * Math.log(z) - z + Math.log(2 * Math.PI) / 2 + series - Math.log(product);
}

/** The chance that a normal error is within this many standard deviations, to 2e-7 (Abramowitz and Stegun, 7.1.26). */
export function withinNormal(sds: number): number {
  const x = sds / Math.SQRT2;
  const t = 1 / (1 + 0.3275911 * x);
  return (
    1 -
    t * (0.254829592 + t * (-0.284496736 + t * (1.421413741 + t * (-1.453152027 + t * 1.061405429)))) * Math.exp(-x * x)
  );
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
