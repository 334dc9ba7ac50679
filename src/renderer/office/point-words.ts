import type { JobView } from '../../app/api/jobs';
import type { Enu } from '../../gnss/vector';
import type { UnitDetails } from '../../survey/coordinates/units';
import type { Verdict } from '../../survey/stake-out';
import { ABSENT } from '../format';

/** Rounded up, so that a precision never looks better than it is. */
export function precisionFigures(horizontalM: number, verticalM: number, { small }: UnitDetails): string {
  const stepM = small.metres / 10 ** small.decimals;
  const roundedUpM = [horizontalM, verticalM].map((sdM) => Math.ceil(sdM / stepM - 1e-6) * stepM);
  return roundedUpM.map((sdM) => (sdM / small.metres).toFixed(small.decimals)).join(' / ');
}

export const sdFigures = ({ east, north, up }: Enu, unit: UnitDetails): string =>
  precisionFigures(Math.hypot(east, north), up, unit);

export function signedIn(unit: UnitDetails, valueM: number): string {
  const digits = Math.abs(valueM / unit.metres).toFixed(3);
  return Number(digits) === 0 ? digits : `${valueM < 0 ? '−' : '+'}${digits}`;
}

/** How a check, a stake or a re-occupation differs from its target. */
export function verdictWords({ northM, eastM, upM, line }: Verdict, { axes, unit }: JobView): string {
  const lengthsM = {
    station: line?.stationM,
    offset: line?.offsetM,
    [`Δ ${axes.northing.toLowerCase()}`]: northM,
    [`Δ ${axes.easting.toLowerCase()}`]: eastM,
    'Δ height': upM,
  };
  const parts = Object.entries(lengthsM).flatMap(([title, valueM]) =>
    valueM === undefined ? [] : [`${title} ${signedIn(unit, valueM)}`],
  );
  return `${parts.join(', ')} ${unit.symbol}`;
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
