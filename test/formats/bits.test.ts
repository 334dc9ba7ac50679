import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  angle,
  BitReader,
  BitWriter,
  EndOfBitsError,
  readFields,
  signed,
  signMagnitude,
  spare,
  unsigned,
  writeFields,
} from '../../src/formats/bits';

it('reads and writes fields of any width and place as their binary digits spell them', async () => {
  const field = fc
    .integer({ min: 1, max: 53 })
    .chain((bits) => fc.tuple(fc.constant(bits), fc.bigInt(0n, 2n ** BigInt(bits) - 1n)));
  await fc.assert(
    fc.property(fc.array(field, { minLength: 1, maxLength: 60, size: 'max' }), (fields) => {
      const digits = fields.map(([bits, value]) => value.toString(2).padStart(bits, '0')).join('');
      const bytes = Uint8Array.from(digits.match(/.{1,8}/g), (byte) => parseInt(byte.padEnd(8, '0'), 2));
      const [plain, twos] = [new BitWriter(), new BitWriter()];
      const [plainReader, twosReader] = [new BitReader(bytes), new BitReader(bytes)];
      for (const [bits, value] of fields) {
        const asSigned = Number(BigInt.asIntN(bits, value));
        plain.unsigned(bits, Number(value));
        twos.signed(bits, asSigned);
        expect([plainReader.unsigned(bits), twosReader.signed(bits)]).toEqual([Number(value), asSigned]);
      }
      expect([plain.toBytes(), twos.toBytes()]).toEqual([bytes, bytes]);
    }),
    { seed: 1 },
  );
});

it('refuses to read past the end', () => {
  const reader = new BitReader(Uint8Array.of(0xff, 0xff)).skip(9);
  expect(() => reader.unsigned(8)).toThrow(EndOfBitsError);
  expect(() => reader.skip(8)).toThrow(EndOfBitsError);
  expect(reader.unsigned(7)).toBe(127);
});

it.each([
  ['unsigned', 256],
  ['unsigned', -1],
  ['unsigned', 1.5],
  ['unsigned', NaN],
  ['signed', 128],
  ['signed', -129],
  ['signMagnitude', -128],
])('refuses to write %s %d in 8 bits', (coding, value) => {
  expect(() => new BitWriter()[coding](8, value)).toThrow(RangeError);
});

it('scales, rounds and wraps the fields of a table, and names one that does not fit', () => {
  const table = {
    count: unsigned(4),
    gap: spare(4),
    lengthM: signed(8, 0.5),
    rate: signMagnitude(8),
    turnRad: angle(8),
  };
  const values = { count: 10, lengthM: -1.1, rate: -3, turnRad: 1.5 * Math.PI };
  const bytes = writeFields(new BitWriter(), table, values).toBytes();
  expect([...bytes]).toEqual([0xa0, 0xfe, 0x83, 0xc0]);
  expect(readFields(new BitReader(bytes), table)).toEqual({ count: 10, lengthM: -1, rate: -3, turnRad: -Math.PI / 2 });
  expect(() => writeFields(new BitWriter(), table, { ...values, lengthM: 64 })).toThrow(/lengthM is 64/);
});
