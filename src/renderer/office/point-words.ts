import type { JobView } from '../../app/api/jobs';
import type { Enu } from '../../gnss/vector';
import { ABSENT } from '../format';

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

/** A job without a coordinate system has latitude and longitude. */
export function axesOf({ settings, axes, unit }: JobView): Axis[] {
  const axis = (column: Axis['column'], title: string, decimals: number): Axis => ({
    column,
    title,
    show: (value) => value?.toFixed(decimals) ?? ABSENT,
  });
  const level = settings.system
    ? [axis('northing', `${axes.northing} (${unit.symbol})`, 3), axis('easting', `${axes.easting} (${unit.symbol})`, 3)]
    : [axis('northing', 'Latitude (°)', 8), axis('easting', 'Longitude (°)', 8)];
  return [...level, axis('height', `Height (${unit.symbol})`, 3)];
}
