import { median, RunningMean } from '../estimation/statistics';
import type { GpsTime } from '../gnss/time';
import type { Arc } from './arcs';

/** A bias less the weighted mean of the other satellites' at that epoch, each of those taken from its own arc's mean. */
export interface DifferencedBias {
  readonly time: GpsTime;
  readonly elevationRad: number;
  readonly biasM: number;
  /** Up to a factor that is still to be learned. */
  readonly variance: number;
}

export interface DifferencedArc {
  readonly biases: readonly DifferencedBias[];
  /** How many estimates were left out as code blunders. */
  readonly blunders: number;
}

interface Entry extends Omit<DifferencedBias, 'variance'> {
  readonly weight: number;
  readonly arc: { readonly inDatum: boolean; constantM?: number };
  differenced?: DifferencedBias;
  blunder?: boolean;
}

const PASSES = 40;
/** A blunder is judged against the median of this many neighbours on each side, which follows a drift or a step. */
const BLUNDER = { neighbours: 5, sds: 6 };
/** The median size of a normal variable, in standard deviations. */
const MEDIAN_SDS = 0.6745;

function offsetOf(epoch: readonly Entry[]): RunningMean {
  const offset = new RunningMean();
  for (const { arc, biasM, weight } of epoch)
    if (arc.inDatum && arc.constantM !== undefined) offset.add(biasM - arc.constantM, weight);
  return offset;
}

/** Fits a constant to each arc and an offset to each epoch by alternating least squares, and differences with them. */
function difference(epochs: readonly (readonly Entry[])[]): void {
  for (let pass = 0; pass < PASSES; pass++) {
    const constants = new Map<Entry['arc'], RunningMean>();
    for (const epoch of epochs) {
      const offsetM = offsetOf(epoch).value ?? median(epoch.map(({ biasM }) => biasM));
      for (const { arc, biasM, weight } of epoch) {
        const constant = constants.get(arc) ?? new RunningMean();
        constants.set(arc, constant);
        constant.add(biasM - offsetM, weight);
        // The first pass has only the epochs so far to go by.
        if (pass === 0) arc.constantM = constant.value;
      }
    }
    for (const [arc, { value }] of constants) arc.constantM = value;
  }
  for (const epoch of epochs) {
    for (const entry of epoch) {
      const { time, elevationRad, biasM, weight } = entry;
      const { value: othersM, weight: othersWeight } = offsetOf(epoch.filter((other) => other !== entry));
      const variance = 1 / weight + 1 / othersWeight;
      entry.differenced = othersM === undefined ? undefined : { time, elevationRad, biasM: biasM - othersM, variance };
    }
  }
}

function markBlunders(series: readonly (readonly Entry[])[]): void {
  const departures = series.flatMap((entries) =>
    entries.flatMap((entry, k) => {
      if (!entry.differenced) return [];
      const near = entries.slice(Math.max(0, k - BLUNDER.neighbours), k + BLUNDER.neighbours + 1);
      const usualM = median(near.flatMap((other) => (other === entry ? [] : (other.differenced?.biasM ?? []))));
      const size = Math.abs(entry.differenced.biasM - usualM) / Math.sqrt(entry.differenced.variance);
      return Number.isFinite(size) ? { entry, size } : [];
    }),
  );
  const limit = (BLUNDER.sds * median(departures.map(({ size }) => size))) / MEDIAN_SDS;
  for (const { entry, size } of departures) entry.blunder = size > limit;
}

/** Takes the receivers' clocks out of arcs that share a datum, with no pivot satellite whose noise would be in all. */
export function betweenSatellites(arcs: readonly Arc[], outOfDatum: readonly Arc[]): DifferencedArc[] {
  const series = arcs.map((own): Entry[] => {
    const arc = { inDatum: !outOfDatum.includes(own) };
    return own.samples.flatMap(({ time, elevationRad, estimate }) =>
      estimate ? { time, elevationRad, ...estimate, arc } : [],
    );
  });
  const epochs = [...Map.groupBy(series.flat(), ({ time }) => time).values()].sort(([a], [b]) => a.time - b.time);
  difference(epochs);
  markBlunders(series);
  difference(epochs.map((epoch) => epoch.filter(({ blunder }) => !blunder)));
  return series.map((entries) => ({
    biases: entries.flatMap(({ blunder, differenced }) => (!blunder && differenced) || []),
    blunders: entries.filter(({ blunder }) => blunder).length,
  }));
}
