// Summaries of series that are too long to spread into arguments.
import { mean } from '../estimation/statistics';

export type Range = readonly [least: number, most: number];

export const extent = (values: readonly number[]): Range => [
  values.reduce((least, value) => Math.min(least, value), Infinity),
  values.reduce((most, value) => Math.max(most, value), -Infinity),
];

export const rootMeanSquare = (values: readonly number[]): number => Math.sqrt(mean(values.map((value) => value ** 2)));

/** The least value that this share of all do not exceed. */
export const quantile = (values: readonly number[], share: number): number =>
  Float64Array.from(values).sort()[Math.max(0, Math.ceil(share * values.length) - 1)];

/** At most `count` of the items, evenly spread, with the first and the last. */
export function thinned<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, k) => items[Math.round((k * (items.length - 1)) / (count - 1))]);
}
