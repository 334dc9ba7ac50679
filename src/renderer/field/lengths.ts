// Lengths as the current job shows them. What comes in is in metres.
import type { UnitDetails } from '../../survey/coordinates/units';
import { app } from '../app.svelte';
import { ABSENT } from '../format';

const METRES: UnitDetails = {
  metres: 1,
  symbol: 'm',
  name: 'metres',
  small: { metres: 0.001, symbol: 'mm', decimals: 0 },
};

export const unit = (): UnitDetails => app.job?.unit ?? METRES;

export function figure(valueM: number | undefined): string {
  if (valueM === undefined) return ABSENT;
  const text = (valueM / unit().metres).toFixed(3);
  return Number(text) === 0 ? '0.000' : text;
}

export const length = (valueM: number | undefined): string =>
  valueM === undefined ? ABSENT : `${figure(valueM)} ${unit().symbol}`;

export const signed = (valueM: number | undefined): string =>
  `${Number(figure(valueM)) > 0 ? '+' : ''}${figure(valueM)}`;

/** A south-oriented grid counts to the south and the west. */
export const isSouthOriented = (): boolean => app.job?.axes.northing === 'Southing';

/** `upM` is the ground less the design. */
export const cutOrFill = (upM: number): string => (upM > 0 ? 'Cut' : 'Fill');
