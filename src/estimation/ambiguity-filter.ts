import type { Carrier } from '../gnss/carriers';
import { isBeidou2, type SatelliteId } from '../gnss/signals';
import type { Sight } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import { LONGEST_PHASE_GAP_S } from '../gnss/tracking';
import type { Combination, Observation, State } from './combination';
import { haveChanged, screen, type Screening } from './fault-detection';
import { IonosphereSheet } from './ionosphere-sheet';
import { IonosphereWatch } from './ionosphere-watch';
import { KalmanFilter } from './kalman';
import type { SatelliteMeasurement, SignalMeasurement } from './measurement';
import { NoiseModel, type SignalNoise } from './noise';
import { satellitesOf } from './redundancy';
import { SatelliteStates, type SignalStates } from './satellite-states';
import { combinedSd, median } from './statistics';

/** A phase ambiguity that was observed at this epoch, in cycles, and up to an offset common to its carrier. */
export interface FloatAmbiguity {
  readonly satellite: SatelliteId;
  readonly carrier: Carrier;
  /** Changes whenever the ambiguity starts afresh. */
  readonly id: number;
  readonly state: State;
  /** Whether its differences with other such ambiguities are integers. */
  readonly integer: boolean;
  /** The size of the errors in this phase that the filter cannot remove. */
  readonly errorSdM: number;
}

export interface FloatUpdate {
  readonly ambiguities: readonly FloatAmbiguity[];
  /** Slips that no flag announced. */
  readonly slips: readonly { readonly satellite: SatelliteId; readonly carrier: Carrier }[];
  readonly used: readonly SatelliteId[];
  /** Whether a slip would have shown on every phase that the position rests on. */
  readonly checked: boolean;
}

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

/**
 * The paper's eq. 5 as a Kalman filter, differenced between satellites on each carrier, with a state for each error
 * that is correlated in time. The owner adds the states of the geometry: a rover its position and zenith delay, a
 * network baseline the same. No fixed integer ever enters it.
 */
export class AmbiguityFilter {
  readonly kalman = new KalmanFilter();
  private readonly satellites = new Map<SatelliteId, SatelliteStates>();
  readonly ionosphere = new IonosphereWatch();
  private readonly sheet = new IonosphereSheet(this.kalman);
  private readonly noise = new NoiseModel();
  private ambiguityCount = 0;

  /**
   * `geometryOf` says how the owner's states enter a satellite's range. Undefined when the filter is of no more use:
   * its numbers broke down, or the states that the owner holds `constant` have changed.
   */
  update(
    time: GpsTime,
    measurements: readonly SatelliteMeasurement[],
    geometryOf: (sight: Sight) => Combination,
    constant?: readonly State[],
  ): FloatUpdate | undefined {
    this.forgetAbsent(time);
    this.sheet.advance(time, measurements);
    const noises = this.noise.learn(time, measurements);
    let rows: Row[] = [];
    measurements.forEach((measured, k) => this.addRows(rows, time, measured, geometryOf(measured.sight), noises[k]));
    const fresh = rows.filter((row) => row.fresh);
    for (const { signal } of fresh) signal.halfCycleOff = false;
    this.startAmbiguities(rows, fresh);

    let innovations = this.kalman.innovations(rows);
    if (!innovations || (constant && haveChanged(innovations, rows, constant))) return undefined;
    const screening = screen(innovations, rows);
    // A phase that went unchecked starts afresh as soon as the others can do without it.
    const doubtful = rows.filter(
      (row) => row.kind === 'phase' && row.signal.unchecked && !screening.unchecked.includes(row),
    );
    if (screening.slipped.length + screening.rejected.length + doubtful.length > 0) {
      rows = this.adapt(rows, screening, doubtful);
      innovations = this.kalman.innovations(rows);
      if (!innovations) return undefined;
    }
    this.kalman.update(innovations);
    this.ionosphere.observe(time, measurements);
    for (const { signal } of screening.unchecked) signal.unchecked = true;
    return {
      ambiguities: rows.filter(({ kind }) => kind === 'phase').map(ambiguityOf),
      slips: screening.slipped.map(({ row }) => ({ satellite: row.satellite, carrier: row.measurement.carrier })),
      checked: screening.unchecked.length === 0,
      used: satellitesOf(rows),
    };
  }

  private forgetAbsent(time: GpsTime): void {
    this.satellites.forEach((states, satellite) => {
      states.forgetSignalsBefore(time - LONGEST_PHASE_GAP_S);
      if (time - states.time <= LONGEST_PHASE_GAP_S) return;
      states.remove();
      this.satellites.delete(satellite);
    });
  }

  private addRows(
    rows: Row[],
    time: GpsTime,
    measured: SatelliteMeasurement,
    geometry: Combination,
    noises: readonly SignalNoise[],
  ): void {
    const { satellite } = measured;
    let states = this.satellites.get(satellite);
    if (!states) this.satellites.set(satellite, (states = new SatelliteStates(this.kalman, time, measured)));
    const excessSdM = this.ionosphere.excessSdM(satellite);
    states.advance(time, measured, excessSdM);
    const shared = { geometry, ionosphere: this.sheet.along(measured.sight) };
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
        const fresh = kind === 'phase' && signal.arc !== measurement.arc;
        rows.push({ of, value, variance: sdM * sdM, group, kind, fresh, satellite, measurement, signal, errorSdM });
      };
      if (codeM !== undefined) add('code', codeM, noise.codeWhiteM, states.codeModel(shared, signal));
      if (phaseM !== undefined) add('phase', phaseM, noise.phaseWhiteM, states.phaseModel(shared, signal));
    }
  }

  /** Starts each ambiguity where its phase agrees with the receiver clock that the continuing phases show. */
  private startAmbiguities(rows: readonly Row[], starting: readonly Row[]): void {
    if (starting.length === 0) return;
    const misfitM = (row: Row): number => row.value - this.kalman.predict(row.of);
    for (const [group, started] of Map.groupBy(starting, (row) => row.group)) {
      const continuing = rows.filter((row) => row.group === group && !started.includes(row));
      const clockM = continuing.length > 0 ? median(continuing.map(misfitM)) : 0;
      for (const row of started)
        row.signal.startAmbiguity(misfitM(row) - clockM, row.measurement.arc, ++this.ambiguityCount);
    }
  }

  private adapt(rows: readonly Row[], { slipped, rejected }: Screening, doubtful: readonly Row[]): Row[] {
    const kept = rows.filter((row) => !rejected.includes(row));
    for (const { row, halfCycle } of slipped) if (halfCycle) row.signal.halfCycleOff = !row.signal.halfCycleOff;
    this.startAmbiguities(kept, [...new Set([...slipped.map(({ row }) => row), ...doubtful])]);
    return kept;
  }
}

/** Code and phase have a receiver clock each. Receivers of different make put metres between BeiDou's two generations' codes. */
function groupOf(kind: Row['kind'], satellite: SatelliteId, carrier: Carrier): number {
  return 3 * carrier.index + (kind === 'phase' ? 0 : isBeidou2(satellite) ? 1 : 2);
}

function ambiguityOf({ satellite, measurement, signal, errorSdM }: Row): FloatAmbiguity {
  const integer = measurement.integer && !signal.halfCycleOff;
  return { satellite, carrier: measurement.carrier, id: signal.id, state: signal.ambiguity, integer, errorSdM };
}
