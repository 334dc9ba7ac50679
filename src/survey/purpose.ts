import type { Differences } from './plane';

/** A control, design or measured point. The name is the one that it had at the time. */
export interface Reference {
  readonly id: string;
  readonly name: string;
}

/** What the surveyor is heading for. A line's offset is to its right, looking from `from` to `to`. */
export type Target =
  | { readonly kind: 'point'; readonly point: Reference }
  | {
      readonly kind: 'line';
      readonly from: Reference;
      readonly to: Reference;
      readonly offsetM: number;
      /** When absent, the nearest place on the line. */
      readonly stationM?: number;
    };

/** Measured less intended. So a positive `upM` is a cut, and a negative one a fill. */
export interface Comparison extends Differences {
  /** Where the measured point lies along a line, and to the right of it. */
  readonly line?: { readonly stationM: number; readonly offsetM: number };
}

/** Why a point was measured, when it was not simply to record a new place. It is stored as JSON. */
export interface Purpose {
  readonly kind: 'check' | 'stake' | 'reoccupation';
  readonly target: Target;
  /** What the screen showed at the time. It does not follow later corrections. */
  readonly seen: Comparison;
  /** Whether a re-occupation counts towards the mark of its target. */
  readonly combined?: boolean;
}
