import { median } from '../estimation/statistics';
import type { Carrier } from '../gnss/carriers';
import type { SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { LONGEST_PHASE_GAP_S } from '../gnss/tracking';
import { RateTracker } from './rate-tracker';
import type { StationSatellite, StationSignal } from './station';

interface History {
  readonly tracker: RateTracker;
  time: GpsTime;
  /** Less the receiver's clock, as far as the changes have shown it. */
  phaseM: number;
  /** Left open after a slip, until the signal's new arc has its number. */
  arc?: number;
}

interface Slip {
  readonly satellite: SatelliteId;
  readonly signal: StationSignal;
}

interface Phase extends Slip {
  readonly orbitStepM: number;
}

const CRITICAL_SDS = 5;
const LEAST_SLIP_CYCLES = 0.35;

/**
 * Finds unflagged slips at one station from its time-differenced phases. Its position is known, so all that a
 * satellite does not share with the others, beyond its own steady drift and clock noise, is a slip.
 */
export class PhaseMonitor {
  private readonly carriers = new Map<Carrier, { clockM: number; histories: Map<SatelliteId, History> }>();

  findSlips(time: GpsTime, satellites: Iterable<StationSatellite>): Slip[] {
    const phases = [...satellites].flatMap(({ satellite, signals, orbitStepM }) =>
      signals.map((signal) => ({ satellite, signal, orbitStepM })),
    );
    return [...Map.groupBy(phases, ({ signal }) => signal.carrier)].flatMap(([carrier, onCarrier]) =>
      this.slipsOn(carrier, time, onCarrier),
    );
  }

  private slipsOn(carrier: Carrier, time: GpsTime, phases: readonly Phase[]): Slip[] {
    const state = this.carriers.get(carrier) ?? { clockM: 0, histories: new Map<SatelliteId, History>() };
    this.carriers.set(carrier, state);
    const changes = phases.flatMap((phase) => {
      const history = state.histories.get(phase.satellite);
      const elapsedS = history ? time - history.time : Infinity;
      if (!history || elapsedS > LONGEST_PHASE_GAP_S || (history.arc ?? phase.signal.arc) !== phase.signal.arc)
        return [];
      const changeM = phase.signal.phaseM - phase.orbitStepM - history.phaseM;
      return [{ phase, tracker: history.tracker, elapsedS, changeM }];
    });
    const slips: Phase[] = [];
    if (changes.length > 0) {
      const commonM = median(changes.map(({ changeM, tracker, elapsedS }) => changeM - tracker.rateMS * elapsedS));
      state.clockM = commonM + 0.1 * (median(changes.map(({ changeM }) => changeM)) - commonM);
      for (const { phase, tracker, elapsedS, changeM } of changes) {
        const jumpM = Math.abs(changeM - commonM - tracker.rateMS * elapsedS);
        const limitM = Math.max(
          LEAST_SLIP_CYCLES * carrier.wavelengthM,
          CRITICAL_SDS * tracker.predictionSdM(elapsedS),
        );
        if (jumpM > limitM) slips.push(phase);
        else tracker.observe(changeM - state.clockM, elapsedS);
      }
    }
    for (const phase of phases) {
      const history = state.histories.get(phase.satellite);
      const slipped = slips.includes(phase);
      const keepsRate =
        history && time - history.time <= LONGEST_PHASE_GAP_S && !(slipped && history.arc === undefined);
      state.histories.set(phase.satellite, {
        tracker: keepsRate ? history.tracker : new RateTracker(),
        time,
        phaseM: phase.signal.phaseM - state.clockM,
        arc: slipped ? undefined : phase.signal.arc,
      });
    }
    return slips;
  }
}
