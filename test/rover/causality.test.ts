import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect } from 'vitest';
import { fromCalendar } from '../../src/gnss/time';
import { solveBytes } from '../support/engine';
import { itNeeds } from '../support/needs';
import { temporaryFolder } from '../support/programs';
import { correctionsOf, PARIS } from '../support/real-network';

const at = (minute) => fromCalendar(2018, 1, 21, 21, minute);

/** A Paris RINEX file's header, and its body before and from a whole minute. */
function splitAt(path, minute) {
  const text = readFileSync(path, 'latin1');
  const [body, cut] = [
    text.indexOf('\n', text.indexOf('END OF HEADER')),
    text.search(`\n 18 [ 0]1 21 21 ${minute} [ 0]0\\.0`),
  ];
  expect(cut).toBeGreaterThan(body);
  const [header, before, from] = [text.slice(0, body + 1), text.slice(body + 1, cut + 1), text.slice(cut + 1)];
  return { before: Buffer.from(header + before, 'latin1'), from: Buffer.from(header + from, 'latin1') };
}

describe('causality, on real data', () => {
  itNeeds('data')('cutting the files short changes no earlier correction or solution', () => {
    const folder = temporaryFolder();
    const [rover, corrections] = [readFileSync(PARIS.rover), correctionsOf(PARIS)];
    const { solutions } = solveBytes(rover, corrections);
    for (const minute of [11, 37]) {
      const observations = PARIS.observations.map((path) => {
        writeFileSync(join(folder, basename(path)), splitAt(path, minute).before);
        return join(folder, basename(path));
      });
      const short = correctionsOf({ ...PARIS, observations });
      expect(short.length).toBeLessThan(corrections.length);
      expect(Buffer.compare(short, corrections.subarray(0, short.length))).toBe(0);

      const earlier = solutions.filter(({ time }) => time < at(minute));
      expect(earlier).toHaveLength(2 * minute);
      expect(earlier.at(-1).status).toBe('fixed');
      expect(solveBytes(splitAt(PARIS.rover, minute).before, short).solutions).toEqual(earlier);
    }
  });

  itNeeds('data')('a run started at a restart boundary gives the solutions that restarting does', () => {
    const corrections = correctionsOf(PARIS);
    for (const settings of [{ bands: 'L1' }, { motion: 'static' }]) {
      const { solutions } = solveBytes(readFileSync(PARIS.rover), corrections, { ...settings, restartEveryS: 1200 });
      for (const minute of [20, 40]) {
        const inWindow = ({ time }) => time >= at(minute) && time < at(minute + 20);
        const started = solveBytes(splitAt(PARIS.rover, minute).from, corrections, settings).solutions.filter(inWindow);
        expect(started).toHaveLength(40);
        expect(started).toEqual(solutions.filter(inWindow));
      }
    }
  });
});
