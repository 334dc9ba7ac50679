import { dot, type Vector3 } from '../gnss/vector';
import { factorise, solve, whiten } from './cholesky';

export interface RangeSample {
  readonly valueM: number;
  /** Towards the satellite. */
  readonly direction: Vector3;
  readonly sdM: number;
  /** A small whole number, the same for samples that share a receiver clock. */
  readonly clock: number;
}

/** The weighted sums of one clock's samples. */
interface Clock {
  weight: number;
  valueM: number;
  x: number;
  y: number;
  z: number;
}

/** Keeps a fit with too weak a geometry from breaking down: its covariance then shows how weak that is. */
const UNKNOWN_POSITION_M2 = 1e12;
/** Below this share of its own weight, a sample has nothing to be checked against. */
const LEAST_REDUNDANCY = 1e-6;

function clocksOf(samples: readonly RangeSample[]): (Clock | undefined)[] {
  const clocks: (Clock | undefined)[] = [];
  for (const { valueM, direction, sdM, clock } of samples) {
    const sums = (clocks[clock] ??= { weight: 0, valueM: 0, x: 0, y: 0, z: 0 });
    const weight = 1 / (sdM * sdM);
    sums.weight += weight;
    sums.valueM += weight * valueM;
    sums.x += weight * direction[0];
    sums.y += weight * direction[1];
    sums.z += weight * direction[2];
  }
  return clocks;
}

/** One equation with its clock taken out, in its own standard deviations. */
interface Equation {
  readonly row: Vector3;
  readonly value: number;
  /** Its part in its clock. */
  readonly clockShare: number;
}

function equationOf({ valueM, direction, sdM }: RangeSample, { weight, valueM: sumM, x, y, z }: Clock): Equation {
  return {
    row: [(x / weight - direction[0]) / sdM, (y / weight - direction[1]) / sdM, (z / weight - direction[2]) / sdM],
    value: (valueM - sumM / weight) / sdM,
    clockShare: 1 / (sdM * sdM * weight),
  };
}

/** A position and its receiver clocks, fitted to ranges by weighted least squares. */
export class PositionFit {
  /** Undefined with too few samples, or one that is not a number. */
  static of(samples: readonly RangeSample[]): PositionFit | undefined {
    const clocks = clocksOf(samples);
    const degreesOfFreedom = samples.length - clocks.filter(Boolean).length - 3;
    if (degreesOfFreedom < 0) return undefined;
    const prior = 1 / UNKNOWN_POSITION_M2;
    const normal = [prior, 0, 0, 0, prior, 0, 0, 0, prior];
    const step: [number, number, number] = [0, 0, 0];
    const equations: Equation[] = [];
    for (const sample of samples) {
      const equation = equationOf(sample, clocks[sample.clock] as Clock);
      equations.push(equation);
      for (let i = 0; i < 3; i++) {
        step[i] += equation.row[i] * equation.value;
        for (let j = 0; j <= i; j++) normal[3 * i + j] += equation.row[i] * equation.row[j];
      }
    }
    if (!factorise(normal, 3)) return undefined;
    solve(normal, step);
    return Number.isFinite(step[0]) ? new PositionFit(equations, normal, step, degreesOfFreedom) : undefined;
  }

  private constructor(
    private readonly equations: readonly Equation[],
    private readonly factor: readonly number[],
    /** From where the ranges were computed to where they put the receiver. */
    readonly stepEcef: Vector3,
    readonly degreesOfFreedom: number,
  ) {}

  /** Row by row. */
  get covariance(): number[] {
    const covariance: number[] = [];
    for (let axis = 0; axis < 3; axis++) {
      const row = [0, 0, 0];
      row[axis] = 1;
      solve(this.factor, row);
      covariance.push(row[0], row[1], row[2]);
    }
    return covariance;
  }

  /** Of what the fit leaves, in the samples' standard deviations. */
  get sumOfSquares(): number {
    let sum = 0;
    for (const { row, value } of this.equations) sum += (value - dot(row, this.stepEcef)) ** 2;
    return sum;
  }

  /** The index of the sample with the largest Baarda's w, if that is above a critical value. */
  blunder(criticalValue: number): number | undefined {
    let worst: number | undefined;
    let worstSquare = criticalValue * criticalValue;
    for (let k = 0; k < this.equations.length; k++) {
      const { row, value, clockShare } = this.equations[k];
      const redundancy = 1 - clockShare - whiten(this.factor, [row[0], row[1], row[2]]);
      const square = (value - dot(row, this.stepEcef)) ** 2 / redundancy;
      if (redundancy < LEAST_REDUNDANCY || !(square > worstSquare)) continue;
      worst = k;
      worstSquare = square;
    }
    return worst;
  }
}
