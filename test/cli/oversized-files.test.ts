// Files past the limits, given to the built program under caps on time and memory.
import { execFileSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect } from 'vitest';
import { savedFiles } from '../support/archives';
import { dataPath, itNeeds } from '../support/needs';
import { startCapped, temporaryFolder } from '../support/programs';
import { labelled, lines, storedBytes } from '../support/text-files';
import { tiffOf } from '../support/tiff';

const MIB = 2 ** 20;
const fileOf = (input) => savedFiles({ input })[0];
const scratch = (name) => join(temporaryFolder(), name);
const header = (count = 1) =>
  lines(
    labelled('     2.11           OBSERVATION DATA    G', 'RINEX VERSION / TYPE'),
    labelled(`${String(count).padStart(6)}    C1`, '# / TYPES OF OBSERV'),
    labelled('', 'END OF HEADER'),
  );
const blanks = (length) => Buffer.alloc(length, `${' '.repeat(999)}\n`);
/** Unpacks to a gigabyte. */
const gzipBomb = () => Buffer.concat([gzipSync(header()), ...Array(1000).fill(gzipSync(blanks(MIB)))]);

const convert = (path) => ['convert', '--obs', scratch('out'), path];
const network = (path) => ['network', '--stations', path, '--out', scratch('out'), path];
const points = (path, ...more) => [
  ...['import', '--db', scratch('db'), '--job', 'A', '--crs', '2154', '--format', 'pnezd'],
  ...more,
  path,
];
const geoid = (path) => points(fileOf('1,6862035,652469\n'), '--heights', path);

async function expectRefusal(command, input, cause, whole = /^trigpoint: \S*input.*\.\n$/) {
  const { code, stderr } = await startCapped(command(fileOf(input))).exited;
  expect(stderr).toMatch(whole);
  expect(stderr).toMatch(cause);
  expect(code).toBe(1);
}

itNeeds('prlimit', 'compress')('refuses bombs, bare and nested, and archives of countless files', async () => {
  const lzw = execFileSync('compress', ['-c'], { input: Buffer.concat([Buffer.from(header()), blanks(64 * MIB)]) });
  for (const bomb of [gzipBomb(), zipSync({ a: gzipSync(gzipBomb()) }), lzw]) {
    await expectRefusal(convert, bomb, /more than 200 times its size/);
  }
  const many = Object.fromEntries(Array.from({ length: 10_001 }, (_, index) => [index, new Uint8Array()]));
  await expectRefusal(convert, zipSync(many, { level: 0 }), /more than 10000 files/);
});

itNeeds('prlimit')('refuses RINEX with an endless line, or too many types', async () => {
  await expectRefusal(convert, header() + 'x'.repeat(8 * MIB), /line 4: the line is longer than 16384 bytes/);
  await expectRefusal(convert, header(201), /line 2: "201" .* from 0 to 200/);
});

itNeeds('prlimit')('refuses tables with too many lines or too long a one', async () => {
  await expectRefusal(points, '1,2,3\n'.repeat(500_001), /more than 500000 lines/);
  await expectRefusal(points, `${'\n'.repeat(8 * MIB)}x`, /more than 500000 lines/);
  await expectRefusal(points, `1,2,${'3'.repeat(8 * MIB)}`, /line 1: the line is longer than 16384/);
  await expectRefusal(network, `${','.repeat(3 * MIB)}x`, /not a stations file/);
  await expectRefusal(network, `name,x_m,y_m,z_m\n${'a\n'.repeat(MIB)}`, /more than 20000 lines/);
});

itNeeds('prlimit')('refuses geoids that are too large, or that have no end', async () => {
  const sparse = (path) => (truncateSync(path, 513 * MIB), geoid(path));
  await expectRefusal(sparse, 'x', /larger than 512 MiB/);
  await expectRefusal(geoid, tiffOf(Buffer.alloc(16), { 256: 60_000, 257: 60_000 }), /over 512 MiB/);
  await expectRefusal(geoid, tiffOf(Buffer.alloc(16), { 254: 1 }, 8), /list of images has no end/);
  await expectRefusal(geoid, tiffOf(deflateSync(Buffer.alloc(16 * MIB)), { 259: 8 }), /damaged in strip 1/);
  // After its first two codes, this LZW strip uses strings that it has not defined.
  await expectRefusal(geoid, tiffOf(Buffer.from('801060f0f83c1e', 'hex'), { 259: 5 }), /damaged in strip 1/);
  await expectRefusal(geoid, tiffOf(Buffer.alloc(8 * MIB, 0x81), { 259: 32_773 }), /damaged in strip 1/);
  await expectRefusal(geoid, tiffOf(Buffer.alloc(16), { 259: 34_887 }), /compressed with LERC/);
  await expectRefusal(geoid, Buffer.concat(Array(33).fill(gzipSync(Buffer.alloc(16 * MIB)))), /more than 512 MiB/);
});

/** A real file's header, then its records again and again, to just past a size. */
function grown(path, firstRecord, mib, end = /$(?![^])/) {
  const text = storedBytes(path).toString('latin1');
  const [from, to] = [text.search(firstRecord), text.search(end)];
  const records = Buffer.from(text.slice(from, to).replace(/\n?$/, '\n'), 'latin1');
  const length = Math.ceil((mib * MIB) / records.length) * records.length;
  return Buffer.concat([Buffer.from(text.slice(0, from), 'latin1'), Buffer.alloc(length, records)]);
}
const PARIS = dataPath('paris/smne021v.18o');
const networkWith = (option) => (path) => [
  ...['network', '--stations', dataPath('paris/stations.csv'), '--out', scratch('out')],
  ...[option, path, PARIS],
];
/** It keeps every receiver antenna. */
const roverWith = (option) => (path) => [
  'rover',
  '--receiver',
  `file:${PARIS}`,
  '--corrections',
  `file:${PARIS}`,
  option,
  path,
];

itNeeds('prlimit', 'data')('refuses too many orbits, in one file or in an archive of several', async () => {
  const orbits = (mib) => grown('samples/rinex/sp3c-igs.sp3', /^\*/m, mib, /^EOF/m);
  const afterAntenna = /^warning: SMNE: Antenna .*\ntrigpoint: \S*input.*\.\n$/;
  const expectNoOrbits = (input, cause) => expectRefusal(networkWith('--sp3'), input, cause, afterAntenna);
  await expectNoOrbits(orbits(128), /more than 500000 positions/);
  const part = Buffer.concat([orbits(16), Buffer.from('EOF\n')]);
  await expectNoOrbits(zipSync({ a: part, b: part, c: part }, { level: 0 }), /500000 positions/);
  const comments = Buffer.concat([orbits(0), Buffer.alloc(128 * MIB, `/*${' '.repeat(999)}\n`)]);
  await expectNoOrbits(comments, /larger than 128 MiB/);
});

itNeeds('prlimit', 'data')('refuses too many antennas, whether they are kept or passed over', async () => {
  const antennas = grown('antennas/igs05.atx', /^ +START OF ANTENNA/m, 256);
  await expectRefusal(roverWith('--antex'), antennas, /more than 128 MiB of calibrations/);
  await expectRefusal(networkWith('--antex'), antennas, /larger than 256 MiB/);
});

itNeeds('prlimit', 'data')('refuses too large a file of ocean loading or of CLAS grid points', async () => {
  await expectRefusal(networkWith('--blq'), grown('clas-common/clas_grid.blq', /^/, 16), /larger than 16 MiB/);
  await expectRefusal(
    roverWith('--clas-grid'),
    grown('clas-common/clas_grid.def', /^ *1\s+1\s/m, 1),
    /larger than 1 MiB/,
  );
});
