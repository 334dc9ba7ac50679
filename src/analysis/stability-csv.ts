import { criticalValueF } from '../estimation/statistics';
import { RAD_PER_DEG } from '../gnss/geodesy';
import { formatGpsTime } from '../gnss/time';
import { endOf, startOf } from './arcs';
import { movingAverageM, type ArcStability } from './bias-stability';
import { extent, rootMeanSquare } from './series';

function rangeOf(values: readonly number[]): number {
  const [least, most] = extent(values);
  return most - least;
}

/** Programs read these by name. New ones go at the end. None holds a user's text, so none needs quoting. */
const COLUMNS: Record<string, (result: ArcStability) => string | number | undefined> = {
  satellite: ({ arc }) => arc.satellite,
  band: ({ arc }) => arc.carrier.band,
  start_gps: ({ arc }) => formatGpsTime(startOf(arc)),
  end_gps: ({ arc }) => formatGpsTime(endOf(arc)),
  epochs: ({ arc }) => arc.samples.length,
  max_elevation_deg: ({ arc }) => (extent(arc.samples.map((each) => each.elevationRad))[1] / RAD_PER_DEG).toFixed(1),
  blunders: ({ blunders }) => blunders,
  tested_epochs: ({ test }) => test && test.redundancy + 1,
  test_interval_s: ({ test }) => test?.spacingS,
  mean_m: ({ test }) => test?.meanM.toFixed(3),
  scatter_m: ({ test, biases }) => test && rootMeanSquare(biases.map(({ biasM }) => biasM - test.meanM)).toFixed(3),
  moving_average_range_m: ({ test, biases }) => test && rangeOf(movingAverageM(biases)).toFixed(3),
  statistic: ({ test }) => test?.statistic.toFixed(3),
  critical_05: ({ test }) => test && criticalValueF(test.redundancy, 0.05).toFixed(3),
  critical_01: ({ test }) => test && criticalValueF(test.redundancy, 0.01).toFixed(3),
  p_value: ({ test }) => test?.probability.toFixed(4),
  verdict: ({ verdict }) => verdict,
};

/** A row for each arc and band. */
export function stabilityCsv(results: readonly ArcStability[]): string {
  const rows = results.map((result) => Object.values(COLUMNS).map((column) => column(result)));
  return [Object.keys(COLUMNS), ...rows].map((cells) => `${cells.join()}\n`).join('');
}
