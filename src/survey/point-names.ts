export const FIRST_NAME = 'P1';

/** Counts up the last number in a name, keeping its width: `CP09` gives `CP10`. A name without one gets a 2. */
export function nameAfter(name: string): string {
  const match = /(\d+)(\D*)$/.exec(name);
  if (!match) return `${name}2`;
  const [, digits, ending] = match;
  return name.slice(0, match.index) + String(BigInt(digits) + 1n).padStart(digits.length, '0') + ending;
}

export function freeNameAfter(name: string, isTaken: (name: string) => boolean): string {
  let next = nameAfter(name);
  while (isTaken(next)) next = nameAfter(next);
  return next;
}
