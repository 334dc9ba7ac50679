import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { it } from 'vitest';

const DATA = resolve(process.env.TRIGPOINT_TEST_DATA ?? join(import.meta.dirname, '../../../shared/data'));

/** The path of a file of real test data. */
export const dataPath = (path) => join(DATA, path);

/** The path of a program on PATH, if it is installed. */
export const programPath = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

/**
 * `it` for a test that needs the real data ('data') or Debian programs (their names). Where one is absent the test is
 * skipped and says so by name; when CI is set it fails instead.
 */
export function itNeeds(...needs) {
  const absent = needs.filter((need) => (need === 'data' ? !existsSync(DATA) : !programPath(need)));
  if (absent.length === 0) return it;
  const why = `needs ${absent.map((need) => (need === 'data' ? `the test data at ${DATA}` : need)).join(' and ')}`;
  return (name) =>
    it(name, ({ skip }) => {
      if (process.env.CI) throw new Error(`"${name}" ${why}`);
      process.stderr.write(`Skipped "${name}": it ${why}\n`);
      skip(why);
    });
}
