import { InvalidArgumentError } from 'commander';

/** Commander's parser for a number within limits. `what` completes "It must be …". */
export function numberBetween(least: number, most: number, what: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!(value >= least && value <= most)) throw new InvalidArgumentError(`It must be ${what}.`);
    return value;
  };
}

/** Commander's parser for an option that may be given more than once. */
export const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a whole number up to 65535.');
}
