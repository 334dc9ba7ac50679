import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { gzipSync, zipSync } from 'fflate';
import { describe, expect } from 'vitest';
import { AntexDecoder } from '../../src/formats/antex';
import { BlqDecoder } from '../../src/formats/blq';
import { slicesOf } from '../../src/formats/bytes';
import { GridDecoder } from '../../src/formats/cssr/grid';
import { GnssDecoder } from '../../src/formats/gnss-decoder';
import { gridToKeep } from '../../src/formats/grids/grid-file';
import { GeoidGrid } from '../../src/formats/grids/gtx';
import { ShiftGrid } from '../../src/formats/grids/ntv2';
import { InputError } from '../../src/formats/input-error';
import { holdingsOf } from '../../src/formats/parts';
import { Sp3Decoder } from '../../src/formats/sp3';
import { readStations } from '../../src/formats/stations';
import { printed, projGrid } from '../support/jobs';
import { itNeeds } from '../support/needs';
import { temporaryFolder } from '../support/programs';
import { storedBytes, decodeInChunks } from '../support/text-files';

const gnss = (bytes, sizes) => decodeInChunks(new GnssDecoder('file'), bytes, sizes);
const members = (bytes, [size] = [bytes.length]) =>
  holdingsOf('file', (offset) => slicesOf(bytes.subarray(offset), size)).parts.map(({ chunks }) =>
    Buffer.concat([...chunks()]).toString('latin1'),
  );
const wholeLines = (bytes) => bytes.subarray(0, bytes.lastIndexOf('\n') + 1);
const ZIP = { mtime: 1e12 };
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
  ['samples/rinex/events-2-3.18o', gnss, (bytes) => zipSync({ a: gzipSync(bytes, { mtime: 0 }) }, ZIP)],
  [
    'clas-common/antennas.atx',
    (bytes, sizes) => decodeInChunks(new AntexDecoder('file', { warn: quiet }), bytes, sizes),
  ],
  ['samples/rinex/sp3c-igs.sp3', (bytes, sizes) => decodeInChunks(new Sp3Decoder('file', quiet), bytes, sizes)],
  ['clas-common/clas_grid.blq', (bytes, sizes) => decodeInChunks(new BlqDecoder('file', quiet), bytes, sizes)],
  ['clas-common/clas_grid.def', (bytes, sizes) => decodeInChunks(new GridDecoder('file'), bytes, sizes), wholeLines],
  ['paris/ct55021v.18n', members, (bytes) => zipSync({ a: bytes, b: zipSync({ c: bytes }, ZIP) }, ZIP)],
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

itNeeds('gdal_translate')('a damaged grid is refused in words, or gives numbers', async () => {
  const cut = (...options) => {
    const path = join(temporaryFolder(), 'cut.gtx');
    printed('gdal_translate', ['-q', '-projwin', '8', '51', '10', '49', ...options, projGrid('egm96_15.gtx'), path]);
    return readFileSync(path);
  };
  const geoids = [
    cut('-of', 'GTX'),
    ...['LZW', 'DEFLATE', 'PACKBITS', 'ZSTD'].map((how) => cut('-of', 'GTiff', '-co', `COMPRESS=${how}`)),
  ];
  const samples = [
    ...geoids.map((bytes) => [bytes, 'geoid', (kept) => new GeoidGrid(kept, 'file').undulationM(50, 9)]),
    [readFileSync(projGrid('BETA2007.gsb')), 'shift', (kept) => new ShiftGrid(kept, 'file').shiftAt(50, 9)],
  ];
  for (const [whole, kind, valueOf] of samples) {
    expect(valueOf(await gridToKeep(kind, whole, 'file'))).toBeDefined();
    const changes = fc.array(fc.tuple(fc.noBias(fc.nat(Math.min(whole.length, 800) - 1)), fc.nat(255)), {
      maxLength: 4,
    });
    const survives = async (changed) => {
      const bytes = Buffer.from(whole);
      for (const [at, byte] of changed) bytes[at] = byte;
      const read = await gridToKeep(kind, bytes, 'file').then(
        (kept) => () => valueOf(kept),
        (error) => () => {
          throw error;
        },
      );
      outcome(read);
    };
    await fc.assert(fc.asyncProperty(changes, survives), RUNS);
  }
});
