import { InvalidArgumentError } from 'commander';
import { addSeconds, parseGpsTime, SECONDS_PER_DAY, type GpsTime } from '../gnss/time';

/** Commander's parser for a day. It gives noon, the time that is nearest to all of that day. */
export function parseDate(text: string): GpsTime {
  const midnight = /^\d{4}-\d\d-\d\d$/.test(text) ? parseGpsTime(text) : undefined;
  if (midnight === undefined || midnight < 0) {
    throw new InvalidArgumentError('It must be a day since GPS began, written like 2024-03-13.');
  }
  return addSeconds(midnight, SECONDS_PER_DAY / 2);
}
