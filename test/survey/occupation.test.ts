import { expect, it } from 'vitest';
import { Occupation } from '../../src/survey/occupation';
import { EQUATOR_M, NOON, positionAt, solutionAt } from '../support/points';

function occupy(epochs, solutions) {
  const occupation = new Occupation(epochs, NOON);
  return solutions.map((solution) => occupation.add(solution));
}
const fixedAt = (second, offset) => solutionAt(second, 'fixed', positionAt(offset));

it('averages the fixed epochs only, and says when it waits for the fix', () => {
  const float = solutionAt(2, 'float', positionAt({ east: 0.4 }));
  const steps = occupy(3, [
    fixedAt(1, { east: 0.001 }),
    float,
    fixedAt(3, { east: 0.002 }),
    fixedAt(4, { east: 0.006 }),
  ]);
  expect(steps.map(({ state }) => state)).toEqual(['averaging', 'waiting-for-fix', 'averaging', 'complete']);
  expect(steps[3].average).toMatchObject({ status: 'fixed', epochs: 3, from: NOON + 1, until: NOON + 4 });
  expect(steps[3].average.position.ecef).toEqual([EQUATOR_M, expect.closeTo(0.003, 9), 0]);
});

it('is no more precise after a hundred epochs than after one', () => {
  const hundred = Array.from({ length: 100 }, (_, index) => fixedAt(index + 1));
  const { sdM, covarianceM2 } = occupy(100, hundred).at(-1).average.position;
  expect([sdM.east, sdM.north, sdM.up]).toEqual([0.003, 0.004, 0.01].map((sd) => expect.closeTo(sd, 9)));
  expect(covarianceM2.northUp).toBeCloseTo(-3e-6, 12);
});

it('reports the scatter where that is worse than the epochs claim', () => {
  const swaying = [-0.01, 0, 0.01].map((north, index) => fixedAt(index + 1, { north }));
  const { sdM } = occupy(3, swaying).at(-1).average.position;
  expect([sdM.east, sdM.north]).toEqual([expect.closeTo(0.003, 9), expect.closeTo(0.01, 9)]);
});

it.each([
  [{ east: 0.06, north: 0.08 }, '0.10 m sideways'],
  [{ up: -0.2 }, '0.20 m down'],
])('fails when the pole moves by %o, even while the fix was lost', (offset, words) => {
  const steps = occupy(5, [fixedAt(1), solutionAt(2, 'float'), fixedAt(60, offset)]);
  expect(steps[2]).toEqual({ state: 'failed', why: expect.stringContaining(words) });
});

it('does not begin at some later fix, which may be elsewhere', () => {
  expect(occupy(1, [solutionAt(1, 'float')])[0].state).toBe('failed');
  expect(occupy(1, [fixedAt(60)])[0].state).toBe('failed');
});

it('counts a repeated epoch once', () => {
  expect(occupy(2, [fixedAt(1), fixedAt(1)])[1]).toEqual({ state: 'averaging', epochs: 1 });
});

const TOLERANCES = { horizontalM: 0.01, verticalM: 0.02 };
const VAGUE = { east: 0.3, north: 0.4, up: 1 };
function occupyTo(demands, solutions, epochs = solutions.length) {
  const occupation = new Occupation(epochs, NOON, demands);
  return solutions.map((solution) => occupation.add(solution));
}

it("leaves out fixed epochs beyond the job's tolerances, and fails on a scatter beyond them", () => {
  const poor = solutionAt(2, 'fixed', positionAt({}, { east: 0.008, north: 0.008, up: 0.01 }));
  const steps = occupyTo(TOLERANCES, [fixedAt(1), poor, fixedAt(3)], 2);
  expect(steps.map(({ state }) => state)).toEqual(['averaging', 'waiting-for-precision', 'complete']);
  expect(occupyTo(TOLERANCES, [poor])[0].why).toContain('precision');
  expect(occupyTo(TOLERANCES, [fixedAt(1), fixedAt(2, { east: 0.03 })])[1].why).toContain('scatter');
});

it('marks a point taken on request by its worst epoch, and tells wandering from walking away', () => {
  const float = (second, east) => solutionAt(second, 'float', positionAt({ east }, VAGUE));
  expect(occupyTo('any-position', [fixedAt(1), float(2, 0.9), fixedAt(3)])[2].average.status).toBe('float');
  expect(occupyTo('any-position', [float(1, 0), float(2, 3)])[1].why).toContain('3.00 m sideways');
});
