import { chiSquareProbability, RunningMean } from '../estimation/statistics';
import type { GpsTime } from '../gnss/time';
import { SAME_INSTANT_S } from '../network/cadence';
import { startOf, type Arc } from './arcs';
import { betweenSatellites, type DifferencedBias } from './between-satellites';
import { learnBiasNoise } from './bias-noise';
import { datumName } from './epoch-biases';

/** The overall model test of all the estimates up to this time. */
export interface TestOutcome {
  readonly time: GpsTime;
  readonly redundancy: number;
  /** F(redundancy, ∞) if the bias is constant. */
  readonly statistic: number;
}

export interface StabilityTest extends TestOutcome {
  /** From the second estimate on. The last is the whole arc's. */
  readonly outcomes: readonly TestOutcome[];
  readonly meanM: number;
  /** The chance of a larger statistic if the bias is constant. */
  readonly probability: number;
}

/** These names are printed, so they never change. */
export type Verdict = 'stable' | 'rejected-at-0.05' | 'rejected-at-0.01' | 'too-short' | 'one-band';

export interface ArcStability {
  readonly arc: Arc;
  readonly biases: readonly DifferencedBias[];
  readonly blunders: number;
  readonly verdict: Verdict;
  readonly test?: StabilityTest & { readonly spacingS: number };
}

const MOVING_AVERAGE_S = 1800;
/** A few arcs that plainly drift are taken out of the datum, or the others would seem to drift against them. */
const UNSTEADY = { probability: 1e-5, largestShare: 0.25 };

/** Odijk, Teunissen and Zhang, section 4.1, on independent estimates. Undefined for fewer than two. */
export function overallModelTest(biases: readonly DifferencedBias[]): StabilityTest | undefined {
  const mean = new RunningMean();
  const outcomes: TestOutcome[] = [];
  let squaredNorm = 0;
  for (const { time, biasM, variance } of biases) {
    if (mean.value !== undefined) {
      squaredNorm += (biasM - mean.value) ** 2 / (variance + 1 / mean.weight);
      const redundancy = outcomes.length + 1;
      outcomes.push({ time, redundancy, statistic: squaredNorm / redundancy });
    }
    mean.add(biasM, 1 / variance);
  }
  const whole = outcomes.at(-1);
  if (!whole || mean.value === undefined) return undefined;
  return {
    ...whole,
    outcomes,
    meanM: mean.value,
    probability: 1 - chiSquareProbability(squaredNorm, whole.redundancy),
  };
}

/** At each estimate, the weighted mean of the half hour round it. */
export function movingAverageM(biases: readonly DifferencedBias[]): number[] {
  const mean = new RunningMean();
  let [first, next] = [0, 0];
  return biases.map(({ time }) => {
    for (; next < biases.length && biases[next].time <= time + MOVING_AVERAGE_S / 2; next++) {
      mean.add(biases[next].biasM, 1 / biases[next].variance);
    }
    for (; biases[first].time < time - MOVING_AVERAGE_S / 2; first++) {
      mean.add(biases[first].biasM, -1 / biases[first].variance);
    }
    return mean.value ?? NaN;
  });
}

function spacedBy(biases: readonly DifferencedBias[], spacingS: number): DifferencedBias[] {
  const kept: DifferencedBias[] = [];
  for (const bias of biases) {
    if (bias.time - (kept.at(-1)?.time ?? -Infinity) >= spacingS - SAME_INSTANT_S) kept.push(bias);
  }
  return kept;
}

function verdictOf({ secondBand }: Arc, test: StabilityTest | undefined): Verdict {
  if (!test) return secondBand ? 'too-short' : 'one-band';
  return test.probability < 0.01 ? 'rejected-at-0.01' : test.probability < 0.05 ? 'rejected-at-0.05' : 'stable';
}

function testTogether(arcs: readonly Arc[], outOfDatum: readonly Arc[]): ArcStability[] {
  const differenced = betweenSatellites(arcs, outOfDatum);
  const noise = learnBiasNoise(differenced.map(({ biases }) => biases));
  return arcs.map((arc, k) => {
    const biases = noise?.series[k] ?? differenced[k].biases;
    const outcome = noise && overallModelTest(spacedBy(biases, noise.spacingS));
    const test = outcome && { ...outcome, spacingS: noise.spacingS };
    return { arc, biases, blunders: differenced[k].blunders, test, verdict: verdictOf(arc, test) };
  });
}

/** Tests whether each arc's bias is constant. In order of satellite, band and time. */
export function testBiasStability(arcs: readonly Arc[]): ArcStability[] {
  const results = [...Map.groupBy(arcs, datumName).values()].flatMap((group) => {
    const first = testTogether(group, []);
    const unsteady = first.flatMap(({ arc, test }) => (test && test.probability < UNSTEADY.probability ? arc : []));
    const isFew = unsteady.length > 0 && unsteady.length <= UNSTEADY.largestShare * group.length;
    return isFew ? testTogether(group, unsteady) : first;
  });
  return results.sort(
    ({ arc: a }, { arc: b }) =>
      a.satellite.localeCompare(b.satellite, 'en') || a.carrier.rank - b.carrier.rank || startOf(a) - startOf(b),
  );
}
