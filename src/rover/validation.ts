import type { FloatAmbiguity } from '../estimation/ambiguity-filter';
import { satellitesOf } from '../estimation/integer-fix';
import { systemOf } from '../gnss/signals';
import type { FixedSolution } from './fixed-solution';
import type { FloatSolution } from './float-solution';

/** The links of the validation chain. A fix that fails any one is withheld. */
export type Check = 'redundancy' | 'success-rate' | 'discrimination' | 'residuals' | 'precision';

export const LEAST_SUCCESS_RATE = 0.3;
const MOST_DOUBT = { fresh: 0.002, again: 0.1 };
const LEAST_RATIO = { fresh: 1.5, again: 1.1 };
const MOST_MISFIT_PER_AMBIGUITY = 3;
/** Three of these stay within what a surveyor would call a wrong fix: 10 cm across, or 20 cm up. */
const LARGEST_SD_M = { horizontal: 0.03, vertical: 0.06 };
/** The residuals were computed for a point too far from the solution to be linear to a millimetre. */
const LARGEST_OFFSET_M = 200;

/** How many satellites there are beyond those that a position takes, and each system's clock. */
export function spareSatellites(ambiguities: Iterable<FloatAmbiguity>): number {
  const satellites = [...satellitesOf(ambiguities)];
  return satellites.length - new Set(satellites.map(systemOf)).size - 3;
}

/** The first check that a fix fails. `again` says that these same integers have passed before. */
export function failedCheck(
  { fix, estimate, sdM }: FixedSolution,
  float: FloatSolution,
  again: boolean,
): Check | undefined {
  const standing = again ? 'again' : 'fresh';
  const count = fix.differences.length;
  if (!again && (count < LEAST_COUNT || fix.successRate < FRESH_SR)) return 'success-rate';
  if (!(fix.squaredDistance <= (MOST_MISFIT_PER_AMBIGUITY + count / 4) * count)) return 'residuals';
  if (!(Math.hypot(...estimate.values) <= LARGEST_OFFSET_M)) return 'residuals';
  if (!(fix.doubt <= MOST_DOUBT[standing] && fix.ratio >= LEAST_RATIO[standing])) return 'discrimination';
  if (!(Math.hypot(sdM.east, sdM.north) <= LARGEST_SD_M.horizontal && sdM.up <= LARGEST_SD_M.vertical))
    return 'precision';
  return undefined;
}
const LEAST_COUNT = 4;
const FRESH_SR = 0.5;
