import { expect, it } from 'vitest';
import { parsePlace } from '../../src/formats/place';
import { RAD_PER_DEG } from '../../src/gnss/geodesy';

it.each([
  '53.28,-9.06',
  ' 53.28, −9.06 ',
  '53.28 -9.06',
  '53,28; -9,06',
  '53,28 -9,06',
  '53.28° N, 9.06° W',
  '53.28N 9.06W',
  'N53.28 W9.06',
  'n 53.28, w 9.06',
  '9.06 W 53.28 N',
  '(53.28, -9.06)',
  '53.28,-9.06,0',
])('reads %j', (typed) =>
  expect(parsePlace(typed)).toEqual({
    latitudeRad: 53.28 * RAD_PER_DEG,
    longitudeRad: -9.06 * RAD_PER_DEG,
    heightM: 0,
  }),
);

it.each([
  ['Galway', /cannot be read/],
  ['53,28,-9,06', /cannot be read/],
  ['530000, 725000', /not on the Earth/],
  ['53.28 N, 9.06 S', /lacks a latitude or a longitude/],
  ['53.28 N, -9.06 W', /says twice/],
  ['53, 9, 12000', /height/],
])('refuses %j', (typed, message) => expect(() => parsePlace(typed)).toThrow(message));
