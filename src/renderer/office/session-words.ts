import type { FixStatus, Reason } from '../../rover/solution';
import type { SessionSummary } from '../../store/sessions';
import { ABSENT, duration } from '../format';

export const STATUS_WORDS: Record<FixStatus, string> = {
  fixed: 'Fixed',
  float: 'Float',
  single: 'Single',
  none: 'No position',
};

export const STATUS_TONES: Record<FixStatus, string> = { fixed: 'good', float: 'caution', single: 'bad', none: 'idle' };

/** The stored names are words already. */
export const reasonWords = (reason: Reason): string => reason.replaceAll('-', ' ');

export const sessionDuration = ({ firstTime, lastTime }: SessionSummary): string =>
  duration(firstTime === undefined || lastTime === undefined ? undefined : lastTime - firstTime);

export const timeToFix = ({ epochs, timeToFirstFixS }: SessionSummary): string =>
  epochs > 0 && timeToFirstFixS === undefined ? 'never' : duration(timeToFirstFixS);

/** Rounded down, so that 100 % means every epoch. */
export const shareFixed = ({ epochs, fixedEpochs }: Pick<SessionSummary, 'epochs' | 'fixedEpochs'>): string =>
  epochs > 0 ? `${Math.floor((100 * fixedEpochs) / epochs)} %` : ABSENT;

/** A source without its scheme, folders and options: `COM3`, `none`, `rover.ubx` or `caster.example.org:2101/NET`. */
export function sourceWords(source: string): string {
  const place = source.replace(/^\w+:(\/\/)?/, '').replace(/\?\w+=[^?]*$/, '');
  return source.startsWith('file:') ? place.replace(/^.*[\\/]/, '') : place || source.replace(/:.*/, '');
}
