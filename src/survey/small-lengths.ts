// Precisions, tolerances and small differences, as flags, histories and the report tell them.
import type { Enu } from '../gnss/vector';
import type { UnitDetails } from './coordinates/units';

/** `30 mm across and 50 mm in height`, with no signs. */
export function acrossAndUp(acrossM: number, upM: number | undefined, { small }: UnitDetails): string {
  const told = (lengthM: number): string =>
    `${(Math.abs(lengthM) / small.metres).toFixed(small.decimals)} ${small.symbol}`;
  return `${told(acrossM)} across${upM === undefined ? '' : ` and ${told(upM)} in height`}`;
}

/** `10 / 19`, across and in height. Rounded up, so that a precision never looks better than it is. */
export function precisionFigures({ east, north, up }: Enu, { small }: UnitDetails): string {
  const steps = 10 ** small.decimals;
  const figure = (sdM: number): string =>
    (Math.ceil((sdM / small.metres) * steps - 1e-6) / steps).toFixed(small.decimals);
  return `${figure(Math.hypot(east, north))} / ${figure(up)}`;
}
