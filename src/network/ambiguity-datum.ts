import { median, mostCommon } from '../estimation/statistics';
import type { Carrier } from '../gnss/carriers';
import type { SatelliteId } from '../gnss/signals';
import type { Baseline } from './baseline';
import { signalOn, type Station, type StationEpoch, type StationSignal } from './station';
import { spanFrom, type Link } from './topology';

/** A station's integer ambiguity on one arc, in the network's datum. */
interface Tie {
  readonly arc: number;
  readonly cycles: number;
}

interface SatelliteDatum {
  ties: Map<Station, Tie>;
  discontinuity: number;
}

/** One satellite's phases on one carrier with their ambiguities taken out, at the stations where those are known. */
export interface LevelledSatellite {
  readonly discontinuity: number;
  readonly phasesM: Map<Station, number>;
}

export interface LevelledCarrier {
  readonly carrier: Carrier;
  readonly root: Station;
  readonly links: readonly Link[];
  readonly satellites: ReadonlyMap<SatelliteId, LevelledSatellite>;
}

type Signals = Map<Station, Map<SatelliteId, StationSignal>>;

/**
 * Gives every station's phase on one carrier the same ambiguity per satellite: the one that the paper's phase bias
 * absorbs (eq. 4). It starts as one station's. Fixed baselines hand it on, so that it outlasts that station's arc.
 */
export class AmbiguityDatum {
  private readonly satellites = new Map<SatelliteId, SatelliteDatum>();
  private root?: Station;

  constructor(private readonly carrier: Carrier) {}

  /** A later band is levelled only where `firstBand` is, so that a satellite's bands belong together. */
  level(
    epochs: readonly StationEpoch[],
    baselines: readonly Baseline[],
    firstBand?: LevelledCarrier,
  ): LevelledCarrier | undefined {
    const { carrier } = this;
    const signals = this.signalsOf(epochs, firstBand);
    if (signals.size === 0) return undefined;
    const root = (this.root = this.chooseRoot(signals));
    const fixed = baselines.filter(
      (baseline) => signals.has(baseline.from) && signals.has(baseline.to) && baseline.integersOn(carrier).size > 1,
    );
    const links = spanFrom(root, fixed);
    const joined = [root, ...links.map(({ station }) => station)];
    const offsets = this.baselineOffsets(signals, links, fixed);
    const satellites = new Map<SatelliteId, LevelledSatellite>();
    for (const satellite of new Set(joined.flatMap((station) => [...(signals.get(station)?.keys() ?? [])]))) {
      const phasesM = this.levelSatellite(satellite, signals, joined, offsets);
      if (phasesM) satellites.set(satellite, { discontinuity: this.datumOf(satellite).discontinuity, phasesM });
    }
    return { carrier, root, links, satellites };
  }

  private datumOf(satellite: SatelliteId): SatelliteDatum {
    const datum = this.satellites.get(satellite) ?? { ties: new Map<Station, Tie>(), discontinuity: 0 };
    this.satellites.set(satellite, datum);
    return datum;
  }

  private signalsOf(epochs: readonly StationEpoch[], firstBand?: LevelledCarrier): Signals {
    const signals: Signals = new Map();
    for (const { station, satellites } of epochs) {
      const own = new Map<SatelliteId, StationSignal>();
      for (const [satellite, observed] of satellites) {
        const signal = signalOn(observed, this.carrier);
        if (signal && (!firstBand || firstBand.satellites.get(satellite)?.phasesM.has(station)))
          own.set(satellite, signal);
      }
      if (own.size > 0) signals.set(station, own);
    }
    return signals;
  }

  /** The integer that a station still has from earlier epochs. */
  private tiedCycles(signals: Signals, station: Station, satellite: SatelliteId): number | undefined {
    const tie = this.satellites.get(satellite)?.ties.get(station);
    return tie && tie.arc === signals.get(station)?.get(satellite)?.arc ? tie.cycles : undefined;
  }

  /** The station that keeps the most of the datum alive; the same as before where that is nearly as good. */
  private chooseRoot(signals: Signals): Station {
    const score = (station: Station): number =>
      [...(signals.get(station)?.keys() ?? [])].filter((each) => this.tiedCycles(signals, station, each) !== undefined)
        .length * (station === this.root ? 2 : 1);
    return [...signals.keys()].reduce((best, station) => (score(station) > score(best) ? station : best));
  }

  /**
   * A baseline's integers lack one constant. Where both ends have ties, those give it. A station that joins without
   * any takes the constant as zero, and the baselines that close loops then have to agree with that.
   */
  private baselineOffsets(signals: Signals, links: readonly Link[], fixed: readonly Baseline[]): Map<Baseline, number> {
    const offsets = new Map<Baseline, number>();
    const implied = new Map<Station, Map<SatelliteId, number>>();
    const cyclesAt = (station: Station, satellite: SatelliteId): number =>
      this.tiedCycles(signals, station, satellite) ?? implied.get(station)?.get(satellite) ?? NaN;
    const vote = (baseline: Baseline): number | undefined =>
      mostCommon(
        [...baseline.integersOn(this.carrier)]
          .map(([satellite, cycles]) => cyclesAt(baseline.to, satellite) - cyclesAt(baseline.from, satellite) - cycles)
          .filter(Number.isFinite),
      );
    for (const { parent, station, baseline, sign } of links) {
      const offset = vote(baseline);
      if (offset === undefined) for (const { ties } of this.satellites.values()) ties.delete(station);
      offsets.set(baseline, offset ?? 0);
      const own = new Map<SatelliteId, number>();
      for (const [satellite, cycles] of baseline.integersOn(this.carrier)) {
        own.set(satellite, cyclesAt(parent, satellite) + sign * (cycles + (offset ?? 0)));
      }
      implied.set(station, own);
    }
    for (const baseline of fixed) {
      const offset = offsets.get(baseline) ?? vote(baseline);
      if (offset !== undefined) offsets.set(baseline, offset);
    }
    return offsets;
  }

  private levelSatellite(
    satellite: SatelliteId,
    signals: Signals,
    joined: readonly Station[],
    offsets: ReadonlyMap<Baseline, number>,
  ): Map<Station, number> | undefined {
    const datum = this.datumOf(satellite);
    const sees = (station: Station): boolean => signals.get(station)?.has(satellite) === true;
    const held = (station: Station): number | undefined => this.tiedCycles(signals, station, satellite);
    const anchor = joined.find((station) => held(station) !== undefined) ?? joined.find(sees);
    const anchorCycles = anchor && (held(anchor) ?? this.seedCycles(signals, anchor, satellite));
    if (!anchor || anchorCycles === undefined) return undefined;

    const usable = [...offsets.keys()].filter(
      (baseline) => sees(baseline.from) && sees(baseline.to) && baseline.integersOn(this.carrier).has(satellite),
    );
    const across = (baseline: Baseline): number =>
      (baseline.integersOn(this.carrier).get(satellite) ?? NaN) + (offsets.get(baseline) ?? NaN);
    let cycles = new Map([[anchor, anchorCycles]]);
    for (const { parent, station, baseline, sign } of spanFrom(anchor, usable)) {
      cycles.set(station, (cycles.get(parent) ?? NaN) + sign * across(baseline));
    }
    const misclosure = (baseline: Baseline): number =>
      (cycles.get(baseline.to) ?? NaN) - (cycles.get(baseline.from) ?? NaN) - across(baseline);
    if (usable.some((baseline) => Math.abs(misclosure(baseline)) > 0)) {
      for (const baseline of usable) baseline.forget(satellite);
      cycles = new Map([[anchor, anchorCycles]]);
    }

    const revised = [...cycles].some(([station, value]) => (held(station) ?? value) !== value);
    if (revised || held(anchor) === undefined) {
      datum.discontinuity++;
      datum.ties.clear();
    }
    const phasesM = new Map<Station, number>();
    for (const [station, own] of signals) {
      const [signal, value] = [own.get(satellite), cycles.get(station)];
      if (signal && value !== undefined) {
        datum.ties.set(station, { arc: signal.arc, cycles: value });
        phasesM.set(station, signal.phaseM - value * this.carrier.wavelengthM);
      } else if (signal) datum.ties.delete(station);
    }
    return phasesM;
  }

  /** Any integer would do. The one that brings the phase near the code keeps the bias small. */
  private seedCycles(signals: Signals, station: Station, satellite: SatelliteId): number | undefined {
    const { wavelengthM } = this.carrier;
    const aheadOfCode = (signal?: StationSignal): number =>
      ((signal?.phaseM ?? NaN) - (signal?.codeM ?? NaN)) / wavelengthM;
    const own = signals.get(station) ?? new Map<SatelliteId, StationSignal>();
    const others = [...own]
      .map(([other, signal]) => aheadOfCode(signal) - (this.tiedCycles(signals, station, other) ?? NaN))
      .filter(Number.isFinite);
    const cycles = Math.round(aheadOfCode(own.get(satellite)) - (others.length > 0 ? median(others) : 0));
    return Number.isFinite(cycles) ? cycles : undefined;
  }
}
