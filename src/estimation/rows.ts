import type { Carrier } from '../gnss/carriers';
import { isBeidou2, type SatelliteId } from '../gnss/signals';
import type { CodeSchedule, CodeUse } from './code-schedule';
import type { Combination, Observation } from './combination';
import type { SatelliteMeasurement, SignalMeasurement } from './measurement';
import type { SignalNoise } from './noise';
import type { SatelliteStates, SharedTerms, SignalStates } from './satellite-states';
import { combinedSd } from './statistics';

/** One observation, with what it is an observation of. */
export interface Row extends Observation {
  readonly kind: 'code' | 'phase';
  readonly group: number;
  /** A phase whose ambiguity starts at this epoch. */
  readonly fresh: boolean;
  readonly satellite: SatelliteId;
  readonly measurement: SignalMeasurement;
  readonly signal: SignalStates;
  readonly errorSdM: number;
}

/** One satellite's measurements, with its states brought up to their time. */
export interface ObservedSatellite extends SharedTerms {
  readonly measured: SatelliteMeasurement;
  readonly states: SatelliteStates;
  /** One for each signal. */
  readonly noises: readonly SignalNoise[];
  /** Of the ionosphere, beyond what was stated. */
  readonly excessSdM: number;
}

/** Each satellite's rows follow each other. */
export function rowsOf(satellites: readonly ObservedSatellite[], schedule: CodeSchedule): Row[] {
  const rows: Row[] = [];
  for (let k = 0; k < satellites.length; k++) addRows(rows, satellites[k], schedule.useOf(k), schedule);
  return rows;
}

function addRows(rows: Row[], observed: ObservedSatellite, codeUse: CodeUse, schedule: CodeSchedule): void {
  const { measured, states, noises, excessSdM } = observed;
  const { satellite } = measured;
  const ionosphereSdM = combinedSd(measured.ionosphereSdM, excessSdM, measured.ionosphereAgeing?.sdM);
  const rangeSdM = combinedSd(measured.geometrySdM, measured.ageing?.sdM ?? 0);
  for (let k = 0; k < measured.signals.length; k++) {
    const measurement = measured.signals[k];
    const { carrier, codeM, phaseM } = measurement;
    const noise = noises[k];
    const signal = states.signal(carrier, noise);
    const phaseSdM = combinedSd(noise.phaseMultipathM, noise.phaseWhiteM);
    const errorSdM = combinedSd(carrier.ionosphereFactor * ionosphereSdM, rangeSdM, phaseSdM);
    const add = (kind: Row['kind'], value: number, sdM: number, of: Combination): void => {
      const group = groupOf(kind, satellite, carrier);
      const fresh = kind === 'phase' && (signal.arc !== measurement.arc || signal.since === states.time);
      rows.push({ of, value, variance: sdM * sdM, group, kind, fresh, satellite, measurement, signal, errorSdM });
    };
    const takesCode = codeUse === 'all' || (codeUse === 'in-turn' && schedule.isTurnOf(carrier));
    if (codeUse === 'resting') signal.restCode();
    if (takesCode && codeM !== undefined)
      add('code', codeM, noise.codeWhiteM, states.codeModel(observed, signal, noise));
    if (phaseM !== undefined) add('phase', phaseM, noise.phaseWhiteM, states.phaseModel(observed, signal));
  }
}

/**
 * Code and phase have a receiver clock each. Receivers of different make put metres between the codes of BeiDou's two
 * generations.
 */
function groupOf(kind: Row['kind'], satellite: SatelliteId, carrier: Carrier): number {
  return 3 * carrier.index + (kind === 'phase' ? 0 : isBeidou2(satellite) ? 1 : 2);
}
