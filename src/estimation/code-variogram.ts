/** Code errors of a strong signal at the zenith: white noise, and multipath as a Gauss-Markov process. */
export interface CodeNoise {
  readonly whiteM: number;
  readonly multipathM: number;
  readonly correlationTimeS: number;
}

const ladder = (first: number, ratio: number, count: number): number[] =>
  Array.from({ length: count }, (_, step) => first * ratio ** step);

/** From a geodetic receiver that smooths its code to a patch antenna beside a wall. */
const HYPOTHESES: readonly CodeNoise[] = ladder(0.02, 1.6, 11).flatMap((whiteM) =>
  ladder(0.05, 1.35, 15).flatMap((multipathM) =>
    [25, 70, 200].map((correlationTimeS) => ({ whiteM, multipathM, correlationTimeS })),
  ),
);

/** Log-normal: typical values, and how many times larger or smaller one standard deviation is. */
const PRIOR = { whiteM: 0.1, whiteSpread: 2.5, multipathM: 0.16, multipathSpread: 1.8, timeS: 120, timeSpread: 2.2 };
const logPrior = (value: number, typical: number, spread: number): number =>
  -((Math.log(value / typical) / Math.log(spread)) ** 2) / 2;
const LOG_PRIORS = Float64Array.from(
  HYPOTHESES,
  ({ whiteM, multipathM, correlationTimeS }) =>
    logPrior(whiteM, PRIOR.whiteM, PRIOR.whiteSpread) +
    logPrior(multipathM, PRIOR.multipathM, PRIOR.multipathSpread) +
    logPrior(correlationTimeS, PRIOR.timeS, PRIOR.timeSpread),
);

/** Half the variance of the change over a lag. Over an infinite one it is the whole variance. */
export function semivariance({ whiteM, multipathM, correlationTimeS }: CodeNoise, lagS: number): number {
  return whiteM ** 2 + multipathM ** 2 * (1 - Math.exp(-lagS / correlationTimeS));
}

const TABLES = new Map<number, { readonly logs: Float64Array; readonly inverses: Float64Array }>();

function tableFor(lagS: number): { readonly logs: Float64Array; readonly inverses: Float64Array } {
  const step = Math.round(4 * Math.log2(lagS));
  let table = TABLES.get(step);
  if (!table) {
    const values = Float64Array.from(HYPOTHESES, (noise) => semivariance(noise, 2 ** (step / 4)));
    TABLES.set(step, (table = { logs: values.map(Math.log), inverses: values.map((value) => 1 / value) }));
  }
  return table;
}

export interface VariogramPoint {
  readonly lagS: number;
  readonly semivarianceM2: number;
  readonly degreesOfFreedom: number;
}

/** No receiver follows the model exactly, so no lag gets to count for more than this. */
const MOST_DEGREES_OF_FREEDOM = 40;
/** Hypotheses this much less likely than the best add nothing. */
const NEGLIGIBLE_LOG_RATIO = -9;

const WHITE_M2 = Float64Array.from(HYPOTHESES, ({ whiteM }) => whiteM ** 2);
const MULTIPATH_M2 = Float64Array.from(HYPOTHESES, ({ multipathM }) => multipathM ** 2);
const RATES = Float64Array.from(HYPOTHESES, ({ correlationTimeS }) => 1 / correlationTimeS);

const scores = new Float64Array(HYPOTHESES.length);

/** The posterior mean of the variances. With little evidence that lies above the typical value, on the safe side. */
export function fitCodeNoise(points: readonly VariogramPoint[]): CodeNoise {
  scores.set(LOG_PRIORS);
  for (const { lagS, semivarianceM2, degreesOfFreedom } of points) {
    if (degreesOfFreedom === 0) continue;
    const { logs, inverses } = tableFor(lagS);
    const weight = 1 / (1 / degreesOfFreedom + 1 / MOST_DEGREES_OF_FREEDOM) / 2;
    for (let k = 0; k < scores.length; k++) scores[k] -= weight * (logs[k] + semivarianceM2 * inverses[k]);
  }
  let best = -Infinity;
  for (let k = 0; k < scores.length; k++) if (scores[k] > best) best = scores[k];
  let total = 0;
  let white = 0;
  let multipath = 0;
  let rate = 0;
  for (let k = 0; k < scores.length; k++) {
    if (scores[k] - best < NEGLIGIBLE_LOG_RATIO) continue;
    const probability = Math.exp(scores[k] - best);
    total += probability;
    white += probability * WHITE_M2[k];
    multipath += probability * MULTIPATH_M2[k];
    rate += probability * MULTIPATH_M2[k] * RATES[k];
  }
  return {
    whiteM: Math.sqrt(white / total),
    multipathM: Math.sqrt(multipath / total),
    correlationTimeS: multipath / rate,
  };
}
