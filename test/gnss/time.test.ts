import { expect, it } from 'vitest';
import * as time from '../../src/gnss/time';

it('puts the two week rollovers on their published dates', () => {
  expect(time.formatGpsTime(time.fromWeek(1024, 0))).toBe('1999-08-22T00:00:00.000');
  expect(time.parseGpsTime('2019-04-07')).toBe(time.fromWeek(2048, 0));
});

it('steps from 17 to 18 leap seconds at the start of 2017', () => {
  const newYear = time.fromUnixMs(Date.UTC(2017, 0, 1));
  expect(time.formatGpsTime(newYear)).toBe('2017-01-01T00:00:18.000');
  expect(time.leapSeconds(time.addSeconds(newYear, -2))).toBe(17);
  expect(time.toUnixMs(newYear)).toBe(Date.UTC(2017, 0, 1));
});

it('finds a second of the week across the end of the week', () => {
  expect(time.nearestInWeek(5, time.fromWeek(2000, 604_790))).toBe(time.fromWeek(2001, 5));
});

it('refuses a date that does not exist', () => {
  expect(time.parseGpsTime('2018-02-30T10:00')).toBeUndefined();
  expect(time.parseGpsTime('2018-02-03T25:00')).toBeUndefined();
});
