import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../src/formats/input-error';
import { UbxDecoder } from '../../../src/formats/ubx/decoder';
import { UBX_TYPES, UbxFramer, ubxFrameOf } from '../../../src/formats/ubx/frame';
import { dataBytes, decodeAll, joinBytes } from '../../support/bytes';
import { itNeeds } from '../../support/needs';
import { decodeUbx, HIROSHIMA, rawxFrame } from './support';

itNeeds('data')('gives the same messages and counts wherever a damaged, mixed stream is cut', async () => {
  for (const path of ['galway/base-20181004-1236.ubx.gz', HIROSHIMA]) {
    const bytes = dataBytes(path).subarray(0, 60_000);
    const outcome = (cuts) => {
      const decoder = new UbxDecoder('log');
      const messages = decodeAll(decoder, bytes, cuts);
      return JSON.stringify([messages, decoder.goodFrames, decoder.damagedFrames, decoder.skippedBytes]);
    };
    const whole = outcome([]);
    expect(whole).toContain('phaseCycles');
    expect(outcome([...bytes.keys()])).toBe(whole);
    await fc.assert(
      fc.property(fc.array(fc.nat(bytes.length)), (cuts) => outcome(cuts) === whole),
      { seed: 3, numRuns: 20 },
    );
  }
});

itNeeds('data')('keeps every whole epoch of a saturated link, and says what is wrong', () => {
  const { epochs, warnings, decoder } = decodeUbx(dataBytes('santo-domingo/saturated-link.ubx.gz'));
  expect(epochs).toHaveLength(132);
  expect(decoder.damagedFrames).toBeGreaterThan(450);
  expect(decoder.damagedFrames).toBeLessThan(550);
  expect(warnings.length).toBeLessThan(5);
  expect(warnings.at(-1)).toMatch(/^log: by its end, \d+ of \d+ UBX frames were damaged.*baud rate/);
});

itNeeds('data')('survives any content behind a good checksum', async () => {
  const frames = decodeAll(new UbxFramer(), dataBytes(HIROSHIMA))
    .filter(({ type }) => type >> 8 === 2)
    .slice(0, 150);
  const edit = fc.record({ frame: fc.nat(149), at: fc.nat(47), value: fc.nat(255), keep: fc.option(fc.nat(60)) });
  await fc.assert(
    fc.property(fc.array(edit, { minLength: 40, maxLength: 80 }), (edits) => {
      const payloads = frames.map(({ payload }) => payload.slice());
      for (const { frame, at, value, keep } of edits)
        payloads[frame] = payloads[frame].fill(value, at, at + 1).subarray(0, keep ?? undefined);
      const stream = joinBytes(
        rawxFrame(0),
        ...payloads.map((payload, index) => ubxFrameOf(frames[index].type, payload)),
      );
      const { decoder, epochs } = decodeUbx(stream);
      expect(decoder.goodFrames + decoder.damagedFrames).toBe(151);
      expect(JSON.stringify(epochs)).not.toContain('null');
    }),
    { seed: 4, numRuns: 40 },
  );
});

it('leaves out a frame that states more measurements than it has, and names the place', () => {
  const lying = rawxFrame(1).slice(6, -2).fill(200, 11, 12);
  const { epochs, warnings } = decodeUbx(joinBytes(rawxFrame(0), ubxFrameOf(UBX_TYPES.rawx, lying), rawxFrame(2)));
  expect(epochs).toHaveLength(2);
  expect(warnings).toEqual(['log: by byte 56, 1 of 2 UBX frames was damaged or cut short and had to be left out.']);
});

it('reports a log that ends inside a frame', () => {
  const { epochs, warnings } = decodeUbx(joinBytes(rawxFrame(0), rawxFrame(1).subarray(0, 30)));
  expect(epochs).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining('by its end, 1 of 2')]);
});

it.each([
  [/^log has no whole UBX frame/, new TextEncoder().encode('$GPGGA,,,,,,0,00,99.99,,,,,,*48\r\n')],
  [/turn on the RXM-RAWX/, ubxFrameOf(0x0107, new Uint8Array(92))],
  [/not yet found the time/, ubxFrameOf(UBX_TYPES.raw, new Uint8Array(8))],
  [/not yet found the time/, ubxFrameOf(UBX_TYPES.rawx, new Uint8Array(16))],
  [/impossible count or time/, rawxFrame(NaN)],
])('says why there is no epoch: %s', (message, bytes) => {
  expect(() => decodeUbx(bytes)).toThrow(InputError);
  expect(() => decodeUbx(bytes)).toThrow(message);
});

it('asks once for RXM-RAWX when a live receiver sends only other messages', () => {
  const stream = joinBytes(...Array(700).fill(ubxFrameOf(0x0107, new Uint8Array(92))));
  expect(new UbxDecoder('COM3').push(stream)).toEqual([
    { kind: 'warning', text: expect.stringMatching(/^COM3 .*turn on/) },
  ]);
});
