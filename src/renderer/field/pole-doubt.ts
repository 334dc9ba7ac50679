import { metres } from '../format';
import { POLE_FIELD, USUAL_POLE_M } from '../pole';
import { length, unit } from './lengths';

/** In a job in feet, a pole under this was probably typed in metres. */
const SHORT_POLE_M = 0.8;

/** What to tell the surveyor about a pole height that is missing or unlikely. */
export function poleDoubt(heightM: number | undefined): string | undefined {
  if (heightM === undefined)
    return `Type the pole height, up to ${length(POLE_FIELD.max)}, with three decimals at most.`;
  if (heightM === 0) return 'With no pole, the antenna is on the mark.';
  if (heightM > USUAL_POLE_M) return `That is a very tall pole. Is it in ${unit().name}?`;
  if (unit().metres !== 1 && heightM < SHORT_POLE_M) return `That is only ${metres(heightM)}. Is it in feet?`;
  return undefined;
}
