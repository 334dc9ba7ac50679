import { DecorrelatedAmbiguities } from '../estimation/lambda';
import type { FixedSolution } from './fixed-solution';
import type { FloatSolution } from './float-solution';

/** With more ambiguities than this, no one phase can lead the search astray. */
const MOST_AMBIGUITIES = 20;
/** A rival that lies nearer than this leaves the fix good enough, whichever is right. */
const ELSEWHERE_M = 0.08;

/**
 * A phase that is half a cycle off from the start shows no slip, and may let wrong integers fit well. This searches
 * again with each phase in turn taken to be so, and gives the squared distances of the results that lie elsewhere.
 */
export function halfCycleRivals({ filter, offset }: FloatSolution, { fix, estimate }: FixedSolution): number[] {
  const { ambiguities, constraints } = fix;
  if (constraints.length > MOST_AMBIGUITIES) return [];
  const { values, covariance } = filter.estimate(constraints.map(({ of }) => of));
  return ambiguities.flatMap(({ state }) => {
    const halves = constraints.map(({ of }) => (of.states.includes(state) ? 0.5 : 0));
    const shifted = values.map((value, k) => value + halves[k]);
    const rival = DecorrelatedAmbiguities.of({ values: shifted, covariance })?.search(1);
    if (!rival) return [];
    const held = constraints.map((each, k) => ({ ...each, value: rival.best[k] - halves[k] }));
    const apartM = filter.estimateGiven(offset, held)?.values.map((value, axis) => value - estimate.values[axis]);
    return apartM && Math.hypot(...apartM) <= ELSEWHERE_M ? [] : rival.squaredDistances;
  });
}
