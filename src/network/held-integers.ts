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

type Held = Map<SatelliteId, HeldInteger>;

/** An integer that no later search has found again is given up after this. */
const HOLD_S = 600;
export const NO_INTEGERS: ReadonlyMap<SatelliteId, number> = new Map();

/** Keeps each of a baseline's integers while its ambiguity lasts. A new fix outranks what was held. */
export class HeldIntegers {
  private readonly held = new Map<Carrier, Held>();
  private readonly current = new Map<Carrier, Map<SatelliteId, number>>();

  /** Those of this epoch's phases, up to one integer for the whole carrier. */
  on(carrier: Carrier): ReadonlyMap<SatelliteId, number> {
    return this.current.get(carrier) ?? NO_INTEGERS;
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
    for (const { carrier } of ambiguities) {
      if (this.current.has(carrier)) continue;
      let held = this.held.get(carrier);
      if (!held) this.held.set(carrier, (held = new Map()));
      if (fix) confirm(held, carrier, fix, time);
      const current = new Map<SatelliteId, number>();
      for (const ambiguity of ambiguities) {
        const cycles = ambiguity.carrier === carrier ? stillHeld(held, ambiguity, time) : undefined;
        if (cycles !== undefined) current.set(ambiguity.satellite, cycles);
      }
      this.current.set(carrier, current);
    }
  }
}

function stillHeld(held: Held, { satellite, id }: FloatAmbiguity, time: GpsTime): number | undefined {
  const integer = held.get(satellite);
  return integer?.ambiguityId === id && time - integer.confirmedAt <= HOLD_S ? integer.cycles : undefined;
}

/** Puts a fix's integers on one carrier among those held, or in their place where they do not all agree. */
function confirm(held: Held, carrier: Carrier, { ambiguities, integers }: IntegerFix, time: GpsTime): void {
  const fixed: number[] = [];
  const offsets: number[] = [];
  for (let k = 0; k < ambiguities.length; k++) {
    if (ambiguities[k].carrier !== carrier) continue;
    fixed.push(k);
    const cycles = stillHeld(held, ambiguities[k], time);
    if (cycles !== undefined) offsets.push(cycles - integers[k]);
  }
  const offset = mostCommon(offsets);
  if (fixed.length > 0 && (offset === undefined || offsets.some((each) => each !== offset))) held.clear();
  for (const k of fixed) {
    const { satellite, id } = ambiguities[k];
    held.set(satellite, { ambiguityId: id, cycles: integers[k] + (offset ?? 0), confirmedAt: time });
  }
}
