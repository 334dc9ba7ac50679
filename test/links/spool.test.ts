import { readdirSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Spool } from '../../src/links/spool';
import { temporaryFolder } from '../support/programs';

function spoolIn(folder) {
  vi.stubEnv('TMPDIR', folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  return new Spool();
}

it('gives sections in their order, however long, and leaves no file', () => {
  const folder = temporaryFolder();
  const spool = spoolIn(folder);
  const lines = (word) => Array.from({ length: 20_000 }, (_, index) => `${word} ${index}\n`);
  const [tenth, second] = [lines('chêne 🌳'), lines('kerb')];
  tenth.forEach((line, index) => {
    spool.add(10, line);
    spool.add(2, second[index]);
  });
  spool.add(0, 'head\n');
  expect(readdirSync(folder)).toHaveLength(1);
  expect([...spool.chunks()].join('')).toBe(['head\n', ...second, ...tenth].join(''));
  spool.close();
  expect(readdirSync(folder)).toEqual([]);
});

it('says when the temporary folder cannot be written', () => {
  const spool = spoolIn(`${temporaryFolder()}/absent`);
  expect(() => spool.add(0, 'x'.repeat(100_000))).toThrow(/temporary folder .*absent cannot be written \(ENOENT\)/);
});
