import { describe, expect } from 'vitest';
import { InputError } from '../../src/formats/input-error';
import { distance } from '../../src/gnss/vector';
import { solutionRow } from '../../src/rover/solution-csv';
import { solutionNmea } from '../../src/rover/solution-nmea';
import { Dice, nonNumberIn, seeds } from '../support/damage';
import { DAMAGED_ROVERS } from '../support/damaged-rovers';
import { itNeeds } from '../support/needs';

const fixesIn = ({ solutions }) => solutions.filter(({ status }) => status === 'fixed');
const errorsM = (solutions, truth) => solutions.map(({ position }) => distance(position.ecef, truth));
const printed = (solution) => solutionRow(solution) + solutionNmea(solution, { separationM: () => 0 });

/** A damaged delay in a correction can move a fix in a way that no rover can know. */
const MOVES_FIXES = /stream|CLAS/;
/** So does a damaged coordinate of a base, but the user is told of that. */
const placesIn = ({ notices }) => notices.filter((text) => text.startsWith('The base of')).join();

describe('a rover that is given damage behind good checksums', () => {
  for (const [name, prepare] of Object.entries(DAMAGED_ROVERS)) {
    itNeeds('data')(`gives numbers or a refusal, and no wrong fix, with ${name}`, { timeout: 0 }, () => {
      const solve = prepare();
      const whole = solve();
      expect(fixesIn(whole).length).toBeGreaterThan(9);
      expect(Math.max(...errorsM(fixesIn(whole), whole.truth))).toBeLessThan(0.1);
      let fixes = 0;
      for (const seed of seeds(8)) {
        let solved;
        try {
          solved = solve(new Dice(seed, name));
        } catch (error) {
          if (!(error instanceof InputError)) throw new Error(`Seed ${seed}: ${error}`, { cause: error });
          solved = { solutions: [], notices: [error.message] };
        }
        expect(nonNumberIn([solved, solved.solutions.map(printed)]), `seed ${seed}`).toBeUndefined();
        const wrong = errorsM(fixesIn(solved), whole.truth).filter((errorM) => errorM > 0.2);
        const isExcused = MOVES_FIXES.test(name) || placesIn(solved) !== placesIn(whole);
        if (!isExcused) expect.soft(wrong, `seed ${seed}`).toEqual([]);
        fixes += fixesIn(solved).length;
      }
      expect(fixes).toBeGreaterThan(seeds(8).length);
    });
  }

  itNeeds('data')('takes no new integers at an epoch whose phases it cannot explain', () => {
    const name = 'a rover in MeasEpoch';
    const solve = DAMAGED_ROVERS[name]();
    // With these dice, six satellites' damaged phases happen to fit integers that are 0.9 m off.
    for (const seed of [510, 935]) {
      const solved = solve(new Dice(seed, name));
      expect(Math.max(...errorsM(fixesIn(solved), solved.truth))).toBeLessThan(0.1);
      expect(fixesIn(solved).length).toBeGreaterThan(1);
    }
  });
});
