import { expect, it } from 'vitest';
import { ColdStartTally } from '../../bench/cold-start-tally';

// On the equator at longitude 0, up is x and east is y.
const TRUTH = [6_378_137, 0, 0];
const solution = (time, status, upM, eastM) => ({ time, status, ecef: [TRUTH[0] + upM, eastM, 0] });

it('counts wrong fixes, times a start to its first right fix, and gives a start without one its whole window', () => {
  const tally = new ColdStartTally();
  const wrong = [solution(30, 'fixed', 0, 0.11), solution(60, 'fixed', -0.21, 0)];
  expect(tally.add([solution(0, 'float', 1, 1), ...wrong, solution(90, 'fixed', 0.04, 0.03)], TRUTH, 600)).toEqual(
    wrong,
  );
  tally.add([solution(600, 'float', 0, 0)], TRUTH, 600);
  expect(Object.values(tally.row())).toEqual([2, 1, '2 of 3', 1, '90, 345, 600', '20.0', '30, 40']);
});
