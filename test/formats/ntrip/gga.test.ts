import { expect, it } from 'vitest';
import { casterGga } from '../../../src/formats/ntrip/gga';
import { RAD_PER_DEG, toEcef } from '../../../src/gnss/geodesy';
import { fromCalendar } from '../../../src/gnss/time';

const at = (latitude, longitude, heightM) =>
  toEcef({ latitudeRad: latitude * RAD_PER_DEG, longitudeRad: longitude * RAD_PER_DEG, heightM });

it('writes UTC, degrees and minutes and the checksum, within 82 characters', () => {
  const sentence = casterGga(fromCalendar(2018, 10, 4, 12, 35, 37), at(-31.99999999, -115.5125, 8848.86), 8);
  expect(sentence).toBe('$GPGGA,123519.00,3200.0000,S,11530.7500,W,1,08,1.0,8848.9,M,0.0,M,,*67\r\n');
  expect(sentence.length).toBeLessThanOrEqual(82);
});
