import { expect, it } from 'vitest';
import { markOf } from '../../src/survey/point';
import { positionAt } from '../support/points';
import { surveyDatabase } from '../support/survey-database';

function site() {
  const survey = surveyDatabase();
  const ids = ['P1', 'P2', 'P3'].map((name) => survey.add({ name, poleHeightM: 2 }).id);
  const { changes } = survey.points;
  let unixMs = 3000;
  const change = (which, fields) =>
    changes.apply(
      'Site',
      which.map((id) => [id, fields]),
      (count) => `Changed ${count}`,
      unixMs++,
    );
  const undo = ({ id }) => changes.undo(id, unixMs++);
  const heights = () => ids.map((id) => Number(markOf(survey.points.get(id)).ellipsoidalHeightM.toFixed(4)));
  return { ...survey, ids, changes, change, undo, heights };
}

it('undoes and redoes a bulk edit as one, and keeps every step in the history', () => {
  const { points, ids, changes, change, undo, heights } = site();
  const made = change(ids.slice(0, 2), { poleHeightM: 1.5, code: 'KERB' });
  expect(heights()).toEqual([10.5, 10.5, 10]);

  const undone = undo(made);
  expect(heights()).toEqual([10, 10, 10]);
  expect(points.get(ids[0]).code).toBe('');
  expect(() => undo(made)).toThrow('undone already');
  undo(undone);
  expect(heights()).toEqual([10.5, 10.5, 10]);
  expect(changes.list('Site').map(({ summary, isUndone }) => [summary, isUndone])).toEqual([
    ['Redone: Changed 2', false],
    ['Undone: Changed 2', true],
    ['Changed 2', false],
  ]);
  const poles = points.edits(ids[0]).filter(({ field }) => field === 'poleHeightM');
  expect(poles.map(({ after }) => after)).toEqual([1.5, 2, 1.5]);
});

it('records nothing for values that the points have already', () => {
  const { ids, changes, change } = site();
  expect(change(ids, { poleHeightM: 2, antenna: null })).toBeUndefined();
  expect(changes.list('Site')).toEqual([]);
});

it('refuses to undo over a later edit of the same field, and leaves other later edits alone', () => {
  const { points, ids, change, undo, heights } = site();
  const first = change(ids, { poleHeightM: 1 });
  const second = change([ids[1]], { poleHeightM: 3 });
  change([ids[0]], { note: 'later' });
  expect(() => undo(first)).toThrow('P2 has been changed again since');
  expect(heights()).toEqual([11, 9, 11]);
  undo(second);
  undo(first);
  expect(heights()).toEqual([10, 10, 10]);
  expect(points.get(ids[0]).note).toBe('later');
});

it('keeps a deleted point, frees its name, and restores none while one name is taken', () => {
  const { points, ids, add, change, undo } = site();
  const deletion = change(ids, { replaced: true, deleted: true });
  expect(points.count({ job: 'Site' })).toBe(0);
  const namesake = add({ name: 'p1' });
  expect(() => undo(deletion)).toThrow('already has a point named P1. Rename one');
  expect(points.count({ job: 'Site' })).toBe(1);

  // A new name alone does not bring a deleted point back.
  const renaming = points.correct(ids[0], { ...points.get(ids[0]), name: 'P1 old' }, 4000);
  expect([renaming.summary, points.get(ids[0]).deleted]).toEqual(['Corrected the name of P1 old', true]);
  undo(deletion);
  expect(points.list({ job: 'Site' }).map(({ id }) => id)).toEqual([namesake.id, ...ids.toReversed()]);
});

it('never overwrites what was measured', () => {
  const { database, points, ids, change, undo, heights } = site();
  const measured = () => database.prepare('SELECT status, epochs, x_m, y_m, z_m, sd_u_m FROM occupations').all();
  const [before, { measurement }] = [measured(), points.get(ids[0])];
  const reprocessed = { ...measurement, position: positionAt({ up: 12.25 }), corrections: 'file:later.rtcm' };
  const made = change([ids[0]], { reprocessed });
  expect(heights()).toEqual([10.25, 10, 10]);
  expect(points.get(ids[0])).toMatchObject({
    asMeasured: measurement,
    measurement: { corrections: 'file:later.rtcm' },
  });
  expect(measured()).toEqual(before);
  undo(made);
  expect(points.get(ids[0]).measurement).toEqual(measurement);
});
