// Commander's parsers for the arguments that several commands take.
import { InvalidArgumentError, Option } from 'commander';
import { isOnEarth } from '../app/base-position';
import { addSeconds, parseGpsTime, SECONDS_PER_DAY, type GpsTime } from '../gnss/time';
import type { Vector3 } from '../gnss/vector';

export const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices);

/** A number within limits. `what` completes "It must be …". */
export function numberBetween(least: number, most: number, what: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!(value >= least && value <= most)) throw new InvalidArgumentError(`It must be ${what}.`);
    return value;
  };
}

/** For an option that may be given more than once. */
export const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a whole number up to 65535.');
}

/** Gives noon, the time that is nearest to all of that day. */
export function parseDate(text: string): GpsTime {
  const midnight = /^\d{4}-\d\d-\d\d$/.test(text) ? parseGpsTime(text) : undefined;
  if (midnight === undefined || midnight < 0) {
    throw new InvalidArgumentError('It must be a day since GPS began, written like 2024-03-13.');
  }
  return addSeconds(midnight, SECONDS_PER_DAY / 2);
}

/** X,Y,Z, with commas or blanks between them. */
export function earthCentred(isPlausible: (ecef: Vector3) => boolean = isOnEarth): (text: string) => Vector3 {
  return (text) => {
    const parts = text.trim().split(/\s*,\s*|\s+/);
    const [x, y, z] = parts.map((part) => (part === '' ? NaN : Number(part)));
    if (parts.length === 3 && isPlausible([x, y, z])) return [x, y, z];
    throw new InvalidArgumentError(
      'It must be X,Y,Z in Earth-centred metres, of a place near the ground, such as 4201577.2,189859.9,4779064.6.',
    );
  };
}

/** As the interface stores it: a name from a macOS file or terminal may have its accents as characters of their own. */
export function parseJobName(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('A job needs a name.');
  return text.trim().normalize();
}
