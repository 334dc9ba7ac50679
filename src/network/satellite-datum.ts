import type { SatelliteId } from '../gnss/signals';
import type { Station, StationSatellite, StationSignal } from './station';

/** What one station has of a satellite on one carrier. */
export class StationTie {
  /** At this epoch. */
  observed?: StationSatellite;
  signal?: StationSignal;
  /** With the ambiguity taken out. NaN where that is not known. */
  phaseM = NaN;
  /** The ambiguity that this epoch's baselines give. NaN where they give none. */
  cycles = NaN;
  private station?: Station;
  private tiedArc = NaN;
  private tiedCycles = NaN;

  /** The integer ambiguity in the network's datum that this arc still has from earlier epochs, or NaN. */
  get heldCycles(): number {
    return this.signal?.arc === this.tiedArc ? this.tiedCycles : NaN;
  }

  observe(station: Station, observed: StationSatellite, signal: StationSignal): void {
    // A station that begins afresh keeps its index, and counts its arcs from the start again.
    if (station !== this.station) this.untie();
    this.station = station;
    this.observed = observed;
    this.signal = signal;
  }

  /** Takes this epoch's ambiguity, if there is one, out of the phase, and holds it for as long as the arc lasts. */
  level(): void {
    const { signal, cycles } = this;
    if (!signal) return;
    this.tiedArc = signal.arc;
    this.tiedCycles = cycles;
    this.phaseM = signal.phaseM - cycles * signal.carrier.wavelengthM;
  }

  untie(): void {
    this.tiedCycles = NaN;
  }

  clearEpoch(): void {
    this.observed = this.signal = undefined;
    this.phaseM = this.cycles = NaN;
  }
}

/** One satellite on one carrier, over all stations. */
export class SatelliteDatum {
  /** Changes when the ambiguity that all the stations' phases are given does. */
  discontinuity = 0;
  /** By the stations' index. */
  readonly ties: StationTie[] = [];
  /** Whether any station has it at this epoch. */
  isSeen = false;

  constructor(readonly satellite: SatelliteId) {}

  /** Makes room for this many stations. */
  widen(stationCount: number): this {
    while (this.ties.length < stationCount) this.ties.push(new StationTie());
    return this;
  }
}
