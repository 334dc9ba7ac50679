import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Line, LineFault } from '../../../src/formats/text/line';

const numberIn = (text, width = text.length) =>
  Object.assign(new Line(), { bytes: Buffer.from(text), length: text.length }).optionalNumber(0, width);

describe('a fixed-width number', () => {
  it('is the double that Number gives', async () => {
    const digits = (least) => fc.stringMatching(new RegExp(`^[0-9]{${least},10}$`));
    const exponent = fc.option(fc.tuple(fc.constantFrom('D', 'd', 'E', 'e'), fc.integer({ min: -60, max: 60 })));
    await fc.assert(
      fc.property(fc.constantFrom('', '-', '+'), digits(0), digits(1), exponent, (sign, whole, decimals, power) => {
        const text = `  ${sign}${whole}.${decimals}${power?.join('') ?? ''}`;
        expect(numberIn(text)).toBe(Number(text.replace(/d/i, 'e')) + 0);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  it('is absent when blank', () => expect(numberIn('   ', 8)).toBeUndefined());

  it.each(['1 2', '-', '.', '1.2.3', '1.0D', '1.0D+', '1-2', '0x10', 'NaN', '1e999'])('is never %j', (text) => {
    expect(() => numberIn(text)).toThrow(LineFault);
  });

  it('is refused when the line ends inside it', () => expect(() => numberIn(' 1.25', 19)).toThrow(/ends inside/));
});
