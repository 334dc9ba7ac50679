import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { EphemerisStore } from '../../src/gnss/ephemeris-store';
import { madeUpEphemeris, TOE } from '../support/orbit';

const at = (minutes) => TOE + Math.round(minutes * 60);
const record = (issue, toeMin, sentMin, more = {}) =>
  madeUpEphemeris({
    issue,
    orbitTime: at(toeMin),
    transmitTime: sentMin === undefined ? undefined : at(sentMin),
    ...more,
  });
const INAV = { satellite: 'E11', message: 'INAV' };
const FNAV = { satellite: 'E11', message: 'FNAV' };

function storeOf(...records) {
  const store = new EphemerisStore();
  for (const each of records) store.add(each);
  return store;
}
const issuesAt = (store, minutes, satellite = 'G05') =>
  minutes.map((minute) => store.best(satellite, at(minute))?.issue);

it('changes record when the next is broadcast, not when its toe is nearer', () => {
  expect(issuesAt(storeOf(record(2, 120, 70), record(1, 0, -120)), [-100, 69, 70])).toEqual([1, 1, 2]);
});

it.each([undefined, -10_080, 1e7])('assumes the usual schedule when the transmit time is %s', (sentMin) => {
  expect(issuesAt(storeOf(record(1, 0, sentMin), record(2, 120, sentMin)), [-1, 0])).toEqual([1, 2]);
  expect(issuesAt(storeOf(record(1, 0, sentMin, INAV), record(2, 10, sentMin, INAV)), [20, 22], 'E11')).toEqual([1, 2]);
});

it('uses a record not yet broadcast when no other is valid, and none outside its span', () => {
  const store = storeOf(record(1, 0, -10), record(2, 60, 0));
  expect(issuesAt(store, [-130, -110, -20, 180, 190])).toEqual([undefined, 1, 1, 2, undefined]);
});

it('stays with a fresh upload whose toe is 16 s earlier', () => {
  const store = storeOf(record(1, 0, -120), record(2, -16 / 60, -50));
  const seen = issuesAt(
    store,
    Array.from({ length: 3000 }, (_, step) => step / 10 - 100),
  );
  expect(seen.filter((issue, index) => issue !== seen[index - 1])).toEqual([1, 2, undefined]);
});

it('never returns to a record that it has left', async () => {
  const one = fc.tuple(
    fc.integer({ min: 0, max: 30 }),
    fc.option(fc.integer({ min: -60, max: 200 }), { nil: undefined }),
  );
  const property = fc.property(fc.array(one, { maxLength: 8 }), fc.constantFrom({}, INAV), (records, kind) => {
    const store = storeOf(
      ...records.map(([slot, late], issue) => record(issue, slot * 10, late && slot * 10 + late, kind)),
    );
    const seen = issuesAt(
      store,
      Array.from({ length: 700 }, (_, minute) => minute - 130),
      kind.satellite,
    );
    const changes = seen.filter((issue, index) => issue !== undefined && issue !== seen[index - 1]);
    expect(changes).toEqual([...new Set(changes)]);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

it('withholds a satellite from an unhealthy record until a healthy one follows', () => {
  const store = storeOf(record(1, 0, -120), record(1, 0, -60, { health: 63 }), record(3, 120, 0));
  expect(issuesAt(store, [-61, -60, 0])).toEqual([1, undefined, 3]);
  expect(store.byIssue('G05', 1, at(-30))?.issue).toBe(1);
});

it('believes a change of health that arrives without a transmit time', () => {
  expect(issuesAt(storeOf(record(1, 0), record(1, 0, undefined, { health: 1 }), record(1, 0)), [0])).toEqual([
    undefined,
  ]);
});

it.each([
  ['J03', 'LNAV', 1, true],
  ['J04', 'LNAV', 16, true],
  ['J03', 'LNAV', 32, false],
  ['E11', 'INAV', 0b000_110_000, true],
  ['E11', 'INAV', 0b000_000_001, false],
  ['E11', 'INAV', 0b110_000_000, false],
  ['E11', 'FNAV', 0b000_110_000, false],
  ['C11', 'LNAV', 1, false],
])('reads %s %s health %d as usable: %s', (satellite, message, health, usable) => {
  expect(storeOf(record(1, 0, 0, { satellite, message, health })).best(satellite, at(20)) !== undefined).toBe(usable);
});

it('prefers I/NAV, and heeds a later warning in F/NAV', () => {
  const store = storeOf(
    record(1, 0, 11, FNAV),
    record(1, 0, 12, INAV),
    record(2, 10, 21, FNAV),
    record(3, 20, 31, { ...FNAV, health: 48 }),
  );
  expect(store.best('E11', at(25))).toMatchObject({ issue: 1, message: 'INAV' });
  expect(store.byIssue('E11', 1, at(25)).message).toBe('INAV');
  expect(store.byIssue('E11', 2, at(25)).message).toBe('FNAV');
  expect(store.best('E11', at(35))).toBeUndefined();
});

it('finds a recurring issue by the nearest toe, within hours', () => {
  const store = storeOf(record(7, 0), record(7, 240), record(8, 120));
  expect([100, 140, 1440].map((minute) => store.byIssue('G05', 7, at(minute))?.orbitTime)).toEqual([
    at(0),
    at(240),
    undefined,
  ]);
});

it('ignores duplicates, keeps GLONASS for half an hour, and forgets only what is out of reach', () => {
  const first = record(1, 0, -120);
  const store = storeOf(first, record(1, 0, -30), record(2, 600), {
    kind: 'glonass',
    satellite: 'R01',
    orbitTime: TOE,
    health: 0,
  });
  expect([0, 30, 40].map((minutes) => store.best('R01', at(minutes))?.kind)).toEqual(['glonass', 'glonass', undefined]);
  store.forgetBefore(at(100));
  expect(store.best('G05', at(100))).toBe(first);
  store.forgetBefore(at(700));
  expect(issuesAt(store, [0, 700])).toEqual([undefined, 2]);
});
