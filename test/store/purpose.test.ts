import { expect, it } from 'vitest';
import { DEFAULT_JOB_SETTINGS } from '../../src/survey/job';
import { markOf, ownMarkOf, precisionOf } from '../../src/survey/point';
import { qualityFlags } from '../../src/survey/point-flags';
import { positionAt } from '../support/points';
import { surveyDatabase } from '../support/survey-database';

const again = ({ id, name }, combined) => ({
  kind: 'reoccupation',
  target: { kind: 'point', point: { id, name } },
  seen: { eastM: 0.01, northM: 0, upM: 0 },
  combined,
});

it('combines a re-occupation by weight, follows its pole height, and overwrites neither measurement', () => {
  const { points, add } = surveyDatabase();
  const first = add({ name: 'P1' }, { position: positionAt({ up: 12 }, { east: 0.01, north: 0.01, up: 0.02 }) });
  const position = positionAt({ east: 0.01, up: 14 }, { east: 0.005, north: 0.01, up: 0.02 });
  const second = add({ name: 'P1-2', poleHeightM: 2, purpose: again(first, false) }, { position });
  expect(points.get(second.id).purpose).toEqual(again(first, false));
  expect(markOf(points.get(first.id)).ecef[1]).toBe(0);

  // Half the standard deviation is four times the weight.
  points.combine(second.id, true);
  for (const point of [points.get(first.id), points.named('Site', 'P1'), points.list({ job: 'Site' })[1]]) {
    expect(markOf(point).ecef[1]).toBeCloseTo(0.008, 6);
    expect(ownMarkOf(point).ecef[1]).toBe(0);
  }

  points.correct(second.id, { ...second, poleHeightM: 1.9 }, 3000);
  expect(markOf(points.get(first.id)).ellipsoidalHeightM).toBeCloseTo(12.05, 6);
  expect(() => points.combine(first.id, true)).toThrow('P1 is not a re-occupation');
});

it('gives a combined point the precision of its occupations together, or of their disagreement', () => {
  const { points, add } = surveyDatabase();
  const first = add({ name: 'P1' }, { position: positionAt({ up: 12 }, { east: 0.01, north: 0.01, up: 0.02 }) });
  const position = positionAt({ up: 12.06 }, { east: 0.005, north: 0.01, up: 0.02 });
  const second = add({ name: 'P1-R1', purpose: again(first, true) }, { position });

  // East: weights of 1 and 4. North: no gain from a second visit. Up: two values 60 mm apart deviate by 60 / √2.
  const { east, north, up } = precisionOf(points.get(first.id));
  expect([east, north, up]).toEqual([0.006, 0.01, 0.04243].map((sdM) => expect.closeTo(sdM, 5)));
  const tolerances = { ...DEFAULT_JOB_SETTINGS.tolerances, horizontalM: 0.02, verticalM: 0.03, epochs: 1 };
  expect(qualityFlags(points.get(first.id), { tolerances, unit: 'm' })).toMatchObject([{ word: 'Precision' }]);

  points.combine(second.id, false);
  expect(precisionOf(points.get(first.id))).toEqual({ east: 0.01, north: 0.01, up: 0.02 });
  expect(qualityFlags(points.get(first.id), { tolerances, unit: 'm' })).toEqual([]);
});

it('keeps a float re-occupation out of a fixed mark', () => {
  const { points, add } = surveyDatabase();
  const first = add({ name: 'P1' });
  add({ name: 'P1-2', purpose: again(first, true) }, { status: 'float', position: positionAt({ east: 1, up: 12 }) });
  expect(markOf(points.get(first.id)).ecef[1]).toBe(0);
});
