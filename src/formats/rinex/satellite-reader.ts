import type { SatelliteObservation, SignalObservation } from '../../gnss/observations';
import { satelliteId, type SatelliteId } from '../../gnss/signals';
import type { ObservationHeader } from './observation-header';
import { MAX_TYPES, type SignalPlan, type SystemColumns } from './signal-columns';

const LOST_LOCK = 1;
/** In RINEX 3, a possible half cycle. In RINEX 2, the opposite of the header's wavelength factor. */
const HALF_CYCLE = 2;

/** One satellite's fields at one epoch, by column. */
export class RecordFields {
  /** As written but for the decimal point, so that they are exact. Blank is zero, as RINEX takes both as absent. */
  readonly thousandths = new Float64Array(MAX_TYPES + 1);
  readonly lossOfLock = new Uint8Array(MAX_TYPES + 1);
}

/** Turns one satellite's fields into its signals, with all that depends on the header worked out beforehand. */
export class SatelliteReader {
  /** The count of the last epoch that held this satellite. */
  lastEpoch = 0;
  /** Undefined for a system that Trigpoint does not know. */
  private readonly satellite?: SatelliteId;
  private readonly halfWavelength: Uint8Array;
  private plan: SignalPlan;
  readonly types: readonly string[];

  constructor(
    header: ObservationHeader,
    private readonly columns: SystemColumns,
    number: number,
  ) {
    const { system, types } = columns;
    const satellite = system && satelliteId(system, number);
    this.satellite = satellite;
    this.types = types;
    this.plan = columns.firstPlan;
    this.halfWavelength = new Uint8Array(types.length);
    for (const type of satellite ? header.halfWavelengthTypes(satellite) : []) {
      this.halfWavelength[types.indexOf(type)] = HALF_CYCLE;
    }
  }

  /** Undefined when nothing was measured. `interrupted` marks every phase as possibly slipped. */
  read({ thousandths, lossOfLock }: RecordFields, interrupted: boolean): SatelliteObservation | undefined {
    const { satellite } = this;
    if (!satellite) return undefined;
    // Indexed loops, here and below: a short run is over before the compiler has optimised iterators away.
    const { awaited } = this.plan;
    for (let index = 0; index < awaited.length; index++) {
      if (thousandths[awaited[index]] !== 0) this.plan = this.columns.planAfter(this.plan, awaited[index]);
    }

    const { divisors } = this.columns;
    const planned = this.plan.signals;
    const signals = new Array<SignalObservation>(planned.length);
    let count = 0;
    for (let index = 0; index < planned.length; index++) {
      const { code, C, L, D, S } = planned[index];
      const range = thousandths[C];
      const phase = thousandths[L];
      const doppler = thousandths[D];
      const strength = thousandths[S];
      if (range === 0 && phase === 0 && doppler === 0 && strength === 0) continue;
      signals[count++] = {
        code,
        pseudorangeM: range === 0 ? undefined : range / divisors[C],
        phaseCycles: phase === 0 ? undefined : phase / divisors[L],
        dopplerHz: doppler === 0 ? undefined : doppler / divisors[D],
        strengthDbHz: strength === 0 ? undefined : strength / divisors[S],
        lostLock: interrupted || (lossOfLock[L] & LOST_LOCK) !== 0,
        halfCycleUnresolved: phase !== 0 && (lossOfLock[L] & HALF_CYCLE) !== this.halfWavelength[L],
      };
    }
    if (count === 0) return undefined;
    return { satellite, signals: count < signals.length ? signals.slice(0, count) : signals };
  }
}
