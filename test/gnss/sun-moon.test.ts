import { expect, it } from 'vitest';
import { moonEcef, sunEcef } from '../../src/gnss/sun-moon';
import { fromCalendar } from '../../src/gnss/time';
import { distance, norm, scale, unit } from '../../src/gnss/vector';

const ARCMINUTE_RAD = Math.PI / 10_800;

// Kilometres at a whole hour of GPS time, from epv00, moon98 and c2t06a of ERFA (the SOFA routines), with UT1 = UTC.
it.each([
  [
    [2009, 4, 13, 0],
    [-148138470, -573241, 23512472],
    [280486, 225827, -169113],
  ],
  [
    [2017, 9, 19, 7],
    [42608610, 144065276, 3606609],
    [167824, 336303, 50647],
  ],
  [
    [2021, 1, 1, 15],
    [97459629, -94072264, -57345908],
    [-350337, 73240, 140321],
  ],
  [
    [2026, 4, 30, 11],
    [141083371, 36177264, 38624520],
    [-387757, 5032, -93418],
  ],
  [
    [2033, 7, 8, 20],
    [-67350380, -123483824, 57845052],
    [362137, 94687, -115792],
  ],
])('agrees with ERFA on %j', (date, sunKm, moonKm) => {
  const time = fromCalendar(...date);
  for (const [actual, expected] of [
    [sunEcef(time), scale(sunKm, 1000)],
    [moonEcef(time), scale(moonKm, 1000)],
  ]) {
    expect(distance(unit(actual), unit(expected))).toBeLessThan(1.5 * ARCMINUTE_RAD);
    expect(Math.abs(norm(actual) / norm(expected) - 1)).toBeLessThan(2e-4);
  }
});
