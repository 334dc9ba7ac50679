import { expect, it } from 'vitest';
import { solutionRow } from '../../src/rover/solution-csv';
import { isSound } from '../../src/rover/sound-solution';
import { msmStream, positionFrame, santoDomingo, solveBytes, tenMinutesOf } from '../support/base-and-rover';
import { nonNumberIn } from '../support/damage';
import { itNeeds } from '../support/needs';

itNeeds('data')('a wild number in an orbit from a file costs positions at worst, and is never printed', () => {
  const { base, baseEcef, ephemerides } = santoDomingo();
  const corrections = msmStream(base.slice(0, 4), () => positionFrame(baseEcef));
  for (const wild of [{ crsM: 1e300 }, { clockDriftSS: 1e300 }, { velocityMS: [1e300, 0, 0] }]) {
    const spoilt = ephemerides.map((each) => (/^(G10|R)/.test(each.satellite) ? { ...each, ...wild } : each));
    const { solutions } = solveBytes(tenMinutesOf('rover'), corrections, { ephemerides: spoilt });
    expect(solutions).toHaveLength(40);
    expect(nonNumberIn([solutions, solutions.map(solutionRow)])).toBeUndefined();
  }
});

it('a position is sound from the Dead Sea to a balloon, and not in the mantle or in orbit', () => {
  const at = (ecef) => isSound({ satellites: [], position: { ecef, sdM: { east: 1, north: 1, up: 1 } } });
  const [equatorM, poleM] = [6_378_137, 6_356_752];
  expect([at([0, 0, poleM - 500]), at([equatorM + 40_000, 0, 0])]).toEqual([true, true]);
  expect([at([0, 0, poleM - 50_000]), at([equatorM + 400_000, 0, 0]), at([NaN, 0, 0])]).toEqual([false, false, false]);
});
