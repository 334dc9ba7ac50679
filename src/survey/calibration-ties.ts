import { SingularValueDecomposition } from 'ml-matrix';
import { mean } from '../estimation/statistics';
import type { CalibrationPair, GridMetres, SiteCalibration } from './coordinates/site-transform';
import type { Place } from './plane';

/** One mark, as measured on the job's projection and as the site's control gives it. */
export interface Tie extends Pick<CalibrationPair, 'controlId' | 'pointId' | 'name'> {
  readonly measured: GridMetres;
  readonly control: Place;
  readonly horizontal: boolean;
  readonly vertical: boolean;
}

export type Origin = Pick<SiteCalibration, 'originNorthingM' | 'originEastingM'>;

export const fromOrigin = ({ northingM, eastingM }: Place, origin: Origin): [north: number, east: number] => [
  northingM - origin.originNorthingM,
  eastingM - origin.originEastingM,
];

export function middleOf(places: readonly Place[]): Origin {
  return {
    originNorthingM: mean(places.map(({ northingM }) => northingM)),
    originEastingM: mean(places.map(({ eastingM }) => eastingM)),
  };
}

/** The root mean square distance from their middle, along their longest direction and across it. */
export function spreadsM(places: readonly Place[]): number[] {
  const middle = middleOf(places);
  const { diagonal } = new SingularValueDecomposition(places.map((place) => fromOrigin(place, middle)));
  return diagonal.map((value) => value / Math.sqrt(places.length));
}
