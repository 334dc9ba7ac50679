import * as fc from 'fast-check';
import Sqlite from 'better-sqlite3';
import { expect, it } from 'vitest';
import { InputError } from '../../src/formats/input-error';
import { mergeJob } from '../../src/store/job-file/merge';
import { PointStore } from '../../src/store/points';
import { keepRevisions } from '../../src/store/revisions';
import { pointWith } from '../support/points';
import { surveyDatabase } from '../support/survey-database';

const name = fc.constantFrom('A', 'B', 'C');
const action = fc.oneof(
  fc.record({ measure: name }),
  fc.record({ point: fc.nat(), fields: fc.record({ name }) }),
  fc.record({ point: fc.nat(), fields: fc.record({ poleHeightM: fc.nat(3) }) }),
  fc.record({ point: fc.nat(), fields: fc.boolean().map((deleted) => ({ deleted, replaced: deleted })) }),
  fc.record({ undo: fc.nat() }),
  fc.record({ takeFrom: fc.nat(2) }),
);

it('brings three copies to the same points and history, whatever was done to each and in whatever order', async () => {
  const { database, sessionId, add } = surveyDatabase();
  add({ name: 'A' });
  database.pragma('journal_mode = DELETE');
  const image = database.serialize();

  const check = (steps) => {
    const copies = [0, 1, 2].map(() => new Sqlite(image));
    copies.forEach(keepRevisions);
    const merge = (into, from) => into !== from && mergeJob(copies[into], copies[from], Date.now());
    let measured = 1;
    for (const [index, { measure, point, fields, undo, takeFrom }] of steps) {
      const store = new PointStore(copies[index]);
      const [points, changes] = [store.list({ sessionId }), store.changes.list('Site')];
      try {
        if (measure) measured += Number(Boolean(store.add('Site', pointWith({ name: measure }, { sessionId }), 1)));
        else if (fields) store.changes.apply('Site', [[points[point % points.length].id, fields]], () => 'Edit', 1);
        else if (takeFrom !== undefined) merge(index, takeFrom);
        else if (changes.length > 0) store.changes.undo(changes[undo % changes.length].id, 1);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    for (const [into, from] of [
      [0, 1],
      [0, 2],
      [1, 0],
      [2, 0],
    ])
      merge(into, from);

    const [first, ...others] = copies.map((copy) => {
      const store = new PointStore(copy);
      const points = store.list({ sessionId }).toSorted((a, b) => a.id.localeCompare(b.id));
      return points.map((point) => [point, store.edits(point.id).map(JSON.stringify).sort()]);
    });
    expect(first).toHaveLength(measured);
    expect(others).toEqual([first, first]);
    for (const copy of copies) copy.close();
  };
  await fc.assert(fc.property(fc.array(fc.tuple(fc.nat(2), action), { maxLength: 25, size: 'max' }), check), {
    seed: 5,
    numRuns: 20,
  });
});
