import { median } from '../estimation/statistics';
import { carriersOf, type Carrier } from '../gnss/carriers';
import type { SatelliteId, System } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { LONGEST_PHASE_GAP_S } from '../gnss/tracking';
import { RateTracker } from './rate-tracker';
import { signalOn, type StationSatellite, type StationSignal } from './station';

class History {
  tracker = new RateTracker();
  time = -Infinity;
  /** Less the receiver's clock, as far as the changes have shown it. */
  phaseM = NaN;
  /** Left open after a slip, until the signal's new arc has its number. */
  arc?: number;
}

interface Slip {
  readonly satellite: SatelliteId;
  readonly signal: StationSignal;
}

interface Phase extends Slip {
  readonly history: History;
  readonly elapsedS: number;
  /** Since the last epoch. NaN where the phase has not gone on. */
  readonly changeM: number;
}

const CRITICAL_SDS = 5;
const LEAST_SLIP_CYCLES = 0.35;

/** One station's phases on one carrier. */
class CarrierMonitor {
  private clockM = 0;
  private readonly histories = new Map<SatelliteId, History>();

  constructor(private readonly carrier: Carrier) {}

  findSlips(time: GpsTime, satellites: readonly StationSatellite[], slips: Slip[]): void {
    const phases = this.phasesOf(time, satellites);
    const changesM: number[] = [];
    const surprisesM: number[] = [];
    for (const { changeM, history, elapsedS } of phases) {
      if (Number.isNaN(changeM)) continue;
      changesM.push(changeM);
      surprisesM.push(changeM - history.tracker.rateMS * elapsedS);
    }
    const commonM = median(surprisesM);
    if (changesM.length > 0) this.clockM = commonM + 0.1 * (median(changesM) - commonM);
    for (const phase of phases) {
      const { signal, history, elapsedS, changeM } = phase;
      const { tracker } = history;
      const jumpM = Math.abs(changeM - commonM - tracker.rateMS * elapsedS);
      const slipped =
        jumpM > LEAST_SLIP_CYCLES * this.carrier.wavelengthM && jumpM > CRITICAL_SDS * tracker.predictionSdM(elapsedS);
      if (slipped) slips.push(phase);
      else if (!Number.isNaN(changeM)) tracker.observe(changeM - this.clockM, elapsedS);
      // Two slips running mean that it was the rate that was wrong.
      if (elapsedS > LONGEST_PHASE_GAP_S || (slipped && history.arc === undefined)) history.tracker = new RateTracker();
      history.time = time;
      history.phaseM = signal.phaseM - this.clockM;
      history.arc = slipped ? undefined : signal.arc;
    }
  }

  private phasesOf(time: GpsTime, satellites: readonly StationSatellite[]): Phase[] {
    const phases: Phase[] = [];
    for (const observed of satellites) {
      const { satellite, orbitStepM } = observed;
      const signal = signalOn(observed, this.carrier);
      if (!signal) continue;
      let history = this.histories.get(satellite);
      if (!history) this.histories.set(satellite, (history = new History()));
      const elapsedS = time - history.time;
      const goesOn = elapsedS <= LONGEST_PHASE_GAP_S && (history.arc ?? signal.arc) === signal.arc;
      const changeM = goesOn ? signal.phaseM - orbitStepM - history.phaseM : NaN;
      phases.push({ satellite, signal, history, elapsedS, changeM });
    }
    return phases;
  }
}

/**
 * Finds unflagged slips at one station from its time-differenced phases. Its position is known, so all that a
 * satellite does not share with the others, beyond its own steady drift and clock noise, is a slip.
 */
export class PhaseMonitor {
  private readonly carriers: CarrierMonitor[] = [];

  findSlips(time: GpsTime, bySystem: ReadonlyMap<System, readonly StationSatellite[]>): Slip[] {
    const slips: Slip[] = [];
    bySystem.forEach((satellites, system) => {
      for (const carrier of carriersOf(system)) {
        (this.carriers[carrier.index] ??= new CarrierMonitor(carrier)).findSlips(time, satellites, slips);
      }
    });
    return slips;
  }
}
