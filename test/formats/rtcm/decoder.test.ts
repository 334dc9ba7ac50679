import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { BitWriter } from '../../../src/formats/bits';
import { RtcmDecoder } from '../../../src/formats/rtcm/decoder';
import { frameOf, RtcmFramer } from '../../../src/formats/rtcm/frame';
import { MsmEncoder } from '../../../src/formats/rtcm/msm-encoder';
import { encodeEquipment, encodePosition } from '../../../src/formats/rtcm/station';
import { distance } from '../../../src/gnss/vector';
import { dataBytes, decodeAll, joinBytes } from '../../support/bytes';
import { convbin, obsRecords } from '../../support/convbin';
import { at, decodeGnss, differences, sorted, valuesOf } from '../../support/decoded';
import { itNeeds } from '../../support/needs';

const MSM7 = 'samples/rtcm3/msm7-ephemerides.rtcm3';
const framesOf = (path) => decodeAll(new RtcmFramer(), dataBytes(path));
const streamOf = (frames) => joinBytes(...frames.map(({ bytes }) => bytes));
const decode = (bytes, options = { near: () => at('2024-03-13') }) =>
  sorted(decodeAll(new RtcmDecoder('log', options), bytes));
const signalsOf = (frames) => decode(joinBytes(...frames)).epochs.map(({ satellites }) => satellites[0].signals[0]);

/** A 1074 with one cell, laid out here apart from the product's tables. */
function msm4(second, { lock = 15, halfCycle = 0, satellites = 1, signals = 1 } = {}) {
  const bits = new BitWriter()
    .unsigned(12, 1074)
    .unsigned(12, 1)
    .unsigned(30, second * 1000)
    .skip(19);
  for (let place = 0; place < 64; place++) bits.flag(place < satellites);
  for (let place = 0; place < 32; place++) bits.flag(place > 0 && place <= signals);
  bits.flag(true).unsigned(8, 70).unsigned(10, 512).signed(15, 0).signed(22, 0);
  return frameOf(bits.unsigned(4, lock).unsigned(1, halfCycle).unsigned(6, 45).toBytes());
}

it('fault 13: takes the half-cycle bit for what it is, and not for a loss of lock', () => {
  const signals = signalsOf([msm4(1), msm4(2, { halfCycle: 1 }), msm4(3)]);
  expect(signals.map(({ lostLock, halfCycleUnresolved }) => [lostLock, halfCycleUnresolved])).toEqual([
    [true, false],
    [false, true],
    [false, false],
  ]);
  expect(signals[0].phaseCycles).toBeCloseTo(70.5 * 1_575_420, 3);
});

it('sees a loss of lock in a lock time that fell, or that does not span a gap', () => {
  // Indicator 8 is 4.096 s, 9 is 8.192 s and 10 is 16.384 s.
  const frames = [
    [1, 9],
    [2, 9],
    [3, 8],
    [33, 10],
    [34, 10],
    [35, 0],
    [36, 0],
  ].map(([second, lock]) => msm4(second, { lock }));
  expect(signalsOf(frames).map(({ lostLock }) => lostLock)).toEqual([true, false, true, true, false, true, true]);
});

it("undoes the steps of 1500 cycles in a legacy message's phase", () => {
  const legacy = (second, cycles) => {
    const bits = new BitWriter()
      .unsigned(12, 1002)
      .skip(12)
      .unsigned(30, second * 1000)
      .skip(1)
      .unsigned(5, 1)
      .skip(4);
    bits
      .unsigned(6, 5)
      .skip(1)
      .unsigned(24, 1000)
      .signed(20, Math.round((cycles * 0.190293673) / 0.0005));
    return frameOf(bits.unsigned(7, 127).unsigned(8, 70).unsigned(8, 180).toBytes());
  };
  const [first, second] = signalsOf([legacy(1, 1370), legacy(2, 1371 - 1500)]);
  expect([second.phaseCycles - first.phaseCycles, second.lostLock]).toEqual([expect.closeTo(1, 2), false]);
});

it('fault 20: leaves out a frame with a good checksum and an impossible count', () => {
  const frames = [msm4(1), msm4(2, { satellites: 30, signals: 3 }), msm4(3, { satellites: 9 }), msm4(4)];
  const { epochs, warnings } = decode(joinBytes(...frames));
  expect(epochs).toHaveLength(2);
  expect(warnings.at(-1)).toMatch(/2 of 4 RTCM frames were damaged/);
});

itNeeds('data')('fault 20: survives any content behind a good checksum, in RTCM', async () => {
  const frames = framesOf('samples/rtcm3/35-message-types.rtcm3');
  const edit = fc.record({
    frame: fc.nat(34),
    at: fc.integer({ min: 2, max: 40 }),
    value: fc.nat(255),
    keep: fc.option(fc.nat(90)),
  });
  await fc.assert(
    fc.property(fc.array(edit, { minLength: 20, maxLength: 50 }), (edits) => {
      const payloads = frames.map(({ payload }) => payload.slice());
      for (const { frame, at, value, keep } of edits)
        payloads[frame] = payloads[frame].fill(value, at, at + 1).subarray(0, keep ?? undefined);
      expect(JSON.stringify(decode(joinBytes(msm4(1), ...payloads.map(frameOf))))).not.toContain('null');
    }),
    { seed: 6, numRuns: 60 },
  );
});

itNeeds('data')('keeps every epoch when the closing messages are lost', () => {
  const frames = framesOf(MSM7).slice(0, 200);
  const whole = decode(streamOf(frames), {}).epochs;
  const withoutNavic = whole.map(({ time, satellites }) => ({
    time,
    satellites: satellites.filter(({ satellite }) => satellite[0] !== 'I'),
  }));
  expect(whole.length).toBeGreaterThan(10);
  expect(decode(streamOf(frames.filter(({ type }) => type !== 1137)), {}).epochs).toEqual(withoutNavic);
});

itNeeds('data')('fault 17: dates a log from its ephemerides, and never guesses without saying so', () => {
  expect(decode(streamOf(framesOf(MSM7).slice(0, 200)), {}).epochs[0].time).toBe(at('2022-12-13 01:09:22'));

  const legacy = dataBytes('samples/rtcm3/legacy-1004-1012.rtcm3');
  const { epochs, warnings } = decode(legacy, { notAfter: at('2026-01-01') });
  expect([epochs[0].time, epochs.length]).toEqual([at('2009-12-18 23:07:00'), 186]);
  expect(warnings).toEqual([expect.stringMatching(/short week number.*2009-12-18/)]);
  expect(decode(legacy, { near: () => at('2009-12-25') }).warnings).toEqual([
    expect.stringContaining('Check the date'),
  ]);
  expect(() => decode(dataBytes('samples/ntrip/icy-plain.bin'), {})).toThrow(/which week.*--date/);
});

itNeeds('data', 'convbin')('fault 19: writes MSM4 and MSM7 of unlike satellites that convbin reads back', () => {
  const { epochs, ephemerides } = decodeGnss(streamOf(framesOf(MSM7).slice(0, 200)));
  const glonassChannels = new Map(ephemerides.map(({ satellite, channel }) => [satellite, channel]));
  const write = (level) => {
    const encoder = new MsmEncoder({ stationId: 1, level, glonassChannels });
    return joinBytes(...epochs.map((epoch) => encoder.encode(epoch)));
  };
  const readBack = (level) => obsRecords(convbin('rtcm3', write(level), ['-tr', '2022/12/13', '01:00:00']).obs);
  const { compared, differing, extra } = differences(epochs, readBack(7));
  // Three NavIC satellites have no code, and are left out.
  expect([compared > 5000, differing, extra.filter((line) => !/ I0[145] [DS]/.test(line))]).toEqual([true, [], []]);

  // MSM4 has steps of 18 mm in code, 0.6 mm in phase and 1 dB.
  const coarse = readBack(4);
  expect(coarse).toHaveLength(epochs.length);
  const last = valuesOf(epochs.at(-1));
  expect(coarse.at(-1).values.size).toBeGreaterThan(400);
  for (const [name, { value }] of coarse.at(-1).values) {
    expect(Math.abs(last.get(name) - value), name).toBeLessThan({ C: 0.01, L: 0.0021, S: 0.51 }[name[4]]);
  }
  const slips = (all) =>
    all.map(({ satellites }) => satellites.flatMap(({ signals }) => signals.filter((each) => each.lostLock)).length);
  expect(slips(decodeGnss(write(7), '2022-12-13').epochs)).toEqual(slips(epochs));
});

itNeeds('convbin')(
  'fault 26: writes station messages that convbin and our reader both take as the antenna over a marker',
  () => {
    const station = {
      stationId: 1,
      antennaEcef: [6_378_139, 0, 0],
      antennaHeightM: 2,
      antennaType: 'AOAD/M_T        NONE',
    };
    const frames = [encodePosition(station), encodeEquipment(station), encodeEquipment(station, 'TRIGPOINT')].map(
      frameOf,
    );
    const stream = joinBytes(msm4(300_000), ...frames, msm4(300_001));
    const { markerEcef, antennaOffsetM, antennaType } = decode(stream).receivers.at(-1);
    expect([distance(markerEcef, [6_378_137, 0, 0]) < 1e-6, antennaOffsetM.up, antennaType]).toEqual([
      true,
      2,
      station.antennaType,
    ]);
    const { obs } = convbin('rtcm3', stream, ['-tr', '2024/03/13', '00:00:00']);
    expect(obs).toMatch(/TRIGPOINT +REC #[^]*AOAD\/M_T {8}NONE +ANT #[^]*637813[79]\.0000 [^]* 2\.0000 .*DELTA/);
  },
);
