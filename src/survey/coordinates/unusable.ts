import { InputError } from '../../formats/input-error';

export const GEOID_APART =
  'Give the horizontal system alone, and choose the geoid under Heights, so that it is applied once';
export const NOT_PROJECTED = 'has no northing and easting. Choose a projected system, such as a UTM zone';

export const unusable = (systemName: string, why: string): InputError =>
  new InputError(`${systemName} cannot be used: ${why}.`);
