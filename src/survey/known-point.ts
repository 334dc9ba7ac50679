import type { Label } from './point';

/**
 * A point whose coordinates were given, not measured. They are in the job's final grid, after any site calibration,
 * and in metres whatever the job's unit.
 */
export interface NewKnownPoint extends Label {
  /** Control is a mark to check on or calibrate to; design is a place to stake out. */
  readonly kind: 'control' | 'design';
  readonly northingM: number;
  readonly eastingM: number;
  readonly heightM?: number;
}

export interface KnownPoint extends NewKnownPoint {
  readonly id: string;
  /** It is kept, but neither used nor exported. */
  readonly deleted: boolean;
}
