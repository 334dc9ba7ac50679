import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { atOnce, inSlices, sorted } from '../../src/app/time-slices';

it('sorts as the language does, and keeps equal items in their order', async () => {
  const keys = fc.array(fc.nat(40), { maxLength: 1500, size: 'max' });
  const byKey = (a, b) => a.key - b.key;
  await fc.assert(
    fc.property(keys, (list) => {
      const items = list.map((key, index) => ({ key, index }));
      expect(atOnce(sorted(items, byKey))).toEqual(items.toSorted(byKey));
    }),
    { seed: 1, numRuns: 20 },
  );
});

it('lets other work have a turn before it ends', async () => {
  let hasHadTurn = false;
  setImmediate(() => (hasHadTurn = true));
  function* waiting() {
    while (!hasHadTurn) yield;
    return 'done';
  }
  expect(await inSlices(waiting())).toBe('done');
});
