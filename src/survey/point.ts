import { fromEnu, localFrame, RAD_PER_DEG, toGeodetic } from '../gnss/geodesy';
import type { GpsTime } from '../gnss/time';
import { add, type Enu, type Vector3 } from '../gnss/vector';
import type { RoverSettings } from '../rover/settings';
import type { FixStatus, Position } from '../rover/solution';
import { combined, type Visit } from './combination';
import type { Purpose } from './purpose';

/** What a point needs to know of an antenna. */
export interface Antenna {
  /** An ANTEX type, or a description of typed offsets. */
  readonly name: string;
  /** From the antenna reference point to the first band's phase centre. */
  readonly offsetM: Enu;
}

/** What stood between the mark and the phase centre. It can be corrected later. */
export interface Mounting {
  /** From the mark up to the antenna reference point. */
  readonly poleHeightM: number;
  readonly antenna?: Antenna;
}

/** The average of an occupation's epochs. */
export interface Average {
  readonly position: Position;
  readonly status: FixStatus;
  readonly epochs: number;
  readonly from: GpsTime;
  readonly until: GpsTime;
}

/**
 * What was measured, which never changes. The engine runs with no pole, so the position is that of the antenna
 * reference point if the engine applied an antenna, and that of the phase centre if it did not.
 */
export interface Measurement extends Average {
  readonly appliedAntenna?: Antenna;
  readonly sessionId: string;
  /** The source of the corrections, without a login. The position is in their frame. */
  readonly corrections: string;
  readonly simulated: boolean;
}

/** The average of the same epochs, solved again later. */
export interface Reprocessed extends Average, Pick<Measurement, 'corrections'> {
  readonly settings: RoverSettings;
  /** The version of Trigpoint that solved it. */
  readonly release: string;
}

export interface Label {
  readonly name: string;
  readonly code: string;
  readonly note: string;
}

export interface Point extends Label, Mounting {
  /** A UUID, so that a point stays itself in another database. */
  readonly id: string;
  /** What the mark is derived from: the reprocessed solution if one was accepted, else the field's. */
  readonly measurement: Measurement;
  /** The field's measurement, of a point that was reprocessed. */
  readonly asMeasured?: Measurement;
  /** It is out of its job: a later point took its name, or it was deleted. It is kept, but not exported. */
  readonly replaced: boolean;
  readonly deleted?: true;
  /** Set for a check shot, an as-staked point and a re-occupation. */
  readonly purpose?: Purpose;
  /** The points of their own, each with its session and pole, that are combined into this one's mark. */
  readonly reoccupations?: readonly Point[];
}

/** The place on the ground, in the frame of the corrections. */
export interface Mark {
  readonly ecef: Vector3;
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly ellipsoidalHeightM: number;
}

const NO_OFFSET: Enu = { east: 0, north: 0, up: 0 };

/** Goes up to the phase centre by the antenna that the engine applied, then down by the true antenna and the pole. */
export function markBelow(solvedEcef: Vector3, applied: Antenna | undefined, mounting: Mounting): Mark {
  const appliedM = applied?.offsetM ?? NO_OFFSET;
  const trueM = mounting.antenna?.offsetM ?? NO_OFFSET;
  const shiftEcef = fromEnu(localFrame(toGeodetic(solvedEcef)), {
    east: appliedM.east - trueM.east,
    north: appliedM.north - trueM.north,
    up: appliedM.up - trueM.up - mounting.poleHeightM,
  });
  return markAt(add(solvedEcef, shiftEcef));
}

function markAt(ecef: Vector3): Mark {
  const { latitudeRad, longitudeRad, heightM } = toGeodetic(ecef);
  return {
    ecef,
    latitudeDeg: latitudeRad / RAD_PER_DEG,
    longitudeDeg: longitudeRad / RAD_PER_DEG,
    ellipsoidalHeightM: heightM,
  };
}

/** From this point's own occupation alone. */
export const ownMarkOf = (point: Point): Mark =>
  markBelow(point.measurement.position.ecef, point.measurement.appliedAntenna, point);

/** Absent for a point with one occupation. A re-occupation that is not fixed never dilutes a fixed point. */
function combinationOf(point: Point): Visit | undefined {
  const fixed = point.reoccupations?.filter(({ measurement }) => measurement.status === 'fixed') ?? [];
  if (fixed.length === 0) return undefined;
  return combined(
    [point, ...fixed].map((visit) => ({ ecef: ownMarkOf(visit).ecef, sdM: visit.measurement.position.sdM })),
  );
}

/** With the re-occupations that were combined into it. */
export function markOf(point: Point): Mark {
  const combination = combinationOf(point);
  return combination ? markAt(combination.ecef) : ownMarkOf(point);
}

/** One standard deviation of `markOf`, in metres. */
export const precisionOf = (point: Point): Enu => (combinationOf(point) ?? point.measurement.position).sdM;
