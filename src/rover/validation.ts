import { doubtOf } from '../estimation/integer-fix';
import { spareSatellites } from '../estimation/redundancy';
import type { FixedSolution } from './fixed-solution';

/** The links of the validation chain. A fix that fails any one is withheld. */
export type Check = 'redundancy' | 'slip' | 'success-rate' | 'residuals' | 'discrimination' | 'precision';

/** What a fix is judged in the light of. */
export interface Standing {
  /** These same integers have passed before, so less is asked of them. */
  readonly again: boolean;
  /** The larger sets that were searched and failed at this epoch. Each was another chance to be wrong. */
  readonly failedSearches: number;
  /**
   * The worst variance factor among those, and among recent epochs' failures. Their misfit may be the noise of the
   * satellites that are left, too.
   */
  readonly varianceFactor: number;
  /** From `halfCycleRivals`. */
  readonly rivals?: readonly number[];
}

const LEAST_SUCCESS_RATE = { fresh: 0.5, again: 0.3 };
export const LEAST_SUCCESS_RATE_TO_SEARCH = LEAST_SUCCESS_RATE.again;
const MOST_DOUBT = { fresh: 0.0015, again: 0.05 };
const DOUBT_PER_FAILED_SEARCH = 2.5;
const LEAST_RATIO = { fresh: 1.5, again: 1.1 };
/** With many ambiguities no wrong set comes near, and a poor fit only means noisy phases. */
const mostMisfitPerAmbiguity = (count: number): number => 2.5 + count / 4;
/** Four of these stay within what a surveyor would call a wrong fix: 10 cm across, or 20 cm up. */
const LARGEST_SD_M = { horizontal: 0.026, vertical: 0.05 };
/** Beyond this, the residuals were computed too far from the solution to be linear to a millimetre. */
const LARGEST_OFFSET_M = 200;

/** The first check that a fix fails. Each is written so that a value that is not a number fails it. */
export function failedCheck({ fix, estimate, sdM }: FixedSolution, standing: Standing): Check | undefined {
  const limit = standing.again ? 'again' : 'fresh';
  const count = fix.constraints.length;
  if (!(spareSatellites(fix.ambiguities) >= 1)) return 'redundancy';
  if (!(fix.successRate >= LEAST_SUCCESS_RATE[limit])) return 'success-rate';

  const fits = fix.squaredDistances[0] <= mostMisfitPerAmbiguity(count) * count;
  if (!(fits && Math.hypot(...estimate.values) <= LARGEST_OFFSET_M)) return 'residuals';

  const chances = standing.again ? 1 : DOUBT_PER_FAILED_SEARCH ** standing.failedSearches;
  const doubt = chances * doubtOf(fix, standing.varianceFactor, standing.rivals);
  if (!(doubt <= MOST_DOUBT[limit] && fix.ratio >= LEAST_RATIO[limit])) return 'discrimination';

  const precise = Math.hypot(sdM.east, sdM.north) <= LARGEST_SD_M.horizontal && sdM.up <= LARGEST_SD_M.vertical;
  return precise ? undefined : 'precision';
}
