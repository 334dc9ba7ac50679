import { expect } from 'vitest';
import { itNeeds } from '../support/needs';
import {
  correctionsOf,
  fixedShare,
  networkOf,
  roverOf,
  siteNamed,
  solveEpochs,
  wrongTimes,
} from '../support/real-sites';

const it = itNeeds('data');
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

it('fixes two u-blox receivers at once on three systems', () => {
  const site = siteNamed('santo-domingo');
  const corrections = correctionsOf(networkOf(site, { count: 300 }));
  for (const bands of ['L1', 'all']) {
    const all = solveEpochs(roverOf(site, 300), corrections, site.truth, { bands, restartEveryS: 600 });
    const solutions = all.filter(({ time }) => time >= corrections[40].time && time <= corrections.at(-1).time);
    expect(wrongTimes(solutions)).toEqual([]);
    expect(fixedShare(solutions)).toBeGreaterThan(0.98);
    const fixed = solutions.filter(({ status }) => status === 'fixed');
    expect(rms(fixed.map(({ error }) => Math.hypot(error.east, error.north)))).toBeLessThan(0.0055);
    expect(
      new Set(
        fixed.flatMap(({ satellites }) =>
          satellites.filter(({ use }) => use === 'fixed').map(({ satellite }) => satellite[0]),
        ),
      ),
    ).toEqual(new Set('GEC'));
  }
});
