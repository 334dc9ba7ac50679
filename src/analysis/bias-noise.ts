import { RunningMean } from '../estimation/statistics';
import { RAD_PER_DEG } from '../gnss/geodesy';
import { SAME_INSTANT_S } from '../network/cadence';
import { SAMPLE_INTERVAL_S } from './arcs';
import type { DifferencedBias } from './between-satellites';

type Series = readonly DifferencedBias[];

/** Long enough for most multipath to have changed, and short enough that a drift over hours adds next to nothing. */
const NOISE_LAG_S = 600;
const SPACINGS_S = [1, 2, 4, 8].map((samples) => samples * SAMPLE_INTERVAL_S);
/** This much correlation widens the spread of the test statistic by 7 %. */
const MOST_CORRELATION = 0.25;
const ELEVATION_BIN_RAD = 5 * RAD_PER_DEG;
/** The level of all the arcs counts as this many differences in that of one elevation, or of one arc. */
const PRIOR_WEIGHT = 20;
const LEAST_DIFFERENCES = 100;

const binOf = ({ elevationRad }: DifferencedBias): number => Math.floor(elevationRad / ELEVATION_BIN_RAD);

/** For each pair of estimates about this far apart, their squared difference over the variance that it is given. */
function* changes(series: Series, lagS: number): Generator<{ earlier: DifferencedBias; ratio: number }> {
  let ahead = 0;
  for (const earlier of series) {
    while (ahead < series.length && series[ahead].time - earlier.time < lagS - SAME_INSTANT_S) ahead++;
    const later = series.at(ahead);
    if (!later || later.time - earlier.time > 2 * lagS) continue;
    yield { earlier, ratio: (later.biasM - earlier.biasM) ** 2 / (later.variance + earlier.variance) };
  }
}

function levelAt(all: readonly Series[], lagS: number): RunningMean {
  const level = new RunningMean();
  for (const series of all) for (const { ratio } of changes(series, lagS)) level.add(ratio);
  return level;
}

const scaled = (series: Series, factorOf: (bias: DifferencedBias) => number): Series =>
  series.map((bias) => ({ ...bias, variance: bias.variance * factorOf(bias) }));

/**
 * Gives the biases their variances in m², and the spacing at which they are nearly independent. Both come from how the
 * estimates change over minutes, never from their scatter about the arc's mean, which is what is to be tested.
 * Undefined where the arcs are too short to tell.
 */
export function learnBiasNoise(all: readonly Series[]): { series: Series[]; spacingS: number } | undefined {
  const { value: level, weight } = levelAt(all, NOISE_LAG_S);
  if (!level || weight < LEAST_DIFFERENCES) return undefined;
  const bins = new Map<number, RunningMean>();
  for (const series of all) {
    for (const { earlier, ratio } of changes(series, NOISE_LAG_S)) {
      const bin = bins.get(binOf(earlier)) ?? new RunningMean();
      bins.set(binOf(earlier), bin);
      bin.add(ratio);
    }
  }
  const series = all.map((own) => {
    const byElevation = scaled(own, (bias) => bins.get(binOf(bias))?.withPrior(level, PRIOR_WEIGHT) ?? level);
    const ownLevel = levelAt([byElevation], NOISE_LAG_S).withPrior(1, PRIOR_WEIGHT);
    return scaled(byElevation, () => ownLevel);
  });
  const spacingS = SPACINGS_S.find((lagS) => 1 - (levelAt(series, lagS).value ?? 0) <= MOST_CORRELATION);
  return { series, spacingS: spacingS ?? NOISE_LAG_S };
}
