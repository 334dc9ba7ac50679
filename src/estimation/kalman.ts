import type { Combination, Observation, State } from './combination';
import { Covariance } from './covariance';
import { packRows } from './packed-rows';
import { indexOf, inWholeTiles, kernels, workspace } from './workspace';

/** Values with their covariance, row by row. */
export interface Estimate {
  readonly values: readonly number[];
  readonly covariance: readonly number[];
}

export interface ConditionalEstimate extends Estimate {
  /** The squared norm of what was given, less its prediction, in its own metric. */
  readonly misfit: number;
}

/**
 * One epoch's observations set against the prediction, ready to be tested and then applied. Valid until the next
 * piece of work in the workspace: any filter's innovations, estimate or update, or an integer search.
 */
export interface Innovations {
  readonly count: number;
  /** The weight matrix of the undifferenced observations, with rows `stride` apart. */
  readonly weights: Float64Array;
  readonly stride: number;
  /** Its product with their residuals. */
  readonly weighted: Float64Array;
  readonly work: number;
}

/** A Kalman filter whose states come and go. */
export class KalmanFilter {
  private readonly states: State[] = [];
  private readonly values: number[] = [];
  private readonly covariance = new Covariance();

  add(value: number, variance: number): State {
    const state = { slot: this.states.length };
    this.states.push(state);
    this.values.push(value);
    this.covariance.add(variance);
    return state;
  }

  remove({ slot }: State): void {
    const { states, values } = this;
    const last = states.length - 1;
    this.covariance.remove(slot);
    values[slot] = values[last];
    states[slot] = states[last];
    states[slot].slot = slot;
    values.pop();
    states.pop();
  }

  /** Forgets all that was known of a state. */
  reset({ slot }: State, value: number, variance: number): void {
    this.covariance.propagate(slot, 0, variance);
    this.values[slot] = value;
  }

  /** The time update of one state: it is multiplied by `factor`, and noise is added. */
  propagate({ slot }: State, factor: number, noiseVariance: number): void {
    this.covariance.propagate(slot, factor, noiseVariance);
    this.values[slot] *= factor;
  }

  shift({ slot }: State, change: number): void {
    this.values[slot] += change;
  }

  valueOf({ slot }: State): number {
    return this.values[slot];
  }

  predict({ states, coefficients }: Combination): number {
    let sum = 0;
    for (let k = 0; k < states.length; k++) sum += coefficients[k] * this.values[states[k].slot];
    return sum;
  }

  estimate(wanted: readonly Combination[]): Estimate {
    return this.condition(wanted, []);
  }

  /**
   * What `wanted` would be after these observations, which have no groups and may be exact. The filter itself does
   * not change. Undefined if the numbers have broken down.
   */
  estimateGiven(wanted: readonly Combination[], given: readonly Observation[]): ConditionalEstimate | undefined {
    const estimate = this.condition(wanted, given);
    return Number.isFinite(estimate.misfit) ? estimate : undefined;
  }

  /** Undefined if the numbers have broken down. */
  innovations(observations: readonly Observation[]): Innovations | undefined {
    const { covariance } = this;
    const address = covariance.load();
    const work = workspace.begin();
    const count = observations.length;
    const stride = inWholeTiles(count);
    const rows = packRows([], observations, this.values);
    const weights = kernels.take(stride * stride);
    const weighted = kernels.take(stride);
    if (!kernels.innovate(address, covariance.stride, covariance.size, rows, count, weights, weighted))
      return undefined;
    return {
      count,
      weights: workspace.view(weights, count * stride),
      stride,
      weighted: workspace.view(weighted, count),
      work,
    };
  }

  /** The measurement update. Uses up the innovations, and returns their squared norm in their own metric. */
  update({ work }: Innovations): number {
    const { covariance, values } = this;
    const address = covariance.load();
    workspace.expect(work);
    const change = kernels.take(covariance.stride);
    const squaredNorm = kernels.update(address, covariance.stride, covariance.size, change);
    const { doubles } = workspace;
    for (let k = 0, at = indexOf(change); k < values.length; k++) values[k] += doubles[at + k];
    workspace.begin();
    return squaredNorm;
  }

  private condition(wanted: readonly Combination[], given: readonly Observation[]): ConditionalEstimate {
    const address = this.covariance.load();
    workspace.begin();
    const size = wanted.length;
    const stride = inWholeTiles(size);
    const rows = packRows(wanted, given, this.values);
    const result = kernels.take(stride * stride);
    const change = kernels.take(stride);
    const misfit = kernels.estimate(address, this.covariance.stride, rows, size, given.length, result, change);
    const { doubles } = workspace;
    const values = new Array<number>(size);
    const covariance = new Array<number>(size * size);
    for (let i = 0; i < size; i++) {
      values[i] = this.predict(wanted[i]) + doubles[indexOf(change) + i];
      for (let j = 0, row = indexOf(result) + i * stride; j < size; j++) covariance[i * size + j] = doubles[row + j];
    }
    return { values, covariance, misfit };
  }
}
