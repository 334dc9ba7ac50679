import * as fc from 'fast-check';

/** For `fc.assert`. `TRIGPOINT_FUZZ_RUNS` asks for a longer run. */
export const TEXT_FUZZING = { seed: 20_101_023, numRuns: Number(process.env.TRIGPOINT_FUZZ_RUNS ?? 150) };

const NUMBERS = ['0', '-1', '1', '90', '-90', '180', '1e308', '1e-308', '9'.repeat(25), 'NaN', 'Infinity', ''];
const OTHERS = [...'[]()",;=+-. \t\r\n\0é', '""', 'constructor', '__proto__'];

/** The text with a few of its words, numbers or signs dropped, repeated, moved or replaced, and now and then cut off. */
export function damagedText(text) {
  const tokens = text.match(/[\d.]+|[a-z_]\w*|[^]/gi);
  const numbers = [...tokens.keys()].filter((index) => /^\d/.test(tokens[index]));
  const anywhere = fc.nat(tokens.length - 1);
  const change = fc.oneof(
    fc.tuple(fc.constantFrom(...numbers), fc.constant(1), fc.constantFrom(...NUMBERS)),
    fc.tuple(anywhere, fc.constantFrom(0, 1, 2, 5, 20, tokens.length), fc.constantFrom('', ...OTHERS, ...tokens)),
  );
  return fc.noBias(fc.array(change, { minLength: 1, maxLength: 3 })).map((changes) => {
    const damaged = [...tokens];
    for (const [index, count, replacement] of changes) damaged.splice(index, count, replacement);
    return damaged.join('');
  });
}
