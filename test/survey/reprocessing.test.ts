import { expect, it } from 'vitest';
import { DEFAULT_JOB_SETTINGS } from '../../src/survey/job';
import { moveOf, PointEpochs } from '../../src/survey/reprocessing';
import { pointWith, positionAt, solutionAt } from '../support/points';

/** The point was measured from second 0 to second 4, 12 m up. Each epoch is `[second, status, east]`. */
function move(epochs, measured = {}) {
  const point = pointWith({}, measured);
  const sorter = new PointEpochs([point]);
  for (const [second, status, east] of epochs) sorter.add(solutionAt(second, status, positionAt({ east, up: 12 })));
  return moveOf(point, sorter.average(point), DEFAULT_JOB_SETTINGS.tolerances);
}
const steady = (status, east) => [0, 1, 2, 3, 4].map((second) => [second, status, east]);

it('averages only the epochs in which the pole stood on the mark', () => {
  const { after, shiftM, doubt } = move([[-1, 'fixed', 9], ...steady('fixed', 0.02), [5, 'fixed', 9]]);
  expect([after.epochs, doubt]).toEqual([5, undefined]);
  expect(shiftM.east).toBeCloseTo(0.02, 6);
});

it('keeps float epochs out of a fixed average, and doubts one that is left short', () => {
  const { after, shiftM, doubt } = move([
    [0, 'float', 0.4],
    [1, 'float', 0.4],
    [2, 'fixed', 0.01],
  ]);
  expect(after).toMatchObject({ status: 'fixed', epochs: 1 });
  expect(shiftM.east).toBeCloseTo(0.01, 6);
  expect(doubt).toContain('Too few');
});

it('doubts a fix that disagrees with an earlier fix, but not one that replaces a float', () => {
  expect(move(steady('fixed', 0.19)).doubt).toContain('The two fixes differ');
  expect(move(steady('fixed', 0.19), { status: 'float' }).doubt).toBeUndefined();
});

it('offers nothing for a pole that moved unseen, or a time with no corrections', () => {
  const moved = move(
    [
      [0, 'fixed', 0],
      [1, 'fixed', 0.3],
    ],
    { status: 'single' },
  );
  expect([moved.after, moved.doubt]).toEqual([undefined, expect.stringContaining('too far apart')]);
  expect(move(steady('single', 0)).doubt).toContain('no corrected position');
});
