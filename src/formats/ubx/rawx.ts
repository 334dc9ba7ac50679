import type { ObservationEpoch, SignalObservation } from '../../gnss/observations';
import type { SatelliteId, SignalCode } from '../../gnss/signals';
import { fromWeek, SECONDS_PER_WEEK, type GpsTime } from '../../gnss/time';
import { viewOf } from '../bytes';
import { identify } from './identifiers';
import { isMeasured } from './measured';
import {
  INVALID_PHASE_SD,
  MAX_LOCK_MS,
  phaseShiftCycles,
  RAWX_HEADER,
  RAWX_MEASUREMENT,
  TRACKING,
} from './rawx-layout';

type Measurement = ReturnType<typeof RAWX_MEASUREMENT.read>;

/** A signal's tracking when its phase was last given. */
interface Lock {
  readonly time: GpsTime;
  readonly lockMs: number;
  readonly halfCycleSubtracted: boolean;
}

/** How far the lock time may fall behind the time tags, which move when the receiver steps its clock. */
const LOCK_SLACK_MS = 50;

/** Lock was kept only if the lock time has grown by all the time between, so a slip among lost frames is seen too. */
function keptLock(before: Lock, now: Lock): boolean {
  const elapsedMs = (now.time - before.time) * 1000;
  if (elapsedMs < 0 || elapsedMs > MAX_LOCK_MS || now.lockMs === 0 || now.lockMs < before.lockMs) return false;
  if (now.halfCycleSubtracted !== before.halfCycleSubtracted) return false;
  return now.lockMs >= Math.min(before.lockMs + elapsedMs, MAX_LOCK_MS) - LOCK_SLACK_MS;
}

/** Turns one receiver's RXM-RAWX payloads into epochs, remembering each signal's lock from one to the next. */
export class RawxReader {
  readonly #locks = new Map<string, Lock>();

  /** `untimed` until the receiver knows the week; `malformed` if the payload contradicts itself. */
  read(payload: Uint8Array): ObservationEpoch | 'untimed' | 'malformed' {
    if (payload.length < RAWX_HEADER.bytes) return 'malformed';
    const view = viewOf(payload);
    const { week, secondOfWeek, count, version } = RAWX_HEADER.read(view, 0);
    if (payload.length !== RAWX_HEADER.bytes + count * RAWX_MEASUREMENT.bytes) return 'malformed';
    if (week === 0) return 'untimed';
    // A tag is within some milliseconds of its second, on either side of it.
    if (!(secondOfWeek > -1 && secondOfWeek < SECONDS_PER_WEEK + 1)) return 'malformed';

    const time = fromWeek(week, secondOfWeek);
    const bySatellite = new Map<SatelliteId, SignalObservation[]>();
    for (let start = RAWX_HEADER.bytes; start < payload.length; start += RAWX_MEASUREMENT.bytes) {
      const measurement = RAWX_MEASUREMENT.read(view, start);
      if (version === 0) measurement.sigId = 0;
      const identity = identify(measurement);
      if (!identity) continue;
      const signals = bySatellite.get(identity.satellite) ?? [];
      if (signals.some(({ code }) => code === identity.code)) continue;
      signals.push(this.#signal(identity.satellite, identity.code, measurement, time));
      bySatellite.set(identity.satellite, signals);
    }
    return { time, satellites: Array.from(bySatellite, ([satellite, signals]) => ({ satellite, signals })) };
  }

  #signal(satellite: SatelliteId, code: SignalCode, measurement: Measurement, time: GpsTime): SignalObservation {
    const { pseudorangeM, phaseCycles, dopplerHz, strengthDbHz, lockMs, tracking } = measurement;
    const signal: { -readonly [Key in keyof SignalObservation]: SignalObservation[Key] } = {
      code,
      lostLock: false,
      halfCycleUnresolved: false,
    };
    if (tracking & TRACKING.codeValid && isMeasured('pseudorangeM', pseudorangeM)) signal.pseudorangeM = pseudorangeM;
    if (isMeasured('dopplerHz', dopplerHz)) signal.dopplerHz = dopplerHz;
    if (strengthDbHz > 0) signal.strengthDbHz = strengthDbHz;

    // An absent phase is 0, or −0.5 once the half cycle has been taken from it.
    const hasPhase = tracking & TRACKING.phaseValid && isMeasured('phaseCycles', phaseCycles) && phaseCycles !== -0.5;
    if (!hasPhase || (measurement.phaseSdIndex & INVALID_PHASE_SD) === INVALID_PHASE_SD) return signal;
    const lock = { time, lockMs, halfCycleSubtracted: (tracking & TRACKING.halfCycleSubtracted) !== 0 };
    const before = this.#locks.get(satellite + code);
    this.#locks.set(satellite + code, lock);
    signal.phaseCycles = phaseCycles + phaseShiftCycles(satellite);
    signal.lostLock = !before || !keptLock(before, lock);
    signal.halfCycleUnresolved = (tracking & TRACKING.halfCycleValid) === 0;
    return signal;
  }
}
