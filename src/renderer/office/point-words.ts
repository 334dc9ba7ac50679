import type { JobView } from '../../app/api/jobs';
import type { Enu } from '../../gnss/vector';
import type { PointEdit } from '../../store/points';
import type { Antenna, Reprocessed } from '../../survey/point';
import type { Purpose } from '../../survey/purpose';
import { ABSENT, metres } from '../format';

/** Rounded up, so that a precision never looks better than it is. */
export const precisionMm = (horizontalM: number, verticalM: number): string =>
  [horizontalM, verticalM].map((sdM) => Math.ceil(sdM * 1000 - 1e-6)).join(' / ');
export const sdMm = ({ east, north, up }: Enu): string => precisionMm(Math.hypot(east, north), up);

export const manyPoints = (points: number): string => `${points.toLocaleString('en')} point${points === 1 ? '' : 's'}`;

export function signedM(valueM: number): string {
  const digits = Math.abs(valueM).toFixed(3);
  return Number(digits) === 0 ? digits : `${valueM < 0 ? '−' : '+'}${digits}`;
}

export interface Axis {
  readonly column: 'northing' | 'easting' | 'height';
  readonly title: string;
  show(value: number | undefined): string;
}

/** A job without a coordinate system has latitude, longitude and ellipsoidal height. */
export function axesOf({ settings, axes, unit }: JobView): Axis[] {
  const axis = (column: Axis['column'], title: string, decimals: number): Axis => ({
    column,
    title,
    show: (value) => value?.toFixed(decimals) ?? ABSENT,
  });
  if (!settings.system) {
    const height = axis('height', `Ellipsoidal height (${unit.symbol})`, 3);
    return [axis('northing', 'Latitude (°)', 8), axis('easting', 'Longitude (°)', 8), height];
  }
  return [
    axis('northing', `${axes.northing} (${unit.symbol})`, 3),
    axis('easting', `${axes.easting} (${unit.symbol})`, 3),
    axis('height', `Height (${unit.symbol})`, 3),
  ];
}

const quote = (text: unknown): string => (text ? `“${text}”` : 'none');
const antennaWords = (antenna: Antenna | null): string =>
  antenna ? `${antenna.name} (${metres(antenna.offsetM.up)})` : 'none';

export function editWords({ field, before, after }: PointEdit, unit: JobView['unit']): string {
  const fromTo = <Value>(what: string, words: (value: Value) => string): string =>
    `${what} from ${words(before as Value)} to ${words(after as Value)}`;
  switch (field) {
    case 'name':
    case 'code':
    case 'note':
      return fromTo(field, quote);
    case 'poleHeightM':
      return fromTo('pole height', (heightM: number) => `${(heightM / unit.metres).toFixed(3)} ${unit.symbol}`);
    case 'antenna':
      return fromTo('antenna', antennaWords);
    case 'reprocessed': {
      const solved = after as Reprocessed | null;
      return solved ? `reprocessed to ${solved.status}, with ${solved.corrections}` : 'returned to as measured';
    }
    case 'purpose':
      return (after as Purpose | null)?.combined ? 'combined with its first occupation' : 'no longer combined';
    case 'replaced':
      return after ? 'taken out of its job' : 'back in its job';
    case 'deleted':
      return after ? 'deleted' : 'restored';
  }
}
