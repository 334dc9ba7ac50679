// Where the real recordings and their acceptance cases are. They are no part of the repository.
import { join, resolve } from 'node:path';
import { packageRoot } from '../src/cli/package-root';

const SHARED = join(packageRoot(), '..', 'shared');
export const DATA = resolve(process.env.TRIGPOINT_TEST_DATA ?? join(SHARED, 'data'));
export const ACCEPTANCE = join(SHARED, 'acceptance');

/** Whether all that a benchmark needs is there. If not, it says that the benchmark is skipped. */
export function has(name: string, needs: Readonly<Record<string, unknown>>): boolean {
  const absent = Object.keys(needs).filter((need) => !needs[need]);
  if (absent.length > 0) console.error(`${name} is skipped: it needs ${absent.join(' and ')}.`);
  return absent.length === 0;
}
