import { carrierOf, carriersOf, type Carrier } from './carriers';
import type { ObservationEpoch, SignalObservation } from './observations';
import { systemOf, type SatelliteId, type SignalCode, type System } from './signals';
import type { GpsTime } from './time';

export interface TrackedSignal {
  readonly carrier: Carrier;
  readonly code: SignalCode;
  readonly pseudorangeM?: number;
  readonly phaseM?: number;
  readonly strengthDbHz?: number;
  /** Stays the same for as long as the receiver gives no sign of a slip, and is never used again. */
  readonly arc: number;
  readonly halfCycleUnresolved: boolean;
}

export interface TrackedSatellite {
  readonly satellite: SatelliteId;
  /** In the carriers' order. */
  readonly signals: readonly TrackedSignal[];
}

export interface SignalChoice {
  readonly systems?: readonly System[];
  readonly firstBandOnly?: boolean;
}

interface Arc {
  number: number;
  /** The signal as it last came with a phase. */
  last?: { readonly time: GpsTime; readonly signal: SignalObservation };
}

const MOST_BANDS = 3;
/** Phase that comes back after longer than this starts a new arc, flagged or not. */
export const LONGEST_PHASE_GAP_S = 95;

/**
 * Chooses one receiver's signals and follows their arcs. It takes a single tracking mode on each band, so that the
 * quarter-cycle shifts between modes are common to all satellites and leave with the receiver's clock.
 */
export class SignalTracker {
  private readonly codes = new Map<Carrier, SignalCode>();
  private readonly arcs = new Map<SatelliteId, Arc[]>();
  private arcCount = 0;

  constructor(private readonly choice: SignalChoice = {}) {}

  track(epoch: ObservationEpoch): TrackedSatellite[] {
    this.chooseCodes(epoch);
    const tracked = new Map<SatelliteId, TrackedSatellite>();
    for (const { satellite, signals: observed } of epoch.satellites) {
      const signals: TrackedSignal[] = [];
      for (const carrier of carriersOf(systemOf(satellite))) {
        const code = this.codes.get(carrier);
        const signal = code && observed.find((each) => each.code === code);
        if (signal && signals.length < MOST_BANDS) signals.push(this.follow(satellite, carrier, signal, epoch.time));
      }
      if (signals.length > 0) tracked.set(satellite, { satellite, signals });
    }
    return [...tracked.values()];
  }

  /** For a slip that the receiver did not flag. Returns the new arc's number. */
  breakArc(satellite: SatelliteId, carrier: Carrier): number {
    return (this.arcOf(satellite, carrier).number = ++this.arcCount);
  }

  private arcOf(satellite: SatelliteId, carrier: Carrier): Arc {
    const arcs = this.arcs.get(satellite) ?? [];
    if (arcs.length === 0) this.arcs.set(satellite, arcs);
    return (arcs[carrier.rank] ??= { number: 0 });
  }

  private follow(satellite: SatelliteId, carrier: Carrier, signal: SignalObservation, time: GpsTime): TrackedSignal {
    const { code, pseudorangeM, phaseCycles, strengthDbHz, lostLock, halfCycleUnresolved } = signal;
    const arc = this.arcOf(satellite, carrier);
    if (lostLock) arc.last = undefined;
    if (phaseCycles !== undefined) {
      const { last } = arc;
      const continues =
        last !== undefined &&
        time - last.time <= LONGEST_PHASE_GAP_S &&
        last.signal.code === code &&
        last.signal.halfCycleUnresolved === halfCycleUnresolved;
      if (!continues) arc.number = ++this.arcCount;
      arc.last = { time, signal };
    }
    const phaseM = phaseCycles === undefined ? undefined : phaseCycles * carrier.wavelengthM;
    return { carrier, code, pseudorangeM, phaseM, strengthDbHz, arc: arc.number, halfCycleUnresolved };
  }

  /** The mode with the most satellites. A change breaks every arc on the band, so it takes a clear lead. */
  private chooseCodes(epoch: ObservationEpoch): void {
    const counts = new Map<Carrier, Map<SignalCode, number>>();
    for (const { satellite, signals } of epoch.satellites) {
      const system = systemOf(satellite);
      if (this.choice.systems?.includes(system) === false) continue;
      for (const { code, phaseCycles, pseudorangeM } of signals) {
        const carrier = carrierOf(system, code);
        if (!carrier || (this.choice.firstBandOnly && carrier.rank > 0) || !carrier.modes.includes(code[1])) continue;
        const byCode = counts.get(carrier) ?? new Map<SignalCode, number>();
        const worth = (phaseCycles === undefined ? 0 : 1) + (pseudorangeM === undefined ? 0 : 0.1);
        counts.set(carrier, byCode.set(code, (byCode.get(code) ?? 0) + worth));
      }
    }
    for (const [carrier, byCode] of counts) {
      const current = this.codes.get(carrier);
      const score = (code: SignalCode): number =>
        (byCode.get(code) ?? 0) * (code === current ? 1.5 : 1) - carrier.modes.indexOf(code[1]) / 1000;
      this.codes.set(
        carrier,
        [...byCode.keys()].reduce((best, code) => (score(code) > score(best) ? code : best)),
      );
    }
  }
}
