// Combinations in the form that `kernels/rows.ts` reads.
import type { Combination, Observation } from './combination';
import { indexOf, kernels, workspace, type Address } from './workspace';

const DOUBLES = { row: 4, term: 2 };
const NO_GROUP = -1;

/** Writes plain combinations, and then observations set against the states' values. */
export function packRows(
  combinations: readonly Combination[],
  observations: readonly Observation[],
  values: readonly number[],
): Address {
  const count = combinations.length + observations.length;
  let termCount = 0;
  for (let k = 0; k < combinations.length; k++) termCount += combinations[k].states.length;
  for (let k = 0; k < observations.length; k++) termCount += observations[k].of.states.length;
  const rows = kernels.take(DOUBLES.row * count + DOUBLES.term * termCount);
  const { doubles, integers } = workspace;
  const pivots: number[] = [];
  let term = indexOf(rows) + DOUBLES.row * count;
  for (let k = 0, row = indexOf(rows); k < count; k++, row += DOUBLES.row) {
    const observation = k < combinations.length ? undefined : observations[k - combinations.length];
    const { states, coefficients } = observation ? observation.of : combinations[k];
    let predicted = 0;
    integers[2 * row + 4] = 8 * term;
    for (let each = 0; each < states.length; each++, term += DOUBLES.term) {
      const { slot } = states[each];
      doubles[term] = coefficients[each];
      integers[2 * term + 2] = slot;
      predicted += coefficients[each] * values[slot];
    }
    integers[2 * row + 5] = 8 * term;
    if (!observation) continue;
    const { value, variance, group } = observation;
    doubles[row] = value - predicted;
    doubles[row + 1] = variance;
    integers[2 * row + 6] = group === undefined ? NO_GROUP : (pivots[group] ??= k);
  }
  return rows;
}
