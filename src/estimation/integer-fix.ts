import type { Carrier } from '../gnss/carriers';
import type { FloatAmbiguity } from './ambiguity-filter';
import type { Combination, KalmanFilter } from './kalman';
import { DecorrelatedAmbiguities } from './lambda';
import { satellitesOf } from './redundancy';
import { logGamma } from './statistics';

/** The best integers for a set of ambiguities, with the evidence for them. */
export interface IntegerFix {
  /** Each carrier's first ambiguity is given as 0, and the others relative to it. */
  readonly integers: ReadonlyMap<FloatAmbiguity, number>;
  /** The same as constraints on the filter's states. */
  readonly differences: readonly Combination[];
  readonly values: Float64Array;
  readonly successRate: number;
  /** Of the float ambiguities' covariance. */
  readonly logDeterminant: number;
  /** Of the best candidates from the float solution, in order. */
  readonly squaredDistances: readonly number[];
  /** How many times the model's variance the misfit suggests. */
  readonly varianceFactor: number;
  readonly ratio: number;
}

const CANDIDATES = 6;
/** Runners-up beyond this cannot matter, and proving which they are is most of the work in a strong solution. */
const reach = (best: number): number => 3 * best + 60;
/** How firmly the noise model is believed, in degrees of freedom. */
const MODEL_CONFIDENCE = 10;
/** The model is on the safe side: on real data, right integers misfit by about this share of what it expects. */
const USUAL_VARIANCE_FACTOR = 0.6;
/** That some phase is off by half a cycle, or by a reflection, with no sign of it. */
const CHANCE_OF_NO_INTEGERS = 0.02;

/** Those that can be differenced with another on their carrier, the most precise first. */
export function fixable(ambiguities: readonly FloatAmbiguity[]): FloatAmbiguity[] {
  const integer = ambiguities.filter((ambiguity) => ambiguity.integer);
  return integer
    .filter((ambiguity) => integer.some((other) => other !== ambiguity && other.carrier === ambiguity.carrier))
    .sort((a, b) => a.errorSdM - b.errorSdM);
}

/**
 * The whole set, then ever smaller ones without the least precise satellites. The order comes from the noise model
 * alone and never from how well the integers fit.
 */
export function* subsetsByPrecision(ambiguities: readonly FloatAmbiguity[]): Generator<FloatAmbiguity[]> {
  for (let subset = fixable(ambiguities); subset.length > 0;) {
    yield subset;
    const satellites = [...satellitesOf(subset)];
    const dropped = satellites.slice(-Math.ceil(satellites.length / 10));
    subset = fixable(subset.filter(({ satellite }) => !dropped.includes(satellite)));
  }
}

/**
 * The probability, given the data, that other integers are the right ones, or none. The true scale of the noise is taken as
 * uncertain, which turns each candidate's Gaussian likelihood into Student's: a difference test where the model
 * fits, and a ratio test where it does not. `varianceFactor` is what other evidence says of that scale.
 */
export function doubtOf({ squaredDistances, differences, logDeterminant }: IntegerFix, varianceFactor = 0): number {
  const [count, freedom] = [differences.length, MODEL_CONFIDENCE];
  const prior = freedom * Math.max(USUAL_VARIANCE_FACTOR, varianceFactor);
  const logScale =
    logGamma((freedom + count) / 2) - logGamma(freedom / 2) - (count * Math.log(Math.PI * prior) + logDeterminant) / 2;
  const [best, ...others] = squaredDistances.map(
    (distance) => logScale - ((freedom + count) / 2) * Math.log1p(distance / prior),
  );
  // Where no integers are right, the float solution falls anywhere between them with a density of one.
  const odds = others.reduce((sum, other) => sum + Math.exp(other - best), CHANCE_OF_NO_INTEGERS * Math.exp(-best));
  return 1 / (1 + 1 / odds);
}

/** Undefined where the float solution is too weak: its success rate is below `leastSuccessRate`. */
export function searchIntegers(
  filter: KalmanFilter,
  subset: readonly FloatAmbiguity[],
  leastSuccessRate: number,
): IntegerFix | undefined {
  const pivots = new Map<Carrier, FloatAmbiguity>();
  const others: FloatAmbiguity[] = [];
  const differences: Combination[] = [];
  for (const ambiguity of subset) {
    const pivot = pivots.get(ambiguity.carrier);
    if (pivot) {
      others.push(ambiguity);
      differences.push({ states: [ambiguity.state, pivot.state], coefficients: [1, -1] });
    } else pivots.set(ambiguity.carrier, ambiguity);
  }
  const decorrelated = DecorrelatedAmbiguities.of(filter.estimate(differences));
  const successRate = decorrelated?.successRate ?? 0;
  const candidates = successRate >= leastSuccessRate ? decorrelated?.search(CANDIDATES, reach) : undefined;
  if (!decorrelated || !candidates) return undefined;
  const [{ integers: values, squaredDistance }] = candidates;
  const squaredDistances = candidates.map((candidate) => candidate.squaredDistance);
  if (candidates.length === 1) squaredDistances.push(reach(squaredDistance));
  const integers = new Map([...pivots.values()].map((pivot) => [pivot, 0]));
  others.forEach((ambiguity, k) => integers.set(ambiguity, values[k]));
  const ratio = squaredDistances[1] / Math.max(squaredDistance, 1e-6);
  const varianceFactor =
    (MODEL_CONFIDENCE * USUAL_VARIANCE_FACTOR + squaredDistance) / (MODEL_CONFIDENCE + differences.length);
  return {
    integers,
    differences,
    values,
    successRate,
    logDeterminant: decorrelated.logDeterminant,
    squaredDistances,
    varianceFactor,
    ratio,
  };
}
