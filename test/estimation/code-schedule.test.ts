import { describe, expect, it } from 'vitest';
import { CodeSchedule } from '../../src/estimation/code-schedule';
import { CARRIERS } from '../../src/gnss/carriers';

const sky = (count, ionosphereSdM = 0.002) =>
  Array.from({ length: count }, () => ({ satellite: 'G01', ionosphereSdM, sight: { elevationRad: Math.PI / 2 } }));
const since = (count, time = 0) => new Array(count).fill(time);

function usesAt(schedule, time, starts, ionosphereSdM) {
  schedule.advance(time, sky(starts.length, ionosphereSdM), starts);
  return starts.map((_, k) => schedule.useOf(k));
}
const restingCount = (...given) => usesAt(...given).filter((use) => use === 'resting').length;

describe('code rests', () => {
  it('for the satellites that have been steady for ten minutes, once there are seven', () => {
    expect(restingCount(new CodeSchedule(), 599, since(9))).toBe(0);
    expect(restingCount(new CodeSchedule(), 600, [...since(6), 1, Infinity])).toBe(0);
    expect(usesAt(new CodeSchedule(), 600, [...since(7), 1, Infinity])).toEqual([...since(7, 'resting'), 'all', 'all']);
  });

  it('never under an ionosphere that the corrections leave much of', () => {
    expect(restingCount(new CodeSchedule(), 3600, since(9), 0.006)).toBe(0);
  });

  it.each([
    ['a slip', (rest) => expect(rest.wake()).toBe(true)],
    ['a moment with too few satellites', (rest) => expect(restingCount(rest, 700, since(6))).toBe(0)],
  ])('again only ten minutes after %s', (_, disturb) => {
    const rest = new CodeSchedule();
    expect(restingCount(rest, 699.5, since(9))).toBe(9);
    disturb(rest);
    expect([701, 1299, 1300].map((time) => restingCount(rest, time, since(9)))).toEqual([0, 0, 9]);
  });
});

describe('code takes turns', () => {
  it.each([5, 10, 20])('at %i Hz: each carrier once a second, and never all at one epoch', (rateHz) => {
    const schedule = new CodeSchedule();
    usesAt(schedule, 100, since(9));
    const turns = Array.from({ length: 3 * rateHz }, (_, k) => {
      expect(usesAt(schedule, 100 + (k + 1) / rateHz, [...since(8), Infinity])).toEqual([
        ...since(8, 'in-turn'),
        'all',
      ]);
      return CARRIERS.filter((carrier) => schedule.isTurnOf(carrier));
    });
    for (const carrier of CARRIERS) expect(turns.filter((due) => due.includes(carrier))).toHaveLength(3);
    expect(Math.max(...turns.map((due) => due.length))).toBeLessThanOrEqual(3);
  });

  it('not at 1 Hz, nor with few satellites, nor after a slip', () => {
    const schedule = new CodeSchedule();
    usesAt(schedule, 100, since(9));
    expect(usesAt(schedule, 100.99, since(9))).toEqual(since(9, 'all'));
    expect(usesAt(schedule, 101.1, since(6))).toEqual(since(6, 'all'));
    expect(usesAt(schedule, 101.2, since(9))).toEqual(since(9, 'in-turn'));
    expect([schedule.wake(), schedule.useOf(0)]).toEqual([true, 'all']);
  });
});
