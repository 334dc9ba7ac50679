import type { FloatAmbiguity } from '../estimation/ambiguity-filter';
import type { IntegerFix } from '../estimation/integer-fix';
import { mostCommon } from '../estimation/statistics';
import type { Carrier } from '../gnss/carriers';
import type { SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';

interface HeldInteger {
  readonly ambiguityId: number;
  readonly cycles: number;
  readonly confirmedAt: GpsTime;
}

/** An integer that no later search has found again is given up after this. */
const HOLD_S = 600;

/** Keeps each of a baseline's integers while its ambiguity lasts. A new fix outranks what was held. */
export class HeldIntegers {
  private readonly held = new Map<Carrier, Map<SatelliteId, HeldInteger>>();
  private readonly current = new Map<Carrier, Map<SatelliteId, number>>();

  /** Those of this epoch's phases, up to one integer for the whole carrier. */
  on(carrier: Carrier): ReadonlyMap<SatelliteId, number> {
    return this.current.get(carrier) ?? new Map();
  }

  forget(satellite: SatelliteId): void {
    for (const integers of [...this.held.values(), ...this.current.values()]) integers.delete(satellite);
  }

  /** Between searches: sets aside those whose phase has not gone on unbroken. */
  keepOnly(goesOn: (satellite: SatelliteId, carrier: Carrier) => boolean): void {
    for (const [carrier, integers] of this.current) {
      for (const satellite of integers.keys()) if (!goesOn(satellite, carrier)) integers.delete(satellite);
    }
  }

  update(time: GpsTime, ambiguities: readonly FloatAmbiguity[], fix: IntegerFix | undefined): void {
    this.current.clear();
    for (const [carrier, onCarrier] of Map.groupBy(ambiguities, (ambiguity) => ambiguity.carrier)) {
      const held = this.held.get(carrier) ?? new Map<SatelliteId, HeldInteger>();
      this.held.set(carrier, held);
      const stillHeld = ({ satellite, id }: FloatAmbiguity): number | undefined => {
        const integer = held.get(satellite);
        return integer?.ambiguityId === id && time - integer.confirmedAt <= HOLD_S ? integer.cycles : undefined;
      };
      const fixed = [...(fix?.integers ?? [])].filter(([ambiguity]) => ambiguity.carrier === carrier);
      const offsets = fixed
        .map(([ambiguity, cycles]) => (stillHeld(ambiguity) ?? NaN) - cycles)
        .filter(Number.isFinite);
      const offset = mostCommon(offsets);
      if (fixed.length > 0 && (offset === undefined || offsets.some((each) => each !== offset))) held.clear();
      for (const [{ satellite, id }, cycles] of fixed) {
        held.set(satellite, { ambiguityId: id, cycles: cycles + (offset ?? 0), confirmedAt: time });
      }
      const current = new Map<SatelliteId, number>();
      for (const ambiguity of onCarrier) {
        const cycles = stillHeld(ambiguity);
        if (cycles !== undefined) current.set(ambiguity.satellite, cycles);
      }
      this.current.set(carrier, current);
    }
  }
}
