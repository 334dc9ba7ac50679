import { describe, expect, it } from 'vitest';
import { CodeRest } from '../../src/estimation/code-rest';

const sky = (count, ionosphereSdM = 0.002) =>
  Array.from({ length: count }, () => ({ satellite: 'G01', ionosphereSdM, sight: { elevationRad: Math.PI / 2 } }));
const since = (count, time = 0) => new Array(count).fill(time);
const restingCount = (rest, time, starts, ionosphereSdM) =>
  rest.at(time, sky(starts.length, ionosphereSdM), starts).filter(Boolean).length;

describe('code rests', () => {
  it('for the satellites that have been steady for ten minutes, once there are seven', () => {
    expect(restingCount(new CodeRest(), 599, since(9))).toBe(0);
    expect(restingCount(new CodeRest(), 600, [...since(6), 1, Infinity])).toBe(0);
    expect(new CodeRest().at(600, sky(9), [...since(7), 1, Infinity])).toEqual([...since(7, true), false, false]);
  });

  it('never under an ionosphere that the corrections leave much of', () => {
    expect(restingCount(new CodeRest(), 3600, since(9), 0.006)).toBe(0);
  });

  it.each([
    ['a slip', (rest) => expect(rest.wake(700)).toBe(true)],
    ['a moment with too few satellites', (rest) => expect(restingCount(rest, 700, since(6))).toBe(0)],
  ])('again only ten minutes after %s', (_, disturb) => {
    const rest = new CodeRest();
    expect(restingCount(rest, 699, since(9))).toBe(9);
    disturb(rest);
    expect([701, 1299, 1300].map((time) => restingCount(rest, time, since(9)))).toEqual([0, 0, 9]);
  });
});
