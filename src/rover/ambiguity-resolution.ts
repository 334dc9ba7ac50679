import type { FloatAmbiguity } from '../estimation/ambiguity-filter';
import { fixable, searchIntegers, subsetsByPrecision, type IntegerFix } from '../estimation/integer-fix';
import { spareSatellites } from '../estimation/redundancy';
import type { LocalFrame } from '../gnss/geodesy';
import type { GpsTime } from '../gnss/time';
import { fixedSolution, type FixedSolution } from './fixed-solution';
import type { FloatSolution } from './float-solution';
import { halfCycleRivals } from './half-cycle-rivals';
import { failedCheck, LEAST_SUCCESS_RATE_TO_SEARCH, type Check } from './validation';

/** A fixed solution that passed every check, or the check that the largest searched set failed. */
export type Resolution =
  | { readonly failed?: undefined; readonly fixed: FixedSolution }
  | { readonly failed: Check; readonly fixed?: FixedSolution };

const MOST_SEARCHES = 4;
/** Validated integers keep their standing through a lapse of this long. */
const STANDING_S = 65;
/** What looks like a slip may be a blunder, or one of several slips. With less to spare, the next epoch has to tell. */
const SPARE_AT_A_SLIP = 4;
/**
 * Multipath that spoiled one search lasts about this long, and a good fit of few ambiguities in the meantime may be
 * chance. A misfit beyond the largest factor is a fault of its own, and no measure of the noise.
 */
const MISFIT = { memoryS: 120, largestFactor: 2, fewAmbiguities: 10 };

/** How many phases of satellites that did not slip there are, beyond those that a position and the clocks take. */
function sparePhases({ ambiguities, slips }: FloatSolution): number {
  const held = ambiguities.filter(({ satellite }) => !slips.some((slip) => slip.satellite === satellite));
  return held.length - new Set(held.map(({ carrier }) => carrier)).size - 3;
}

/**
 * Step (ii) of Odijk, Teunissen and Zhang, section 3.3. The integers are searched for anew at each epoch. Those that
 * were validated before are remembered only to choose a subset, and to ask less of a search that finds them again.
 */
export class AmbiguityResolver {
  private validated?: { readonly time: GpsTime; readonly fix: IntegerFix; readonly shaken: boolean };
  /** The variance factor of the largest set, at the worst of its recent failures. */
  private misfit = { time: -Infinity, factor: 0 };

  resolve(time: GpsTime, float: FloatSolution, frame: LocalFrame): Resolution {
    if (this.validated && time - this.validated.time > STANDING_S) this.validated = undefined;
    // After a slip that no flag announced, the phases that seem to have held must earn their place again.
    if (this.validated && float.slips.length > 0) this.validated = { ...this.validated, shaken: true };
    if (!float.checked) return { failed: 'redundancy' };
    if (float.slips.length > 0 && sparePhases(float) < SPARE_AT_A_SLIP) return { failed: 'slip' };
    const recent = this.misfit.factor * Math.exp((this.misfit.time - time) / MISFIT.memoryS);
    const failures: { failed: Check; fixed: FixedSolution }[] = [];
    for (const subset of this.subsets(float.ambiguities, failures)) {
      const fix = searchIntegers(float.filter, subset, LEAST_SUCCESS_RATE_TO_SEARCH);
      const fixed = fix && fixedSolution(float, fix, frame);
      if (!fixed) continue;
      const again = !this.validated?.shaken && this.isValidated(fix);
      const remembered = fix.constraints.length <= MISFIT.fewAmbiguities ? recent : 0;
      const varianceFactor = again ? 0 : Math.max(remembered, ...failures.map((each) => each.fixed.fix.varianceFactor));
      const standing = { again, failedSearches: failures.length, varianceFactor };
      let failed = failedCheck(fixed, standing);
      // Each rival costs a search, so they are sought only for a new fix that has passed all else.
      if (!failed && !again) failed = failedCheck(fixed, { ...standing, rivals: halfCycleRivals(float, fixed) });
      if (!failed) {
        this.validated = { time, fix, shaken: false };
        return { fixed };
      }
      const factor = Math.min(fix.varianceFactor, MISFIT.largestFactor);
      if (failures.length === 0 && factor > recent) this.misfit = { time, factor };
      failures.push({ failed, fixed });
    }
    return failures[0] ?? { failed: spareSatellites(fixable(float.ambiguities)) < 1 ? 'redundancy' : 'success-rate' };
  }

  /** By precision, while a smaller set could still pass. Then what is left of the last fix. */
  private *subsets(
    ambiguities: readonly FloatAmbiguity[],
    failures: readonly { readonly failed: Check }[],
  ): Generator<FloatAmbiguity[]> {
    for (const subset of subsetsByPrecision(ambiguities)) {
      if (spareSatellites(subset) < 1 || failures.length === MOST_SEARCHES) break;
      if (failures.at(-1)?.failed === 'precision') break;
      yield subset;
    }
    const continuing = fixable(ambiguities.filter(({ id }) => this.validatedCycles(id) !== undefined));
    if (spareSatellites(continuing) >= 1) yield continuing;
  }

  /** Whether every one of these integers is as it was in the last fix. */
  private isValidated({ ambiguities, integers }: IntegerFix): boolean {
    const offsets: number[] = [];
    return ambiguities.every(({ id, carrier }, k) => {
      const offset = integers[k] - (this.validatedCycles(id) ?? NaN);
      return (offsets[carrier.index] ??= offset) === offset;
    });
  }

  private validatedCycles(id: number): number | undefined {
    if (!this.validated) return undefined;
    const { ambiguities, integers } = this.validated.fix;
    for (let k = 0; k < ambiguities.length; k++) if (ambiguities[k].id === id) return integers[k];
    return undefined;
  }
}
