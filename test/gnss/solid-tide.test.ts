import { expect, it } from 'vitest';
import { solidTideEcef } from '../../src/gnss/solid-tide';
import { fromUnixMs } from '../../src/gnss/time';
import { distance } from '../../src/gnss/vector';

// The test cases of DEHANTTIDEINEL in the IERS Conventions' software: day, station, Sun, Moon and displacement.
it.each([
  [
    '2009-04-13',
    [4075578.385, 931852.89, 4801570.154],
    [137859926952.015, 54228127881.435, 23509422341.696],
    [-179996231.920342, -312468450.131567, -169288918.59216],
    [0.0770042, 0.0630406, 0.0551657],
  ],
  [
    '2012-07-13',
    [1112189.66, -4842955.026, 3985352.284],
    [-54537460436.2357, 130244288385.279, 56463429031.5996],
    [300396716.912, 243238281.451, 120548075.939],
    [-0.0203683, 0.0565825, -0.0759768],
  ],
  [
    '2015-07-15',
    [1112200.5696, -4842957.8511, 3985345.9122],
    [100210282451.6279, 103055630398.316, 56855096480.4475],
    [369817604.4348, 1897917.5258, 120804980.8284],
    [0.0050957, 0.0828663, -0.0636635],
  ],
])('reproduces the IERS case of %s', (day, station, sun, moon, expected) => {
  expect(distance(solidTideEcef(station, fromUnixMs(Date.parse(day)), sun, moon), expected)).toBeLessThan(2e-4);
});

it("gives the same tide from its own Sun and Moon as from ERFA's", () => {
  const station = [4075578.385, 931852.89, 4801570.154];
  const time = fromUnixMs(Date.parse('2026-04-30T10:59:42Z'));
  const expected = solidTideEcef(station, time, [141083371e3, 36177264e3, 38624520e3], [-387757e3, 5032e3, -93418e3]);
  expect(distance(solidTideEcef(station, time), expected)).toBeLessThan(2e-4);
});
