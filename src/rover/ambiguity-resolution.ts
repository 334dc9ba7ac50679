import type { FloatAmbiguity } from '../estimation/ambiguity-filter';
import { fixable, satellitesOf, searchIntegers, subsetsByPrecision, type IntegerFix } from '../estimation/integer-fix';
import type { Carrier } from '../gnss/carriers';
import type { LocalFrame } from '../gnss/geodesy';
import type { GpsTime } from '../gnss/time';
import { fixedSolution, type FixedSolution } from './fixed-solution';
import type { FloatSolution } from './float-solution';
import { failedCheck, LEAST_SUCCESS_RATE, spareSatellites, type Check } from './validation';

export type Resolution =
  | { readonly fixed: FixedSolution; readonly ratio: number }
  | { readonly fixed?: undefined; readonly failed: Check; readonly ratio?: number };

/** How many subsets may be searched at one epoch. Each is another chance for wrong integers to look right. */
const MOST_SEARCHES = 4;
/** Validated integers keep their standing through a lapse of this long. */
const STANDING_S = 65;

/**
 * Step (ii) of Odijk, Teunissen and Zhang, section 3.3. The integers are searched for anew at each epoch. Those that
 * were validated before are remembered only to choose a subset, and to ask less of a search that finds them again.
 */
export class AmbiguityResolver {
  private validated?: { readonly time: GpsTime; readonly cycles: ReadonlyMap<number, number> };

  resolve(time: GpsTime, float: FloatSolution, frame: LocalFrame): Resolution {
    if (this.validated && time - this.validated.time > STANDING_S) this.validated = undefined;
    let first: { failed: Check; ratio?: number } | undefined;
    const attempt = (subset: readonly FloatAmbiguity[]): FixedSolution | Check => {
      const fix = searchIntegers(float.filter, subset, LEAST_SUCCESS_RATE);
      const fixed = fix && fixedSolution(float, fix, frame);
      const failed = fixed ? failedCheck(fixed, float, this.isValidated(fixed.fix)) : 'success-rate';
      if (fixed && failed) first ??= { failed, ratio: fixed.fix.ratio };
      return failed ?? fixed ?? 'success-rate';
    };

    let searches = 0;
    for (const subset of subsetsByPrecision(float.ambiguities)) {
      if (spareSatellites(subset) < 1 || searches === MOST_SEARCHES) break;
      const outcome = attempt(subset);
      if (typeof outcome === 'object') return this.accept(time, outcome);
      if (outcome === 'precision') break;
      if (outcome !== 'success-rate') searches++;
    }
    const continuing = fixable(float.ambiguities.filter(({ id }) => this.validated?.cycles.has(id)));
    const outcome = spareSatellites(continuing) >= 1 ? attempt(continuing) : undefined;
    if (typeof outcome === 'object') return this.accept(time, outcome);
    return first ?? { failed: spareSatellites(fixable(float.ambiguities)) < 1 ? 'redundancy' : 'success-rate' };
  }

  private accept(time: GpsTime, fixed: FixedSolution): Resolution {
    this.validated = { time, cycles: new Map(Array.from(fixed.fix.integers, ([{ id }, cycles]) => [id, cycles])) };
    return { fixed, ratio: fixed.fix.ratio };
  }

  /** Whether these are the integers that were last validated, apart from a few that are new. */
  private isValidated({ integers }: IntegerFix): boolean {
    const offsets = new Map<Carrier, number>();
    const same: FloatAmbiguity[] = [];
    for (const [ambiguity, cycles] of integers) {
      const before = this.validated?.cycles.get(ambiguity.id);
      if (before === undefined) continue;
      if ((offsets.get(ambiguity.carrier) ?? cycles - before) !== cycles - before) return false;
      offsets.set(ambiguity.carrier, cycles - before);
      same.push(ambiguity);
    }
    return same.length === integers.size && satellitesOf(same).size > 0;
  }
}
