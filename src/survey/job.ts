import type { Helmert } from './coordinates/helmert';
import type { SiteCalibration } from './coordinates/site-transform';
import type { LinearUnit } from './coordinates/units';

/** Degrees. West is greater than east in an area that crosses the 180th meridian. */
export interface Bounds {
  readonly southDeg: number;
  readonly northDeg: number;
  readonly westDeg: number;
  readonly eastDeg: number;
}

export interface DatumShift {
  readonly helmert: Helmert;
  readonly accuracyM?: number;
}

/** A projected system, kept whole with the job, so that a newer register of systems never moves its points. */
export interface CoordinateSystem {
  readonly name: string;
  /** Such as "EPSG:2154". */
  readonly code?: string;
  /** A PROJ string of the projection. */
  readonly definition: string;
  /** The name of its geographic system, such as "RGF93 v1". */
  readonly datum?: string;
  /** The unit of its definition. A job may use another. */
  readonly unit: LinearUnit;
  readonly bounds?: Bounds;
  readonly toWgs84?: DatumShift;
}

/** A grid file in the database. */
export interface GridFile {
  readonly name: string;
  readonly sha256: string;
}

export type HeightModel =
  { readonly kind: 'ellipsoidal' } | { readonly kind: 'egm96' } | { readonly kind: 'geoid'; readonly file: GridFile };

/** The frame that the corrections, and so all measured positions, are in. */
export interface CorrectionsFrame {
  /** `SYSTEM_DATUM`, or the name of a frame such as "ITRF2020". */
  readonly name: string;
  /** The decimal year that the coordinates hold for. */
  readonly epoch?: number;
}

/** The corrections are in the coordinate system's own datum, whichever that is. */
export const SYSTEM_DATUM = 'system';

export interface Tolerances {
  /** The largest standard deviations of a point. */
  readonly horizontalM: number;
  readonly verticalM: number;
  /** How many fixed epochs make a point. */
  readonly epochs: number;
  /** The largest differences of a check shot, a re-occupation or a staked point. */
  readonly checkHorizontalM: number;
  readonly checkVerticalM: number;
}

/** These names are stored. Lengths are in metres, whatever the job's unit. */
export interface JobSettings {
  /** Without one, a job has latitude and longitude only. */
  readonly system?: CoordinateSystem;
  readonly unit: LinearUnit;
  readonly heights: HeightModel;
  readonly frame: CorrectionsFrame;
  /** An NTv2 file between the frame of the corrections and the system's datum. */
  readonly shiftGrid?: GridFile;
  readonly tolerances: Tolerances;
  readonly calibration?: SiteCalibration;
}

export interface Job {
  /** A UUID, so that a job stays itself in another database. */
  readonly id: string;
  readonly name: string;
  readonly createdUnixMs: number;
  readonly settings: JobSettings;
}

export const DEFAULT_JOB_SETTINGS: JobSettings = {
  unit: 'm',
  heights: { kind: 'ellipsoidal' },
  frame: { name: SYSTEM_DATUM },
  tolerances: { horizontalM: 0.03, verticalM: 0.05, epochs: 5, checkHorizontalM: 0.03, checkVerticalM: 0.05 },
};
