import { expect, it } from 'vitest';
import { Measuring } from '../../src/app/measuring';
import { openDatabase } from '../../src/store/database';
import { PointStore } from '../../src/store/points';
import { Occupation } from '../../src/survey/occupation';
import { markOf } from '../../src/survey/point';
import { antennaWith, NOON, pointWith, solutionAt } from '../support/points';
import { surveyDatabase } from '../support/survey-database';

const names = (points) => points.map(({ name }) => name);

it('has committed the whole point when it returns', () => {
  const { path, add, sessionId } = surveyDatabase();
  const details = { name: `O'Neill "1"; --`, code: 'é', note: 'a\nb', poleHeightM: 1.8, antenna: antennaWith(0.1) };
  const { id } = add(details, { appliedAntenna: antennaWith(0.07) });
  const other = openDatabase(path);
  expect(new PointStore(other).list({ job: 'site' })).toEqual([
    pointWith({ ...details, id }, { sessionId, appliedAntenna: antennaWith(0.07) }),
  ]);
  other.close();
});

it('never applies a corrected pole or antenna twice, and keeps what they were', () => {
  const { points, add } = surveyDatabase();
  const point = add({ poleHeightM: 2, antenna: antennaWith(0.07) }, { appliedAntenna: antennaWith(0.07) });
  const correction = { ...point, poleHeightM: 1.8, antenna: antennaWith(0.1) };
  points.correct(point.id, correction, 3000);
  points.correct(point.id, correction, 4000);
  const corrected = points.get(point.id);
  expect(markOf(corrected).ellipsoidalHeightM).toBeCloseTo(12 + 0.07 - 0.1 - 1.8, 6);
  expect(corrected.measurement).toEqual(point.measurement);
  expect(points.edits(point.id)).toEqual([
    { unixMs: 3000, field: 'poleHeightM', before: 2, after: 1.8 },
    { unixMs: 3000, field: 'antenna', before: antennaWith(0.07), after: antennaWith(0.1) },
  ]);
});

it('keeps a replaced point with its session, and takes it back under a free name', () => {
  const { points, add, sessionId } = surveyDatabase();
  const first = add({ name: 'P1' });
  add({ name: 'p1' });
  add({ name: 'P1' }, {}, 'Elsewhere');
  expect(names(points.list({ job: 'Site' }))).toEqual(['p1']);
  expect(points.list({ sessionId }).map(({ replaced }) => replaced)).toEqual([false, false, true]);

  expect(() => points.correct(first.id, { ...first, name: 'p1' }, 3000)).toThrow('already has a point named p1');
  points.correct(first.id, { ...first, name: 'P0' }, 3000);
  expect(names(points.list({ job: 'Site' }))).toEqual(['p1', 'P0']);
});

it('does not call a point saved on a full disk, and saves it once there is room', () => {
  const { database, points, add } = surveyDatabase();
  const earlier = add({ name: 'P1' });
  database.pragma(`max_page_count = ${database.pragma('page_count', { simple: true })}`);
  const measuring = new Measuring(
    'P1',
    new Occupation(1, NOON),
    (average) => add({ note: 'long '.repeat(9000) }, average).id,
  );
  measuring.add(solutionAt(1));
  expect(measuring.view).toMatchObject({ state: 'unsaved', why: expect.stringContaining('is full') });
  expect(points.list({ job: 'Site' })).toEqual([earlier]);

  database.pragma('max_page_count = 100000');
  measuring.save();
  measuring.save();
  expect(points.get(measuring.view.pointId).measurement.from).toBe(NOON + 1);
  expect(points.count({ sessionId: earlier.measurement.sessionId })).toBe(2);
});
