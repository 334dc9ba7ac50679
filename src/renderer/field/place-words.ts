import type { NamedPlace } from '../../app/field/job-places';
import type { Target } from '../../survey/purpose';

export const KIND_WORDS: Record<NamedPlace['kind'], string> = {
  control: 'control',
  design: 'design',
  measured: 'measured',
  check: 'check shot',
  stake: 'as staked',
  reoccupation: 're-occupation',
};

export const isUnfixed = ({ status }: NamedPlace): boolean => status !== undefined && status !== 'fixed';

/** A point that is not fixed says so wherever it is named. */
export const markedName = (place: NamedPlace): string =>
  isUnfixed(place) ? `${place.name} (${place.status?.toUpperCase()})` : place.name;

export const targetName = (target: Target): string =>
  target.kind === 'point' ? target.point.name : `the line ${target.from.name} to ${target.to.name}`;
