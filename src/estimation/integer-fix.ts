import type { FloatAmbiguity } from './ambiguity-filter';
import { difference, type Combination, type Observation } from './combination';
import type { KalmanFilter } from './kalman';
import { DecorrelatedAmbiguities, type Reach } from './lambda';
import { satellitesOf } from './redundancy';
import { logGamma } from './statistics';

/** The best integers for a set of ambiguities, with the evidence for them. */
export interface IntegerFix {
  readonly ambiguities: readonly FloatAmbiguity[];
  /** One for each of them. Each carrier's first is given as 0, and the others relative to it. */
  readonly integers: readonly number[];
  /** The same as exact observations of the filter's states, one for each difference. */
  readonly constraints: readonly Observation[];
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
const REACH: Reach = { scale: 3, offset: 60 };
/** How firmly the noise model is believed, in degrees of freedom. */
const MODEL_CONFIDENCE = 10;
/** The model is on the safe side: on real data, right integers misfit by about this share of what it expects. */
const USUAL_VARIANCE_FACTOR = 0.6;
/** That some phase is off by half a cycle, or by a reflection, with no sign of it. */
const CHANCE_OF_NO_INTEGERS = 0.02;
/** That one given phase is off by half a cycle. */
const CHANCE_OF_A_HALF_CYCLE = 0.005;

/** Those that can be differenced with another on their carrier, the most precise first. */
export function fixable(ambiguities: readonly FloatAmbiguity[]): FloatAmbiguity[] {
  const counts: number[] = [];
  for (const { integer, carrier } of ambiguities) if (integer) counts[carrier.index] = (counts[carrier.index] ?? 0) + 1;
  return ambiguities
    .filter(({ integer, carrier }) => integer && counts[carrier.index] > 1)
    .sort((a, b) => a.errorSdM - b.errorSdM);
}

/**
 * The whole set, then ever smaller ones without the least precise satellites. The order comes from the noise model
 * alone and never from how well the integers fit.
 */
export function* subsetsByPrecision(ambiguities: readonly FloatAmbiguity[]): Generator<FloatAmbiguity[]> {
  for (let subset = fixable(ambiguities); subset.length > 0;) {
    yield subset;
    const satellites = satellitesOf(subset);
    const dropped = satellites.slice(-Math.ceil(satellites.length / 10));
    subset = fixable(subset.filter(({ satellite }) => !dropped.includes(satellite)));
  }
}

/**
 * The probability, given the data, that other integers are the right ones, or none. The true scale of the noise is taken as
 * uncertain, which turns each candidate's Gaussian likelihood into Student's: a difference test where the model
 * fits, and a ratio test where it does not. `varianceFactor` is what other evidence says of that scale, and
 * `halfCycleRivals` are the squared distances of candidates that take one phase to be half a cycle off.
 */
export function doubtOf(
  { squaredDistances, constraints, logDeterminant }: IntegerFix,
  varianceFactor = 0,
  halfCycleRivals: readonly number[] = [],
): number {
  const count = constraints.length;
  const freedom = MODEL_CONFIDENCE;
  const prior = freedom * Math.max(USUAL_VARIANCE_FACTOR, varianceFactor);
  const logScale =
    logGamma((freedom + count) / 2) - logGamma(freedom / 2) - (count * Math.log(Math.PI * prior) + logDeterminant) / 2;
  const logLikelihood = (distance: number): number => logScale - ((freedom + count) / 2) * Math.log1p(distance / prior);
  const best = logLikelihood(squaredDistances[0]);
  // Where no integers are right, the float solution falls anywhere between them with a density of one.
  let odds = CHANCE_OF_NO_INTEGERS * Math.exp(-best);
  for (let k = 1; k < squaredDistances.length; k++) odds += Math.exp(logLikelihood(squaredDistances[k]) - best);
  for (const rival of halfCycleRivals) odds += CHANCE_OF_A_HALF_CYCLE * Math.exp(logLikelihood(rival) - best);
  return 1 / (1 + 1 / odds);
}

/**
 * Undefined where the float solution is too weak: its success rate is below `leastSuccessRate`. `given` is what else is
 * known of the filter's states.
 */
export function searchIntegers(
  filter: KalmanFilter,
  ambiguities: readonly FloatAmbiguity[],
  leastSuccessRate: number,
  given: readonly Observation[] = [],
): IntegerFix | undefined {
  const pivots: FloatAmbiguity[] = [];
  const differences: Combination[] = [];
  for (const ambiguity of ambiguities) {
    const pivot = (pivots[ambiguity.carrier.index] ??= ambiguity);
    if (pivot !== ambiguity) differences.push(difference(ambiguity.state, pivot.state));
  }
  const float = filter.estimateGiven(differences, given);
  const decorrelated = float && DecorrelatedAmbiguities.of(float, leastSuccessRate);
  const candidates = decorrelated?.search(CANDIDATES, REACH);
  if (!decorrelated || !candidates) return undefined;

  const { best, squaredDistances } = candidates;
  const misfit = squaredDistances[0];
  if (squaredDistances.length === 1) squaredDistances.push(REACH.scale * misfit + REACH.offset);
  let next = 0;
  return {
    ambiguities,
    integers: ambiguities.map((each) => (pivots[each.carrier.index] === each ? 0 : best[next++])),
    constraints: differences.map((of, k) => ({ of, value: best[k], variance: 0 })),
    successRate: decorrelated.successRate,
    logDeterminant: decorrelated.logDeterminant,
    squaredDistances,
    varianceFactor: (MODEL_CONFIDENCE * USUAL_VARIANCE_FACTOR + misfit) / (MODEL_CONFIDENCE + differences.length),
    ratio: squaredDistances[1] / Math.max(misfit, 1e-6),
  };
}
