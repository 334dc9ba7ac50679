import { formatGpsTime, gpsTime, SECONDS_PER_DAY } from '../gnss/time';
import { extent, type Range } from './series';

export interface Axis {
  readonly range: Range;
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
}

const MOST_STEPS = 5;
const TIME_STEPS_S = [1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];

function multiples([least, most]: Range, step: number): number[] {
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, k) => (first + k) * step);
}

/** With ticks at 1, 2 or 5 times a power of ten. */
export function numberAxis(range: Range): Axis {
  const leastStep = (range[1] - range[0]) / (MOST_STEPS + 1);
  const power = 10 ** Math.floor(Math.log10(leastStep));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= leastStep) ?? 10);
  const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  return { range, ticks: multiples(range, step).map((value) => ({ value, label: value.toFixed(decimals) })) };
}

/** Holds all the values with a little room, and spans at least `leastSpan`. */
export function axisAround(values: readonly number[], leastSpan: number): Axis {
  const [least, most] = values.length > 0 ? extent(values) : [0, 0];
  const [middle, reach] = [(least + most) / 2, 0.54 * Math.max(most - least, leastSpan)];
  return numberAxis([middle - reach, middle + reach]);
}

export function timeAxis(from: number, to: number): Axis {
  const range: Range = [from, Math.max(to, from + 1)];
  const leastStepS = (range[1] - from) / MOST_STEPS;
  const stepS =
    TIME_STEPS_S.find((each) => each >= leastStepS) ?? SECONDS_PER_DAY * Math.ceil(leastStepS / SECONDS_PER_DAY);
  const [first, last] = stepS >= SECONDS_PER_DAY ? [0, 10] : [11, stepS < 60 ? 19 : 16];
  const labelOf = (value: number): string => formatGpsTime(gpsTime(value)).slice(first, last);
  return { range, ticks: multiples(range, stepS).map((value) => ({ value, label: labelOf(value) })) };
}
