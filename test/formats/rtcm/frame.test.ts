import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { crc24q } from '../../../src/formats/crc24q';
import { frameOf, RtcmFramer } from '../../../src/formats/rtcm/frame';
import { dataBytes, decodeAll, joinBytes } from '../../support/bytes';
import { itNeeds } from '../../support/needs';

it('gives the catalogued check value of CRC-24Q', () => {
  expect(crc24q(new TextEncoder().encode('123456789'))).toBe(0xcde703);
});

itNeeds('data')('finds the frames of real streams, and writes each again byte for byte', () => {
  const framer = new RtcmFramer();
  const frames = decodeAll(framer, dataBytes('samples/rtcm3/legacy-1004-1012.rtcm3'));
  expect(framer).toMatchObject({ goodFrames: 429, damagedFrames: 0, skippedBytes: 58 });
  expect(new Set(frames.map(({ type }) => type))).toEqual(new Set([1004, 1005, 1012, 1019, 1020]));
  for (const frame of frames) expect(frameOf(frame.payload)).toEqual(frame.bytes);
  expect(decodeAll(new RtcmFramer(), dataBytes('samples/rtcm3/msm4-week-rollover.rtcm3'))).toHaveLength(6857);
});

it('loses only the damaged frame, wherever the damage and the cuts fall', async () => {
  const frames = Array.from({ length: 8 }, (_, index) =>
    frameOf(Uint8Array.from({ length: 30 }, (_, at) => index + at)),
  );
  const place = fc.nat(8 * 36 - 1);
  await fc.assert(
    fc.property(place, fc.integer({ min: 1, max: 255 }), fc.array(place), (at, flip, cuts) => {
      const stream = joinBytes(...frames);
      stream[at] ^= flip;
      const framer = new RtcmFramer();
      expect(decodeAll(framer, stream, cuts).map(({ bytes }) => bytes)).toEqual(
        frames.toSpliced(Math.floor(at / 36), 1),
      );
      expect(framer.skippedBytes).toBe(36);
      if (at % 36 >= 2) expect(framer.damagedFrames).toBeGreaterThanOrEqual(1);
    }),
    { seed: 2, numRuns: 400 },
  );
});

it('passes an empty frame, and refuses to write one that is too long', () => {
  expect(decodeAll(new RtcmFramer(), Uint8Array.of(0xd3, 0, 0, 0x47, 0xea, 0x4b))).toMatchObject([{ type: 0 }]);
  expect(() => frameOf(new Uint8Array(1024))).toThrow(/at most 1023/);
});
