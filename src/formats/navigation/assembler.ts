import type { Ephemeris } from '../../gnss/ephemeris';
import type { SatelliteId } from '../../gnss/signals';
import type { GpsTime } from '../../gnss/time';

/** A subframe, page or string of a navigation message, as a receiver passed it on. */
export interface NavigationPart {
  readonly satellite: SatelliteId;
  /** Each format says which bits these are. */
  readonly bits: Uint8Array;
  /** The receiver's time when it arrived, which settles the era of the week number. */
  readonly time: GpsTime;
  /** For GLONASS: the frequency channel, and any number that the strings of one frame share. */
  readonly glonass?: { readonly channel: number; readonly frame: number };
}

/** One system's way of spreading an ephemeris over parts. */
export interface NavigationFormat {
  /** The numbers of the parts that make an ephemeris. */
  readonly partNumbers: readonly number[];
  /** Parts that arrive further apart than this are not joined, whatever their issue numbers say. */
  readonly maxSpreadS: number;
  /** Undefined for a part that is damaged or belongs to another message. */
  numberOf(bits: Uint8Array): number | undefined;
  /** Is given the parts in the order of `partNumbers`. Undefined if they do not belong together. */
  assemble(parts: readonly NavigationPart[], now: GpsTime): Ephemeris | undefined;
}

interface Progress {
  readonly parts: Map<number, NavigationPart>;
  lastGiven?: string;
}

/** Collects the parts of one format from every satellite, and gives each ephemeris once, when it is first whole. */
export class EphemerisAssembler {
  readonly #satellites = new Map<SatelliteId, Progress>();

  constructor(private readonly format: NavigationFormat) {}

  add(part: NavigationPart): Ephemeris | undefined {
    const { format } = this;
    const number = format.numberOf(part.bits);
    if (number === undefined || !format.partNumbers.includes(number)) return undefined;
    const progress: Progress = this.#satellites.get(part.satellite) ?? { parts: new Map() };
    this.#satellites.set(part.satellite, progress);
    progress.parts.set(number, part);

    const parts = format.partNumbers
      .flatMap((wanted) => progress.parts.get(wanted) ?? [])
      .filter(({ time }) => Math.abs(part.time - time) <= format.maxSpreadS);
    const ephemeris = parts.length === format.partNumbers.length ? format.assemble(parts, part.time) : undefined;
    if (!ephemeris) return undefined;
    progress.parts.clear();

    const content = JSON.stringify({ ...ephemeris, transmitTime: undefined });
    if (content === progress.lastGiven) return undefined;
    progress.lastGiven = content;
    return ephemeris;
  }
}
