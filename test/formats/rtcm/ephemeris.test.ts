import { expect } from 'vitest';
import { decodeEphemeris, encodeEphemeris, isEphemerisType } from '../../../src/formats/rtcm/ephemeris';
import { frameOf, RtcmFramer } from '../../../src/formats/rtcm/frame';
import { addSeconds, fromCalendar, fromWeek, SECONDS_PER_WEEK } from '../../../src/gnss/time';
import { dataBytes, decodeAll, joinBytes } from '../../support/bytes';
import { convbin, expectSameEphemeris, navRecords, recordName } from '../../support/convbin';
import { itNeeds } from '../../support/needs';

const framesOf = (bytes) => decodeAll(new RtcmFramer(), bytes).filter(({ type }) => isEphemerisType(type));
const resent = (ephemeris, near) => decodeEphemeris(framesOf(frameOf(encodeEphemeris(ephemeris)))[0], near);
const dayOfRecords = () =>
  navRecords(new TextDecoder().decode(dataBytes('samples/rinex/rinex3-mixed-nav-esbc.rnx.gz')));

for (const [file, start, count] of [
  ['msm4-week-rollover', [2018, 7, 14, 23, 50, 0], 100],
  ['msm7-ephemerides', [2022, 12, 13, 1, 0, 0], 62],
  ['msm7-gmsd-2012', [2012, 10, 14, 0, 0, 0], 31],
  ['legacy-1004-1012', [2009, 12, 18, 23, 0, 0], 21],
  ['35-message-types', [2024, 3, 13, 16, 35, 0], 5],
]) {
  itNeeds('data', 'convbin')(`reads the ephemerides of ${file} as convbin does, and writes them for convbin`, () => {
    const bytes = dataBytes(`samples/rtcm3/${file}.rtcm3`);
    const options = ['-tr', start.slice(0, 3).join('/'), start.slice(3).join(':')];
    const ours = framesOf(bytes).flatMap((frame) => decodeEphemeris(frame, fromCalendar(...start)) ?? []);
    const rewritten = joinBytes(...ours.map((ephemeris) => frameOf(encodeEphemeris(ephemeris))));
    for (const stream of [bytes, rewritten]) {
      const records = navRecords(convbin('rtcm3', stream, options).nav);
      expect(records).toHaveLength(count);
      for (const record of records)
        expectSameEphemeris(
          ours.find((own) => recordName(own) === recordName(record)),
          record,
        );
    }
  });
}

itNeeds('data')('carries a day of RINEX records of five systems to their last digit, from a time months out', () => {
  const records = dayOfRecords();
  expect(records).toHaveLength(257 + 510 + 1602 + 357 + 15);
  for (const record of records) expectSameEphemeris(resent(record, fromCalendar(2021, 1, 1)), record);
});

itNeeds('data')('dates an ephemeris sent under the week before its own, but leaves an old one old', () => {
  const record = dayOfRecords().find(({ satellite }) => satellite === 'G01');
  const sentAs = (time, near) => resent({ ...record, orbitTime: time, clockTime: time }, near).orbitTime;
  expect(sentAs(fromWeek(2047, 0), fromWeek(2047, 604_000))).toBe(fromWeek(2048, 0));
  const midweek = fromWeek(2047, 288_000);
  expect(sentAs(midweek, addSeconds(midweek, SECONDS_PER_WEEK))).toBe(midweek);
});

itNeeds('data')('gives nothing for a message that is cut short or empty, and names a value that cannot be sent', () => {
  const near = fromCalendar(2024, 3, 13);
  const frames = framesOf(dataBytes('samples/rtcm3/35-message-types.rtcm3'));
  expect(frames).toHaveLength(5);
  for (const { type, payload } of frames) {
    expect(decodeEphemeris({ type, payload: payload.subarray(0, -1) }, near)).toBeUndefined();
    expect(decodeEphemeris({ type, payload: payload.slice().fill(0, 3) }, near)).toBeUndefined();
  }
  expect(() => encodeEphemeris({ ...decodeEphemeris(frames[0], near), clockBiasS: 1 })).toThrow(/clockBiasS is 1/);
});
