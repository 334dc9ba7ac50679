import type { Carrier } from '../gnss/carriers';
import type { SatelliteId } from '../gnss/signals';
import type { Sight } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import { LONGEST_PHASE_GAP_S } from '../gnss/tracking';
import { CodeSchedule } from './code-schedule';
import type { Combination, State } from './combination';
import { haveChanged, screen, type Screening } from './fault-detection';
import { IonosphereSheet } from './ionosphere-sheet';
import { IonosphereWatch } from './ionosphere-watch';
import { KalmanFilter, type Innovations } from './kalman';
import type { SatelliteMeasurement } from './measurement';
import { NoiseModel, type SignalNoise } from './noise';
import { satellitesOf } from './redundancy';
import { rowsOf, type ObservedSatellite, type Row } from './rows';
import { SatelliteStates } from './satellite-states';
import { median } from './statistics';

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

interface Tested {
  readonly rows: readonly Row[];
  readonly innovations: Innovations;
  readonly screening: Screening;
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
  private readonly schedule = new CodeSchedule();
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
    const observed = measurements.map((measured, k) =>
      this.advance(time, measured, geometryOf(measured.sight), noises[k]),
    );
    const unbrokenSince = observed.map(({ states, measured }) => states.unbrokenSince(measured));
    this.schedule.advance(time, measurements, unbrokenSince);
    const rows = rowsOf(observed, this.schedule);
    const fresh = rows.filter((row) => row.fresh);
    for (const { signal } of fresh) signal.halfCycleOff = false;
    this.startAmbiguities(rows, fresh);

    let tested = this.test(rows, constant);
    if (tested?.screening.slipped.length && this.schedule.wake())
      tested = this.test(rowsOf(observed, this.schedule), constant);
    const kept = tested && this.adapt(tested);
    if (!tested || !kept) return undefined;
    const { screening } = tested;
    this.kalman.update(kept.innovations);
    this.ionosphere.observe(time, measurements);
    for (const { signal } of screening.unchecked) signal.unchecked = true;
    return {
      ambiguities: kept.rows.filter(({ kind }) => kind === 'phase').map(ambiguityOf),
      slips: screening.slipped.map(({ row }) => ({ satellite: row.satellite, carrier: row.measurement.carrier })),
      checked: screening.unchecked.length === 0,
      used: satellitesOf(kept.rows),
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

  private advance(
    time: GpsTime,
    measured: SatelliteMeasurement,
    geometry: Combination,
    noises: readonly SignalNoise[],
  ): ObservedSatellite {
    const { satellite, sight } = measured;
    let states = this.satellites.get(satellite);
    if (!states) this.satellites.set(satellite, (states = new SatelliteStates(this.kalman, time, measured)));
    const excessSdM = this.ionosphere.excessSdM(satellite);
    states.advance(time, measured, excessSdM);
    return { measured, states, noises, excessSdM, geometry, ionosphere: this.sheet.along(sight) };
  }

  private test(rows: readonly Row[], constant?: readonly State[]): Tested | undefined {
    const innovations = this.kalman.innovations(rows);
    if (!innovations || (constant && haveChanged(innovations, rows, constant))) return undefined;
    return { rows, innovations, screening: screen(innovations, rows) };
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

  /** Leaves out the blunders, and starts the ambiguities that slipped afresh. */
  private adapt(tested: Tested): Pick<Tested, 'rows' | 'innovations'> | undefined {
    const { slipped, rejected, unchecked } = tested.screening;
    // A phase that went unchecked starts afresh as soon as the others can do without it.
    const doubtful = tested.rows.filter(
      (row) => row.kind === 'phase' && row.signal.unchecked && !unchecked.includes(row),
    );
    if (slipped.length + rejected.length + doubtful.length === 0) return tested;
    const rows = tested.rows.filter((row) => !rejected.includes(row));
    for (const { row, halfCycle } of slipped) if (halfCycle) row.signal.halfCycleOff = !row.signal.halfCycleOff;
    this.startAmbiguities(rows, [...new Set([...slipped.map(({ row }) => row), ...doubtful])]);
    const innovations = this.kalman.innovations(rows);
    return innovations && { rows, innovations };
  }
}

function ambiguityOf({ satellite, measurement, signal, errorSdM }: Row): FloatAmbiguity {
  const integer = measurement.integer && !signal.halfCycleOff;
  return { satellite, carrier: measurement.carrier, id: signal.id, state: signal.ambiguity, integer, errorSdM };
}
