import { CARRIERS, carriersOf, type Carrier } from './carriers';
import type { ObservationEpoch, SignalObservation } from './observations';
import { signalCode, systemOf, type SatelliteId, type SignalCode, type System } from './signals';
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

/** One satellite's phase on one carrier. */
class Arc {
  number = 0;
  /** The signal as it last came with a phase, and when. */
  last?: SignalObservation;
  time = -Infinity;
}

/** What is known of a satellite's signals, by the rank of their carriers. */
interface Followed {
  readonly carriers: readonly Carrier[];
  readonly arcs: readonly Arc[];
  /** The count of the epoch that it was last in, and its place there. */
  epoch: number;
  place: number;
}

/** One of a carrier's tracking modes, and how much one epoch has of it. */
interface Mode {
  readonly carrier: Carrier;
  readonly code: SignalCode;
  readonly rank: number;
  epoch: number;
  worth: number;
}

/** Band digits and mode letters both fit in five bits, and differ in them. */
const keyOf = (code: SignalCode): number => ((code.charCodeAt(0) & 15) << 5) | (code.charCodeAt(1) & 31);

const MOST_BANDS = 3;
/** Phase that comes back after longer than this starts a new arc, flagged or not. */
export const LONGEST_PHASE_GAP_S = 95;

/**
 * Chooses one receiver's signals and follows their arcs. It takes a single tracking mode on each band, so that the
 * quarter-cycle shifts between modes are common to all satellites and leave with the receiver's clock.
 */
export class SignalTracker {
  /** Those that may be chosen, by system and by `keyOf` their code. */
  private readonly modes = new Map<System, (Mode | undefined)[]>();
  /** By the carriers' index. */
  private readonly chosen: (Mode | undefined)[] = CARRIERS.map(() => undefined);
  private readonly satellites = new Map<SatelliteId, Followed>();
  private arcCount = 0;
  private epochCount = 0;

  constructor({ systems, firstBandOnly }: SignalChoice = {}) {
    for (const carrier of CARRIERS) {
      if (systems?.includes(carrier.system) === false || (firstBandOnly && carrier.rank > 0)) continue;
      const modes = this.modes.get(carrier.system) ?? new Array<Mode | undefined>(512).fill(undefined);
      this.modes.set(carrier.system, modes);
      [...carrier.modes].forEach((letter, rank) => {
        const code = signalCode(carrier.band, letter);
        modes[keyOf(code)] = { carrier, code, rank, epoch: 0, worth: 0 };
      });
    }
  }

  track(epoch: ObservationEpoch): TrackedSatellite[] {
    this.epochCount++;
    this.chooseModes(epoch);
    const tracked: TrackedSatellite[] = [];
    for (const { satellite, signals: observed } of epoch.satellites) {
      const followed = this.followed(satellite);
      const signals: TrackedSignal[] = [];
      for (const carrier of followed.carriers) {
        const mode = this.chosen[carrier.index];
        const signal = mode && signals.length < MOST_BANDS ? withCode(observed, mode.code) : undefined;
        if (mode && signal) signals.push(this.follow(followed.arcs[carrier.rank], mode, signal, epoch.time));
      }
      if (signals.length === 0) continue;
      // Of a satellite that is listed twice, the later entry counts.
      if (followed.epoch !== this.epochCount) followed.place = tracked.length;
      followed.epoch = this.epochCount;
      tracked[followed.place] = { satellite, signals };
    }
    return tracked;
  }

  /** For a slip that the receiver did not flag. Returns the new arc's number. */
  breakArc(satellite: SatelliteId, carrier: Carrier): number {
    return (this.followed(satellite).arcs[carrier.rank].number = ++this.arcCount);
  }

  private followed(satellite: SatelliteId): Followed {
    let followed = this.satellites.get(satellite);
    if (!followed) {
      const carriers = carriersOf(systemOf(satellite));
      this.satellites.set(
        satellite,
        (followed = { carriers, arcs: carriers.map(() => new Arc()), epoch: 0, place: 0 }),
      );
    }
    return followed;
  }

  private follow(arc: Arc, { carrier, code }: Mode, signal: SignalObservation, time: GpsTime): TrackedSignal {
    const { pseudorangeM, phaseCycles, strengthDbHz, lostLock, halfCycleUnresolved } = signal;
    if (lostLock) arc.last = undefined;
    if (phaseCycles !== undefined) {
      const { last } = arc;
      const continues =
        last !== undefined &&
        time - arc.time <= LONGEST_PHASE_GAP_S &&
        last.code === signal.code &&
        last.halfCycleUnresolved === halfCycleUnresolved;
      if (!continues) arc.number = ++this.arcCount;
      arc.last = signal;
      arc.time = time;
    }
    const phaseM = phaseCycles === undefined ? undefined : phaseCycles * carrier.wavelengthM;
    return { carrier, code, pseudorangeM, phaseM, strengthDbHz, arc: arc.number, halfCycleUnresolved };
  }

  /** The mode with the most satellites. A change breaks every arc on the band, so it takes a clear lead. */
  private chooseModes(epoch: ObservationEpoch): void {
    const heard: Mode[] = [];
    for (const { satellite, signals } of epoch.satellites) {
      const modes = this.modes.get(systemOf(satellite));
      if (!modes) continue;
      for (const { code, phaseCycles, pseudorangeM } of signals) {
        const mode = modes[keyOf(code)];
        if (mode?.code !== code) continue;
        if (mode.epoch !== this.epochCount) {
          mode.epoch = this.epochCount;
          mode.worth = 0;
          heard.push(mode);
        }
        mode.worth += (phaseCycles === undefined ? 0 : 10) + (pseudorangeM === undefined ? 0 : 1);
      }
    }
    const scores = heard.map((mode) => mode.worth * (this.chosen[mode.carrier.index] === mode ? 150 : 100) - mode.rank);
    heard.forEach((mode, k) => {
      const isBeaten = heard.some(({ carrier }, other) => carrier === mode.carrier && scores[other] > scores[k]);
      if (!isBeaten) this.chosen[mode.carrier.index] = mode;
    });
  }
}

function withCode(signals: readonly SignalObservation[], code: SignalCode): SignalObservation | undefined {
  for (const signal of signals) if (signal.code === code) return signal;
  return undefined;
}
