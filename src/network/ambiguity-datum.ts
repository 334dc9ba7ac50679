import { median, mostCommon } from '../estimation/statistics';
import type { Carrier } from '../gnss/carriers';
import type { SatelliteId } from '../gnss/signals';
import type { Baseline } from './baseline';
import { SatelliteDatum, type StationTie } from './satellite-datum';
import { signalOn, type Station, type StationEpoch } from './station';
import { spanFrom, type Link } from './topology';

/** One carrier's phases with their ambiguities taken out, at the stations where those are known. Lasts for one epoch. */
export interface LevelledCarrier {
  readonly carrier: Carrier;
  readonly links: readonly Link[];
  readonly satellites: ReadonlyMap<SatelliteId, SatelliteDatum>;
}

/** A fixed baseline, with the constant that its integers lack. */
interface Edge {
  readonly baseline: Baseline;
  readonly integers: ReadonlyMap<SatelliteId, number>;
  readonly offset: number;
}

/** One satellite's ambiguity at `to` less that at `from`. */
interface Step {
  readonly baseline: Baseline;
  readonly from: StationTie;
  readonly to: StationTie;
  readonly cycles: number;
}

const isKnown = (cycles: number): boolean => !Number.isNaN(cycles);
const heldOrImplied = ({ heldCycles, cycles }: StationTie): number => (isKnown(heldCycles) ? heldCycles : cycles);

/**
 * Gives every station's phase on one carrier the same ambiguity per satellite: the one that the paper's phase bias
 * absorbs (eq. 4). It starts as one station's. Fixed baselines hand it on, so that it outlasts that station's arc.
 */
export class AmbiguityDatum {
  private readonly satellites = new Map<SatelliteId, SatelliteDatum>();
  /** At this epoch. */
  private seen: SatelliteDatum[] = [];
  private root?: Station;

  constructor(private readonly carrier: Carrier) {}

  /** A later band is levelled only where `firstBand` is, so that a satellite's bands belong together. */
  level(
    epochs: readonly StationEpoch[],
    baselines: readonly Baseline[],
    firstBand?: LevelledCarrier,
  ): LevelledCarrier | undefined {
    const { carrier } = this;
    const stations = this.takeSignals(epochs, firstBand);
    if (stations.length === 0) return undefined;
    const root = (this.root = this.chooseRoot(stations));
    const fixed = baselines.filter(
      (each) => each.integersOn(carrier).size > 1 && stations.includes(each.from) && stations.includes(each.to),
    );
    const links = spanFrom(root, fixed);
    const joined = [root];
    for (const { station } of links) joined.push(station);
    const edges = this.edgesOf(links, fixed);
    const satellites = new Map<SatelliteId, SatelliteDatum>();
    for (const datum of this.seen)
      if (this.levelSatellite(datum, joined, edges)) satellites.set(datum.satellite, datum);
    return { carrier, links, satellites };
  }

  /** Puts this epoch's signals into the ties, and returns the stations that have any. */
  private takeSignals(epochs: readonly StationEpoch[], firstBand?: LevelledCarrier): Station[] {
    for (const datum of this.seen) {
      datum.isSeen = false;
      for (const tie of datum.ties) tie.clearEpoch();
    }
    this.seen = [];
    let stationCount = 0;
    for (const { station } of epochs) stationCount = Math.max(stationCount, station.index + 1);
    const stations: Station[] = [];
    for (const { station, bySystem } of epochs) {
      for (const observed of bySystem.get(this.carrier.system) ?? []) {
        const { satellite } = observed;
        const signal = signalOn(observed, this.carrier);
        const first = firstBand?.satellites.get(satellite)?.ties[station.index];
        if (!signal || (firstBand && !(first && isKnown(first.phaseM)))) continue;
        let datum = this.satellites.get(satellite);
        if (!datum) this.satellites.set(satellite, (datum = new SatelliteDatum(satellite)));
        if (!datum.isSeen) this.seen.push(datum.widen(stationCount));
        datum.isSeen = true;
        datum.ties[station.index].observe(station, observed, signal);
        if (stations.at(-1) !== station) stations.push(station);
      }
    }
    return stations;
  }

  /** The station that keeps the most of the datum alive; the same as before where that is nearly as good. */
  private chooseRoot(stations: readonly Station[]): Station {
    let best = stations[0];
    let bestScore = 0;
    for (const station of stations) {
      let score = 0;
      for (const { ties } of this.seen)
        if (isKnown(ties[station.index].heldCycles)) score += station === this.root ? 2 : 1;
      if (score <= bestScore) continue;
      best = station;
      bestScore = score;
    }
    return best;
  }

  /**
   * A baseline's integers lack one constant. Where both ends have ties, those give it. A station that joins without
   * any takes the constant as zero, and the baselines that close loops then have to agree with that.
   */
  private edgesOf(links: readonly Link[], fixed: readonly Baseline[]): Edge[] {
    const edges: Edge[] = [];
    for (const { parent, station, baseline, sign } of links) {
      const voted = this.vote(baseline);
      if (voted === undefined) for (const { ties } of this.satellites.values()) ties.at(station.index)?.untie();
      const integers = baseline.integersOn(this.carrier);
      const offset = voted ?? 0;
      edges.push({ baseline, integers, offset });
      for (const { satellite, ties } of this.seen) {
        const across = (integers.get(satellite) ?? NaN) + offset;
        ties[station.index].cycles = heldOrImplied(ties[parent.index]) + sign * across;
      }
    }
    for (const baseline of fixed) {
      const offset = links.some((link) => link.baseline === baseline) ? undefined : this.vote(baseline);
      if (offset !== undefined) edges.push({ baseline, integers: baseline.integersOn(this.carrier), offset });
    }
    return edges;
  }

  private vote(baseline: Baseline): number | undefined {
    const integers = baseline.integersOn(this.carrier);
    const offsets: number[] = [];
    for (const { satellite, ties } of this.seen) {
      const tied = heldOrImplied(ties[baseline.to.index]) - heldOrImplied(ties[baseline.from.index]);
      const offset = tied - (integers.get(satellite) ?? NaN);
      if (isKnown(offset)) offsets.push(offset);
    }
    return mostCommon(offsets);
  }

  /** False where no station that is joined to the root has it. */
  private levelSatellite(datum: SatelliteDatum, joined: readonly Station[], edges: readonly Edge[]): boolean {
    const { satellite, ties } = datum;
    const holder = joined.find(({ index }) => isKnown(ties[index].heldCycles));
    const anchor = holder ?? joined.find(({ index }) => ties[index].signal);
    const anchorCycles = holder ? ties[holder.index].heldCycles : anchor ? this.seedCycles(datum, anchor) : NaN;
    if (!anchor || !isKnown(anchorCycles)) return false;

    const steps: Step[] = [];
    for (const { baseline, integers, offset } of edges) {
      const from = ties[baseline.from.index];
      const to = ties[baseline.to.index];
      const cycles = integers.get(satellite);
      if (from.signal && to.signal && cycles !== undefined) steps.push({ baseline, from, to, cycles: cycles + offset });
    }
    if (!handOn(ties, anchor, anchorCycles, steps)) {
      for (const { baseline } of steps) baseline.forget(satellite);
      handOn(ties, anchor, anchorCycles, []);
    }
    if (!holder || ties.some(({ cycles, heldCycles }) => Math.abs(cycles - heldCycles) > 0)) {
      datum.discontinuity++;
      for (const tie of ties) tie.untie();
    }
    for (const tie of ties) tie.level();
    return true;
  }

  /** Any integer would do. The one that brings the phase near the code keeps the bias small. */
  private seedCycles(datum: SatelliteDatum, { index }: Station): number {
    const aheadOfCode = ({ signal }: StationTie): number =>
      ((signal?.phaseM ?? NaN) - (signal?.codeM ?? NaN)) / this.carrier.wavelengthM;
    const others = this.seen.map(({ ties }) => aheadOfCode(ties[index]) - ties[index].heldCycles).filter(isKnown);
    const cycles = Math.round(aheadOfCode(datum.ties[index]) - (others.length > 0 ? median(others) : 0));
    return Number.isFinite(cycles) ? cycles : NaN;
  }
}

/** Gives the anchor's ambiguity to every station that the steps reach. False if a loop of them does not close. */
function handOn(ties: readonly StationTie[], anchor: Station, anchorCycles: number, steps: readonly Step[]): boolean {
  for (const tie of ties) tie.cycles = NaN;
  ties[anchor.index].cycles = anchorCycles;
  for (let reachedMore = true; reachedMore;) {
    reachedMore = false;
    for (const { from, to, cycles } of steps) {
      if (Math.abs(to.cycles - from.cycles - cycles) > 0) return false;
      if (isKnown(from.cycles) === isKnown(to.cycles)) continue;
      if (isKnown(from.cycles)) to.cycles = from.cycles + cycles;
      else from.cycles = to.cycles - cycles;
      reachedMore = true;
    }
  }
  return true;
}
