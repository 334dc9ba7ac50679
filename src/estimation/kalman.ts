import { factorise, subtractGram, whiten } from './cholesky';

/** A handle on one unknown. Only the filter that made it knows where it sits. */
export interface State {
  slot: number;
}

/** A sum of states, each times its coefficient. */
export interface Combination {
  readonly states: readonly State[];
  readonly coefficients: readonly number[];
}

export interface Observation extends Combination {
  readonly value: number;
  readonly variance: number;
  /** Observations of one group share an unknown offset, such as a receiver clock, and are differenced to lose it. */
  readonly group?: string;
}

/** Values with their covariance, row by row. */
export interface Estimate {
  readonly values: Float64Array;
  readonly covariance: Float64Array;
}

/** One epoch's observations set against the prediction, ready to be tested and then applied. */
export interface Innovations {
  readonly observationCount: number;
  /** Each row is one observation, less its group's first where it has a group. */
  readonly rows: readonly { readonly observation: number; readonly pivot?: number }[];
  readonly residuals: Float64Array;
  /** The Cholesky factor of the residuals' covariance. */
  readonly factor: Float64Array;
  /** The covariance of each row with each state. */
  readonly crossCovariance: Float64Array;
}

export const only = (state: State): Combination => ({ states: [state], coefficients: [1] });

function differencedRows(observations: readonly Observation[]): Innovations['rows'] {
  const pivots = new Map<string, number>();
  const rows: { observation: number; pivot?: number }[] = [];
  observations.forEach(({ group }, observation) => {
    if (group !== undefined && !pivots.has(group)) pivots.set(group, observation);
    else rows.push({ observation, pivot: group === undefined ? undefined : pivots.get(group) });
  });
  return rows;
}

/** A Kalman filter whose states come and go. */
export class KalmanFilter {
  private readonly states: State[] = [];
  private stride = 32;
  private values = new Float64Array(this.stride);
  private covariance = new Float64Array(this.stride ** 2);
  private scratch = new Float64Array(0);

  add(value: number, variance: number): State {
    if (this.states.length === this.stride) this.grow();
    const state = { slot: this.states.length };
    this.states.push(state);
    this.reset(state, value, variance);
    return state;
  }

  /** The same states with the same handles, to be updated apart. Neither may add or remove states while both are used. */
  copy(): KalmanFilter {
    const copy = new KalmanFilter();
    copy.states.push(...this.states);
    copy.stride = this.stride;
    copy.values = this.values.slice();
    copy.covariance = this.covariance.slice(0, this.states.length * this.stride);
    return copy;
  }

  remove(state: State): void {
    const { covariance, stride, states } = this;
    const [slot, last] = [state.slot, states.length - 1];
    covariance.copyWithin(slot * stride, last * stride, last * stride + states.length);
    for (let k = 0; k < last; k++) covariance[k * stride + slot] = covariance[k * stride + last];
    this.values[slot] = this.values[last];
    states[slot] = states[last];
    states[slot].slot = slot;
    states.pop();
  }

  /** Forgets all that was known of a state. */
  reset(state: State, value: number, variance: number): void {
    const { covariance, stride } = this;
    for (let k = 0; k < this.states.length; k++) {
      covariance[k * stride + state.slot] = covariance[state.slot * stride + k] = 0;
    }
    covariance[state.slot * (stride + 1)] = variance;
    this.values[state.slot] = value;
  }

  /** The time update of one state: it is multiplied by `factor`, and noise is added. */
  propagate(state: State, factor: number, noiseVariance: number): void {
    const { covariance, stride } = this;
    const { slot } = state;
    const variance = covariance[slot * (stride + 1)];
    if (factor !== 1) {
      for (let k = 0; k < this.states.length; k++) {
        covariance[k * stride + slot] = covariance[slot * stride + k] *= factor;
      }
    }
    covariance[slot * (stride + 1)] = factor * factor * variance + noiseVariance;
    this.values[slot] *= factor;
  }

  shift(state: State, change: number): void {
    this.values[state.slot] += change;
  }

  valueOf(state: State): number {
    return this.values[state.slot];
  }

  varianceOf(state: State): number {
    return this.covariance[state.slot * (this.stride + 1)];
  }

  predict({ states, coefficients }: Combination): number {
    let sum = 0;
    for (let k = 0; k < states.length; k++) sum += coefficients[k] * this.values[states[k].slot];
    return sum;
  }

  estimate(combinations: readonly Combination[]): Estimate {
    const size = combinations.length;
    const covariance = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        covariance[i * size + j] = covariance[j * size + i] = this.covarianceOf(combinations[i], combinations[j]);
      }
    }
    return { values: Float64Array.from(combinations, (each) => this.predict(each)), covariance };
  }

  /** What `wanted` would be if `known` had exactly these values. The filter itself does not change. */
  estimateGiven(
    wanted: readonly Combination[],
    known: readonly Combination[],
    knownValues: ArrayLike<number>,
  ): Estimate | undefined {
    const [size, count] = [wanted.length, known.length];
    const { values: misfit, covariance: factor } = this.estimate(known);
    if (!factorise(factor, count)) return undefined;
    const gain = new Float64Array(count * size);
    for (let i = 0; i < count; i++) {
      misfit[i] = knownValues[i] - misfit[i];
      for (let k = 0; k < size; k++) gain[i * size + k] = this.covarianceOf(known[i], wanted[k]);
    }
    const { values, covariance } = this.estimate(wanted);
    condition({ values, covariance }, size, size, { factor, residuals: misfit, crossCovariance: gain });
    return { values, covariance };
  }

  /** Valid until the filter next changes or is asked again. Undefined if the numbers have broken down. */
  innovations(observations: readonly Observation[]): Innovations | undefined {
    const rows = differencedRows(observations);
    const [size, count] = [this.states.length, rows.length];
    // The pivots' own rows follow the differences', each worked out once.
    if (this.scratch.length < observations.length * size)
      this.scratch = new Float64Array(2 * observations.length * size);
    const crossCovariance = this.scratch.fill(0, 0, observations.length * size);
    const pivotRows = new Map<number, number>();
    for (const { pivot } of rows) {
      if (pivot === undefined || pivotRows.has(pivot)) continue;
      pivotRows.set(pivot, (count + pivotRows.size) * size);
      this.addCovarianceRow(crossCovariance, (count + pivotRows.size - 1) * size, observations[pivot], -1);
    }
    const residuals = new Float64Array(count);
    const factor = new Float64Array(count * count);
    const misfits = observations.map((observation) => observation.value - this.predict(observation));
    const products = new Float64Array(observations.length);
    rows.forEach(({ observation, pivot }, i) => {
      const pivotRow = pivot === undefined ? undefined : pivotRows.get(pivot);
      if (pivotRow !== undefined) crossCovariance.copyWithin(i * size, pivotRow, pivotRow + size);
      this.addCovarianceRow(crossCovariance, i * size, observations[observation], 1);
      residuals[i] = misfits[observation] - (pivot === undefined ? 0 : misfits[pivot]);
      for (let k = 0; k <= observation; k++) products[k] = dotAt(crossCovariance, i * size, observations[k]);
      products[observation] += observations[observation].variance;
      if (pivot !== undefined) products[pivot] -= observations[pivot].variance;
      for (let j = 0; j <= i; j++) {
        const other = rows[j];
        factor[i * count + j] = products[other.observation] - (other.pivot === undefined ? 0 : products[other.pivot]);
      }
    });
    if (!factorise(factor, count) || !residuals.every(Number.isFinite)) return undefined;
    return { observationCount: observations.length, rows, residuals, factor, crossCovariance };
  }

  /** The measurement update. Uses up the innovations, and returns their squared norm in their own metric. */
  update(innovations: Innovations): number {
    const { values, covariance } = this;
    return condition({ values, covariance }, this.stride, this.states.length, innovations);
  }

  private covarianceOf(a: Combination, b: Combination): number {
    let sum = 0;
    for (let i = 0; i < a.states.length; i++) {
      sum += a.coefficients[i] * dotAt(this.covariance, a.states[i].slot * this.stride, b);
    }
    return sum;
  }

  private addCovarianceRow(into: Float64Array, at: number, { states, coefficients }: Combination, sign: number): void {
    const { covariance } = this;
    const size = this.states.length;
    let term = 0;
    for (; term + 2 < states.length; term += 3) {
      const [a, b, c] = [sign * coefficients[term], sign * coefficients[term + 1], sign * coefficients[term + 2]];
      const first = states[term].slot * this.stride;
      const second = states[term + 1].slot * this.stride;
      const third = states[term + 2].slot * this.stride;
      for (let k = 0; k < size; k++)
        into[at + k] += a * covariance[first + k] + b * covariance[second + k] + c * covariance[third + k];
    }
    for (; term < states.length; term++) {
      const from = states[term].slot * this.stride;
      const coefficient = sign * coefficients[term];
      for (let k = 0; k < size; k++) into[at + k] += coefficient * covariance[from + k];
    }
  }

  private grow(): void {
    const [oldStride, oldValues, oldCovariance] = [this.stride, this.values, this.covariance];
    this.stride = Math.ceil(oldStride * 1.5) | 1;
    this.values = new Float64Array(this.stride);
    this.values.set(oldValues);
    this.covariance = new Float64Array(this.stride ** 2);
    for (let row = 0; row < oldStride; row++) {
      this.covariance.set(oldCovariance.subarray(row * oldStride, (row + 1) * oldStride), row * this.stride);
    }
  }
}

function dotAt(row: Float64Array, at: number, { states, coefficients }: Combination): number {
  let sum = 0;
  for (let k = 0; k < states.length; k++) sum += coefficients[k] * row[at + states[k].slot];
  return sum;
}

/** With U = L⁻¹ H P and w = L⁻¹ v: x += Uᵀ w and P −= Uᵀ U, which keeps P exactly symmetric. Returns wᵀ w. */
function condition(
  { values, covariance }: Estimate,
  stride: number,
  size: number,
  { factor, residuals, crossCovariance }: Pick<Innovations, 'factor' | 'residuals' | 'crossCovariance'>,
): number {
  const count = residuals.length;
  whiten(factor, count, residuals, 1);
  whiten(factor, count, crossCovariance, size);
  let squaredNorm = 0;
  for (let i = 0; i < count; i++) {
    const residual = residuals[i];
    squaredNorm += residual * residual;
    for (let k = 0; k < size; k++) values[k] += residual * crossCovariance[i * size + k];
  }
  subtractGram(covariance, stride, size, crossCovariance, count);
  return squaredNorm;
}
