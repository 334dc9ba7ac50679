import type { SatelliteObservation, SignalObservation } from '../../gnss/observations';
import { isSystem, satelliteId, type SatelliteId, systemOf } from '../../gnss/signals';
import type { ObservationHeader } from './observation-header';
import { isRinex2Code, MAX_TYPES, rinex2Signals, rinex3Signals, type SignalColumns } from './signal-columns';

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
  private readonly divisors: number[];
  private readonly halfWavelength: number[];
  private signals: SignalColumns[] = [];
  /** In RINEX 2, the columns of the codes that this satellite has not shown yet. */
  private awaited: number[] = [];

  constructor(
    header: ObservationHeader,
    readonly types: readonly string[],
    letter: string,
    number: number,
  ) {
    const satellite = isSystem(letter) ? satelliteId(letter, number) : undefined;
    this.satellite = satellite;
    this.divisors = types.map((type) => 1000 * header.scaleOf(letter, type));
    this.halfWavelength = types.map((type) => (satellite && header.isHalfWavelength(satellite, type) ? HALF_CYCLE : 0));
    if (!isSystem(letter)) return;
    if (header.version >= 3) this.signals = rinex3Signals(letter, types, header.version);
    else {
      this.signals = rinex2Signals(letter, types, []);
      this.awaited = types.flatMap((type, column) => (isRinex2Code(type) ? [column] : []));
    }
  }

  /** Undefined when nothing was measured. `interrupted` marks every phase as possibly slipped. */
  read({ thousandths, lossOfLock }: RecordFields, interrupted: boolean): SatelliteObservation | undefined {
    const { satellite, divisors } = this;
    if (!satellite) return undefined;
    // Indexed loops, here and below: a short run is over before the compiler has optimised iterators away.
    const { awaited } = this;
    for (let index = 0; index < awaited.length; index++) {
      if (thousandths[awaited[index]] !== 0) this.noteCode(satellite, awaited[index]);
    }

    const signals = new Array<SignalObservation>(this.signals.length);
    let count = 0;
    for (let index = 0; index < signals.length; index++) {
      const { code, C, L, D, S } = this.signals[index];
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
    if (count < signals.length) signals.length = count;
    return count > 0 ? { satellite, signals } : undefined;
  }

  /** A code stays shown, so that a phase does not change its name whenever that code drops out. */
  private noteCode(satellite: SatelliteId, shownColumn: number): void {
    this.awaited = this.awaited.filter((column) => column !== shownColumn);
    const shown = this.types.filter((type, column) => isRinex2Code(type) && !this.awaited.includes(column));
    this.signals = rinex2Signals(systemOf(satellite), this.types, shown);
  }
}
