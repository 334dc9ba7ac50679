import { describe, expect, it } from 'vitest';
import { Interpolator } from '../../../src/rover/sources/interpolation';

describe("the stations' shares", () => {
  const line = Array.from({ length: 7 }, (_, index) => ({ index, positionEcef: [6_378_137, 10_000 * index, 0] }));
  const sharesOf = (stations) => new Interpolator().weights(stations, [6_378_137, 22_000, 5000]).shares;

  it.each([0, 1, 2, 3, 4, 5, 6])('sum to one when station %i lists a satellite twice', (twice) => {
    const shares = sharesOf([...line, line[twice]]);
    expect(shares.reduce((sum, share) => sum + (share ?? 0), 0)).toBeCloseTo(1, 12);
    expect(shares).toEqual([...sharesOf(line), undefined]);
  });
});
