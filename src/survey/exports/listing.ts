// A job as every export sees it. Coordinates are derived once, here, so the formats cannot disagree.
import { InputError } from '../../formats/input-error';
import type { Vector3 } from '../../gnss/vector';
import type { Derived } from '../coordinates/derived';
import type { GridPosition, JobCoordinates } from '../coordinates/job-coordinates';
import type { Statement } from '../coordinates/statement';
import { worldPosition, type WorldPosition } from '../coordinates/world';
import type { KnownPoint } from '../known-point';
import { markOf, type Label, type Point } from '../point';
import type { Flag } from '../point-flags';
import type { Purpose } from '../purpose';
import type { Verdict } from '../stake-out';

/** Something that was changed, in words. */
export interface Edit {
  readonly unixMs: number;
  readonly text: string;
}

/** What the office knows of a measured point. */
export interface Review {
  readonly point: Point;
  /** How a check, a stake or a re-occupation compares with its target now. */
  readonly verdict?: Verdict;
  readonly flags: readonly Flag[];
  readonly edits: readonly (Edit & { readonly field: string })[];
}

export interface Entry extends Label {
  readonly id: string;
  readonly kind: KnownPoint['kind'] | Purpose['kind'] | 'measured';
  /** What no export may leave unsaid: SIMULATED, FLOAT. */
  readonly marks: readonly string[];
  readonly grid: Derived<Omit<GridPosition, 'height'>>;
  /** In the job's unit and of its kind. */
  readonly height?: number;
  /** In the frame of the corrections. For a point that was given no height, the job's height zero stands in. */
  readonly place: Derived<{ readonly ecef: Vector3 }>;
  readonly review?: Review;
  /** Why the job gives a measured point no place. A job with no system still has heights. */
  readonly refusal?: string;
}

export interface Listing {
  readonly job: string;
  readonly coordinates: JobCoordinates;
  readonly statement: Statement;
  /** To be read once. */
  readonly entries: Iterable<Entry>;
  readonly edits: readonly Edit[];
  readonly release: string;
  readonly unixMs: number;
}

export function measuredEntry(review: Review, coordinates: JobCoordinates): Entry {
  const { id, name, code, note, purpose, measurement } = review.point;
  const { ecef } = markOf(review.point);
  const grid = coordinates.toGrid(ecef);
  const height = grid.ok ? grid : coordinates.heightOf(ecef);
  const { simulated, status } = measurement;
  const marks = [...(simulated ? ['SIMULATED'] : []), ...(status === 'fixed' ? [] : [status.toUpperCase()])];
  const kind = purpose?.kind ?? 'measured';
  return {
    id,
    name,
    code,
    note,
    kind,
    marks,
    grid,
    height: height.ok ? height.height : undefined,
    place: { ok: true, ecef },
    review,
    refusal: height.ok ? undefined : height.why,
  };
}

export function knownEntry(point: KnownPoint, coordinates: JobCoordinates): Entry {
  const { id, name, code, note, kind } = point;
  const { northing, easting, height } = coordinates.given(point);
  const place = coordinates.toEcef({ northing, easting, height: height ?? 0 });
  return { id, name, code, note, kind, marks: [], grid: { ok: true, northing, easting }, height, place };
}

const FLAGGED_NAMED = 3;

/** What has to be said of an export, learned as its entries pass. */
export class Tally {
  points = 0;
  isSimulated = false;
  private flagged = 0;
  private readonly named: string[] = [];

  *count(entries: Iterable<Entry>): Generator<Entry> {
    for (const entry of entries) {
      const flag = entry.review?.flags.at(0);
      this.points++;
      this.isSimulated ||= entry.marks.includes('SIMULATED');
      if (flag && ++this.flagged <= FLAGGED_NAMED) this.named.push(`${entry.name} (${flag.word})`);
      yield entry;
    }
  }

  /** Flagged points are exported with the rest, and most formats have no place for the flag. */
  get warnings(): string[] {
    if (this.flagged === 0) return [];
    const others = this.flagged > FLAGGED_NAMED ? ` and ${this.flagged - FLAGGED_NAMED} more` : '';
    return [`Flagged, and exported all the same: ${this.named.join(', ')}${others}.`];
  }
}

/** A file that silently lacked a point would be worse than none. */
function needed<Value>(entry: Entry, derived: Derived<Value>): Value {
  if (derived.ok) return derived;
  throw new InputError(`Point ${entry.name} cannot be exported in this format. ${derived.why}`);
}

export const gridOf = (entry: Entry): Omit<GridPosition, 'height'> => needed(entry, entry.grid);

export const worldOf = (entry: Entry, coordinates: JobCoordinates): WorldPosition =>
  needed(entry, worldPosition(coordinates, needed(entry, entry.place).ecef));

/** For the formats that have one field for all that is said of a point. */
export const descriptionOf = ({ code, note, marks }: Entry): string => [code, note, ...marks].filter(Boolean).join(' ');

/** With no minus sign on a zero. */
export const fixed = (value: number, decimals: number): string => value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');

/** To a tenth of a millimetre, or better. */
export const lengthText = (value: number): string => fixed(value, 4);
