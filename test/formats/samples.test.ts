import * as fc from 'fast-check';
import { expect } from 'vitest';
import { distance } from '../../src/gnss/vector';
import { satelliteState } from '../../src/gnss/orbit';
import { SbfFramer } from '../../src/formats/sbf/frame';
import { dataBytes, decodeAll, joinBytes } from '../support/bytes';
import { convbin, expectSameEphemeris, navRecords, obsRecords, recordName } from '../support/convbin';
import { itNeeds } from '../support/needs';
import { at, decodeGnss, differences } from '../support/decoded';
import { sbfBlockOf } from '../support/sbf';

function expectAsConvbin(path, date, { bytes = dataBytes(path), excused = /^$/, adapt = (each) => each } = {}) {
  const format = date ? 'rtcm3' : path.slice(-3);
  const theirs = convbin(format, bytes, date ? ['-tr', ...date.replaceAll('-', '/').split(' ')] : []);
  const ours = decodeGnss(bytes, date);
  const records = theirs.obs ? obsRecords(theirs.obs).map(adapt) : [];
  const { compared, differing, extra } = differences(ours.epochs, records);
  expect(differing.filter((line) => !excused.test(line)).slice(0, 5)).toEqual([]);
  return { ...ours, records, compared, extra, navigation: navRecords(theirs.nav) };
}

// With the count of epochs. convbin leaves out the first five of the u-blox log, and the unclosed last of the 35 types.
for (const [path, count, date] of [
  ['samples/ubx/rxm-raw-2008.ubx', 242],
  ['samples/rtcm3/msm7-ephemerides.rtcm3', 60, '2022-12-13 01:00:00'],
  ['samples/rtcm3/legacy-1004-1012.rtcm3', 186, '2009-12-18 23:00:00'],
  ['samples/rtcm3/35-message-types.rtcm3', 2, '2024-03-13 16:35:00'],
  ['samples/ntrip/icy-plain.bin', 13, '2017-07-05 05:00:00'],
  ['samples/ntrip/icy-with-headers.bin', 153, '2017-12-29 20:10:00'],
]) {
  itNeeds('data', 'convbin')(`reads ${path} as convbin does, value by value`, () => {
    const { epochs, ephemerides, compared, extra, navigation } = expectAsConvbin(path, date);
    expect([epochs.length, extra, compared > 500]).toEqual([count, [], true]);
    const ours = new Map(ephemerides.map((each) => [recordName(each), each]));
    expect(ours.size).toBe(navigation.length);
    for (const record of navigation) expectSameEphemeris(ours.get(recordName(record)), record);
  });
}

itNeeds('data', 'convbin')('fault 17: reads MSM4 across the end of a week as convbin does', () => {
  const path = 'samples/rtcm3/msm4-week-rollover.rtcm3';
  // Two minutes about midnight. convbin reads twice, so it has GLONASS phases before their channels are sent.
  const bytes = dataBytes(path).subarray(600_000, 740_000);
  const { epochs, compared } = expectAsConvbin(path, '2018-07-14 23:50:00', { bytes, excused: / R\d\d L.. missing/ });
  expect(compared).toBeGreaterThan(40_000);
  expect(epochs[0].time).toBeLessThan(at('2018-07-15'));
  expect(epochs.at(-1).time).toBeGreaterThan(at('2018-07-15'));
  expect(epochs.at(-1).time - epochs[0].time).toBe(epochs.length - 1);
});

itNeeds('data')('joins BeiDou messages that are stamped in GPS time to their epoch', () => {
  const { epochs } = decodeGnss(dataBytes('samples/rtcm3/msm7-gmsd-2012.rtcm3'), '2012-10-14');
  // GPS's messages run from second 604784 of one week to second 240 of the next.
  expect(epochs.map(({ time }) => time - at('2012-10-14'))).toEqual(Array.from({ length: 257 }, (_, k) => k - 16));
  for (const { satellites } of epochs) expect(new Set(satellites.map(({ satellite }) => satellite[0])).size).toBe(4);
});

/** This convbin writes a Septentrio's strengths 250 times too small. */
function withStrengths({ time, values }) {
  const mended = [...values].map(([name, { value }]) => [name, { value: value * (name[4] === 'S' ? 250 : 1) }]);
  return { time, values: new Map(mended) };
}

for (const [name, epochCount, recordCount] of [
  ['measepoch-nav', 12, 44],
  ['x5-one-epoch', 1, 0],
  ['all-blocks', 0, 32],
]) {
  itNeeds('data', 'convbin')(`reads ${name}.sbf as convbin does, value by value`, () => {
    // convbin gives one phase that the receiver marks as not to be used.
    const options = { adapt: withStrengths, excused: /E10 L7Q missing/ };
    const { epochs, ephemerides, navigation } = expectAsConvbin(`samples/sbf/${name}.sbf`, undefined, options);
    expect([epochs.length, navigation.length]).toEqual([epochCount, recordCount]);
    for (const record of navigation) {
      // For Galileo, convbin copies SBF's source and health bits into RINEX fields that order them otherwise.
      const unlike = record.satellite[0] === 'E' ? ['message', 'health', 'accuracyM'] : ['accuracyM'];
      const values = Object.entries(record).filter(([key]) => !unlike.includes(key));
      const found = ephemerides.find(
        (each) => each.satellite === record.satellite && each.orbitTime === record.orbitTime,
      );
      const wrong = values.filter(([key, expected]) =>
        [expected].flat().some((value, k) => {
          const ours = [found?.[key]].flat()[k];
          return ours !== value && !(Math.abs(ours - value) <= Math.abs(value) * (/Time/.test(key) ? 0 : 2e-7));
        }),
      );
      expect(wrong.map(([key, value]) => `${record.satellite} ${key} ${found?.[key]} ${value}`)).toEqual([]);
      expect(found.health === 0).toBe(record.health === 0);
    }
  });
}

itNeeds('data')("finds the same orbits in a Septentrio's raw bits as in its decoded blocks", () => {
  const blocks = decodeAll(new SbfFramer(), dataBytes('samples/sbf/measepoch-nav.sbf'));
  const from = (types) =>
    decodeGnss(
      joinBytes(...blocks.filter(({ type }) => types.includes(type)).map(({ type, body }) => sbfBlockOf(type, body))),
    ).ephemerides;
  const decoded = from([5891, 4002, 4004, 4081]);
  // Its twelve seconds hold a whole ephemeris only of Galileo.
  const raw = from([4017, 4023, 4026, 4047]);
  expect(raw).toHaveLength(9);
  for (const ephemeris of raw) {
    const twin = decoded.find((each) => recordName(each) === recordName(ephemeris));
    const [a, b] = [ephemeris, twin].map((each) => satelliteState(each, at('2025-04-01 11:02:30')));
    expect(distance(a.positionEcef, b.positionEcef)).toBeLessThan(0.001);
    expect([a.clockS, ephemeris.health, ephemeris.accuracyM]).toEqual([b.clockS, twin.health, twin.accuracyM]);
  }
});

for (const [path, date] of [
  ['samples/ubx/rxm-raw-2008.ubx'],
  ['samples/sbf/measepoch-nav.sbf'],
  ['samples/rtcm3/msm7-ephemerides.rtcm3'],
  ['samples/rtcm3/legacy-1004-1012.rtcm3', '2009-12-18'],
  ['galway/base-20181004-1236.ubx.gz'],
]) {
  itNeeds('data')(`gives the same wherever ${path} is cut`, async () => {
    const bytes = dataBytes(path).subarray(0, path.endsWith('sbf') ? undefined : 25_000);
    const outcome = (cuts) => JSON.stringify(decodeGnss(bytes, date, cuts));
    const whole = outcome([]);
    expect(whole).toContain('phaseCycles');
    expect(outcome([...bytes.keys()])).toBe(whole);
    await fc.assert(
      fc.property(fc.array(fc.nat(bytes.length)), (cuts) => outcome(cuts) === whole),
      { seed: 5, numRuns: 8 },
    );
  });
}

itNeeds('data')('names the samples that hold no observations', () => {
  const refusal = (path) => expect(() => decodeGnss(dataBytes(`samples/${path}`)));
  refusal('rtcm3/rtcm-ssr.rtcm3').toThrow(/RTCM-SSR corrections, which Trigpoint does not support/);
  refusal('rtcm3/igs-ssr-4076.rtcm3').toThrow(/IGS-SSR corrections, which Trigpoint does not support/);
  refusal('rtcm3/spartn-ntrip.spartn').toThrow(/SPARTN corrections, which Trigpoint does not support/);
  refusal('sbf/qzsrawl6-clas.sbf').toThrow(/no raw measurements in its 62 SBF blocks: turn on the MeasEpoch/);
  refusal('sbf/qzsrawl6-madoca.sbf').toThrow(/no raw measurements in its 61 SBF blocks/);
});
