// From the frame of the corrections to the datum of a job's system, in two legs: between modern frames, where heights
// are taken, and then horizontally to an older datum.
import type { ShiftGrid } from '../../formats/grids/ntv2';
import { InputError } from '../../formats/input-error';
import type { Vector3 } from '../../gnss/vector';
import { SYSTEM_DATUM, type CoordinateSystem, type CorrectionsFrame } from '../job';
import { centreOf, kmOutside } from './bounds';
import { frameFittedTo } from './datum-shifts';
import { GNSS_ELLIPSOID, isSameEllipsoid, latLonOn, undoShift, type Ellipsoid, type LatLon } from './ellipsoid';
import { datumKey, frameNamed, helmertAt, WGS84_FRAME, type Frame } from './frames';
import { applyHelmert, undoHelmert } from './helmert';

export interface PathStep {
  readonly text: string;
  /** Absent when it is not known. */
  readonly accuracyM?: number;
  readonly byGrid?: true;
}

interface FrameLeg {
  readonly steps: readonly PathStep[];
  readonly forward: (ecef: Vector3) => Vector3;
  readonly back: (ecef: Vector3) => Vector3;
}

interface DatumLeg {
  readonly steps: readonly PathStep[];
  readonly forward: (ecef: Vector3) => LatLon;
}

/** With no steps, nothing is shifted. */
export interface FramePath {
  readonly frames: FrameLeg;
  readonly datum: DatumLeg;
}

export interface NamedShiftGrid {
  readonly name: string;
  readonly grid: ShiftGrid;
}

const SAME_FRAME: FrameLeg = { steps: [], forward: (ecef) => ecef, back: (ecef) => ecef };
const SAME_DATUM: DatumLeg = { steps: [], forward: (ecef) => latLonOn(GNSS_ELLIPSOID, ecef) };
/** How far the plates have carried regional frames from WGS 84 by now. */
const REGIONAL_FRAME_DRIFT_M = 2;
/** How closely the present realisations of WGS 84 follow the ITRF. */
const WGS84_TO_ITRF_M = 0.05;

export const datumName = (system: CoordinateSystem): string => system.datum ?? `the datum of ${system.name}`;

export function isOwnDatum(frameName: string, system: CoordinateSystem): boolean {
  if (frameName === SYSTEM_DATUM || datumKey(frameName) === datumKey(system.datum ?? '')) return true;
  const frame = frameNamed(frameName);
  return frame !== undefined && frame === frameNamed(system.datum);
}

/** Corrections can be in a datum only if it is centred on the Earth, as those made with GNSS are. */
export const isGnssDatum = (system: CoordinateSystem, ellipsoid: Ellipsoid): boolean =>
  isSameEllipsoid(ellipsoid, GNSS_ELLIPSOID) && Math.hypot(...(system.toWgs84?.helmert.slice(0, 3) ?? [])) < 5;

/** Where a new job starts: the system's own datum if corrections can be in that, or else the frame nearest to it. */
export const usualFrame = (system: CoordinateSystem, ellipsoid: Ellipsoid): CorrectionsFrame => ({
  name: isGnssDatum(system, ellipsoid) ? SYSTEM_DATUM : (frameFittedTo(system.datum) ?? WGS84_FRAME.name),
});

function noPath(from: string, to: string): InputError {
  return new InputError(
    `Trigpoint has no transformation from ${from} to ${to}. Check the frame of the corrections, or give an NTv2 grid.`,
  );
}

function betweenFrames(from: Frame, to: Frame, epoch: number | undefined): FrameLeg {
  if (from === to) return SAME_FRAME;
  if (from.region && to.region && from.region !== to.region) throw noPath(from.name, to.name);
  if (!from.link || !to.link) {
    const accuracyM = from.region || to.region ? REGIONAL_FRAME_DRIFT_M : WGS84_TO_ITRF_M;
    return { ...SAME_FRAME, steps: [{ text: `${from.name} is taken as ${to.name}, with no shift`, accuracyM }] };
  }
  // Two frames on one plate keep their distance, so any epoch gives the same result.
  const year = from.region && to.region ? 2020 : epoch;
  if (year === undefined) {
    throw new InputError(`${from.name} and ${to.name} move apart year by year. Give the epoch of the corrections.`);
  }
  const links = [from.link, to.link];
  const [leaving, entering] = links.map((link) => (link === 'itself' ? [0, 0, 0] : helmertAt(link, year)));
  const published = links.filter((link) => link !== 'itself');
  const sources = published.map(({ source }) => source).join(' and ');
  const when = from.region && to.region ? '' : ` at epoch ${year.toFixed(2)}`;
  const accuracyM = Math.hypot(...published.map((link) => link.accuracyM));
  return {
    steps: [{ text: `${from.name} to ${to.name}${when} (${sources})`, accuracyM }],
    forward: (ecef) => applyHelmert(entering, undoHelmert(leaving, ecef)),
    back: (ecef) => applyHelmert(leaving, undoHelmert(entering, ecef)),
  };
}

/** Whether the grid's shifts lead away from the system's datum. Its ellipsoids tell, or else the names of its sides. */
function startsAtDatum(
  { name, grid }: NamedShiftGrid,
  system: CoordinateSystem,
  ellipsoid: Ellipsoid,
  frame: string,
): boolean {
  const fits = [
    [grid.from, grid.to],
    [grid.to, grid.from],
  ].filter(([datum, other]) => isSameEllipsoid(datum, ellipsoid) && isSameEllipsoid(other, GNSS_ELLIPSOID));
  const named = fits.filter(
    ([datum, other]) =>
      datumKey(datum.name) === datumKey(system.datum ?? '') || datumKey(other.name) === datumKey(frame),
  );
  const found = fits.length === 1 ? fits : named;
  if (found.length === 1) return found[0][0] === grid.from;
  throw new InputError(
    `${name} shifts from ${grid.from.name} to ${grid.to.name}, which does not join ${frame} to ${datumName(system)}.`,
  );
}

function throughGrid(shift: NamedShiftGrid, isFromDatum: boolean, text: string): DatumLeg {
  const shifted = ({ latitudeDeg, longitudeDeg }: LatLon): LatLon => {
    const by = shift.grid.shiftAt(latitudeDeg, longitudeDeg);
    if (!by) throw new InputError(`The position is outside the shift grid ${shift.name}.`);
    return { latitudeDeg: latitudeDeg + by.northDeg, longitudeDeg: longitudeDeg + by.eastDeg };
  };
  return {
    steps: [{ text: `${text} by the NTv2 grid ${shift.name}`, byGrid: true }],
    forward: (ecef) => (isFromDatum ? undoShift(SAME_DATUM.forward(ecef), shifted) : shifted(SAME_DATUM.forward(ecef))),
  };
}

function throughHelmert(system: CoordinateSystem, ellipsoid: Ellipsoid, from: string): DatumLeg {
  if (!system.toWgs84) throw noPath(from, datumName(system));
  const { helmert, accuracyM } = system.toWgs84;
  const text = helmert.every((value) => value === 0)
    ? `${from} is taken as ${datumName(system)}, with no shift`
    : `${from} to ${datumName(system)} by a Helmert transformation, the reverse of (${helmert.map((value) => Number(value.toFixed(4))).join(', ')})`;
  return { steps: [{ text, accuracyM }], forward: (ecef) => latLonOn(ellipsoid, undoHelmert(helmert, ecef)) };
}

/** Throws an `InputError` where there is no known way. */
export function framePath(
  { name, epoch }: CorrectionsFrame,
  system: CoordinateSystem,
  ellipsoid: Ellipsoid,
  shift?: NamedShiftGrid,
): FramePath {
  if (isOwnDatum(name, system)) {
    if (!shift) return { frames: SAME_FRAME, datum: SAME_DATUM };
    throw new InputError(
      `The corrections are said to be in ${datumName(system)} already, so ${shift.name} would shift them twice. Remove the grid, or choose their frame.`,
    );
  }
  const from = frameNamed(name);
  if (!from || (from.region && system.bounds && kmOutside(from.region, centreOf(system.bounds)) > 0)) {
    throw noPath(name, datumName(system));
  }
  if (shift) {
    const isFromDatum = startsAtDatum(shift, system, ellipsoid, from.name);
    const via =
      frameNamed((isFromDatum ? shift.grid.to : shift.grid.from).name) ??
      frameNamed(frameFittedTo(system.datum)) ??
      from;
    return {
      frames: betweenFrames(from, via, epoch),
      datum: throughGrid(shift, isFromDatum, `${via.name} to ${datumName(system)}`),
    };
  }
  const own = frameNamed(system.datum);
  if (own) return { frames: betweenFrames(from, own, epoch), datum: SAME_DATUM };
  // A shift "to WGS 84" is too rough to tell it from a modern frame, unless it is known to have been fitted to one.
  const via = (from.link && frameNamed(frameFittedTo(system.datum))) || from;
  return { frames: betweenFrames(from, via, epoch), datum: throughHelmert(system, ellipsoid, via.name) };
}
