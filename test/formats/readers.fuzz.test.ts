import * as fc from 'fast-check';
import { gzipSync, zipSync } from 'fflate';
import { describe, expect } from 'vitest';
import { AntexDecoder } from '../../src/formats/antex';
import { BlqDecoder } from '../../src/formats/blq';
import { GnssDecoder } from '../../src/formats/gnss-decoder';
import { InputError } from '../../src/formats/input-error';
import { Sp3Decoder } from '../../src/formats/sp3';
import { readStations } from '../../src/formats/stations';
import { itNeeds } from '../support/needs';
import { storedBytes, decodeInChunks } from '../support/text-files';

const gnss = (bytes, sizes) => decodeInChunks(new GnssDecoder('file'), bytes, sizes);
const quiet = () => undefined;
const READERS = [
  ['samples/rinex/events-2-to-6.05o', gnss],
  ['samples/rinex/crinex1-ajac.21d', gnss],
  ['samples/rinex/crinex3-acor.crx', gnss],
  ['samples/rinex/crinex3-acor.rnx', gnss],
  ['samples/rinex/lzw-ac66.18o.Z', gnss],
  ['samples/rinex/rinex4-nav-kms3.rnx.gz', gnss],
  ['samples/ubx/m8t-rawx.ubx', gnss],
  ['paris/ct54021v.18g', gnss],
  ['paris/ct54021v.18n', gnss],
  ['santo-domingo/base.nav', gnss],
  ['samples/rinex/events-2-3.18o', gnss, (bytes) => zipSync({ a: gzipSync(bytes, { mtime: 0 }) }, { mtime: 1e12 })],
  [
    'clas-common/antennas.atx',
    (bytes, sizes) => decodeInChunks(new AntexDecoder('file', { warn: quiet }), bytes, sizes),
  ],
  ['samples/rinex/sp3c-igs.sp3', (bytes, sizes) => decodeInChunks(new Sp3Decoder('file', quiet), bytes, sizes)],
  ['clas-common/clas_grid.blq', (bytes, sizes) => decodeInChunks(new BlqDecoder('file', quiet), bytes, sizes)],
  ['paris/stations.csv', (bytes) => readStations(bytes, 'file')],
];
const SAMPLE_BYTES = 14_000;
const RUNS = { seed: 8, numRuns: Number(process.env.TRIGPOINT_FUZZ_RUNS ?? 60) };

const chunkSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 5000 })), {
  minLength: 1,
});
const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\n\r &>.-09De')));
const edit = fc.record({ at: fc.noBias(fc.nat()), removed: fc.constantFrom(0, 1, 1, 81, 1e6), added: fc.array(byte) });

const edited = (bytes, { at, removed, added }) => {
  const start = at % (bytes.length + 1);
  return Buffer.concat([bytes.subarray(0, start), Buffer.from(added), bytes.subarray(start + removed)]);
};

/** The values as text, or the refusal. Any other error, and any number that is not finite, fails the test. */
function outcome(read) {
  try {
    return JSON.stringify(read(), (key, value) => {
      if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`${key} is ${value}`);
      return value;
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(/^file[ ,/][^]*\.$/);
    return 'refused';
  }
}

describe('every reader', () => {
  for (const [path, read, pack = (bytes) => bytes] of READERS) {
    const sample = () => pack(storedBytes(path).subarray(0, SAMPLE_BYTES));

    itNeeds('data')(`reads ${path} the same in any chunks, whole or damaged, without a crash or NaN`, async () => {
      const whole = sample();
      expect(read(whole).length).toBeGreaterThan(0);
      expect(outcome(() => read(whole, [1]))).toBe(outcome(() => read(whole)));
      await fc.assert(
        fc.property(fc.array(edit, { maxLength: 3 }), chunkSizes, (edits, sizes) => {
          const bytes = edits.reduce(edited, whole);
          expect(outcome(() => read(bytes, sizes))).toBe(outcome(() => read(bytes)));
        }),
        RUNS,
      );
    });
  }
});
