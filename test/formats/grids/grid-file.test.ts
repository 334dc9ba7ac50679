import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { gridToKeep } from '../../../src/formats/grids/grid-file';
import { GeoidGrid, writeGtx } from '../../../src/formats/grids/gtx';
import { ShiftGrid } from '../../../src/formats/grids/ntv2';
import { savedFiles } from '../../support/archives';
import { converted, printed, projGrid } from '../../support/jobs';
import { itNeeds } from '../../support/needs';
import { tiffOf } from '../../support/tiff';

const tiff = tiffOf(Buffer.from(Float32Array.of(1, 2, 3, 4).buffer));
const kept = async (kind, bytes) => Buffer.from(await gridToKeep(kind, bytes, 'file'));

itNeeds('cct')('takes a grid out of the archive that it was delivered in', async () => {
  const shift = readFileSync(projGrid('BETA2007.gsb'));
  const archive = zipSync({ 'notes.pdf': Buffer.from('%PDF-1.4'), 'a.gsb': shift, 'b.tif': tiff });
  expect((await kept('shift', archive)).equals(shift)).toBe(true);
  const geoid = await kept('geoid', archive);
  expect(new GeoidGrid(geoid, 'file').undulationM(44, 5)).toBeCloseTo(2.5, 9);
  expect(await kept('geoid', gzipSync(geoid))).toEqual(geoid);
  await expect(kept('shift', gzipSync(shift).subarray(0, 9000))).rejects.toThrow(/file is cut off/);
});

it('says what came in place of a grid', async () => {
  await expect(kept('geoid', Buffer.from('<html>Not found'))).rejects.toThrow(/GeoTIFF geoid: it is a web page/);
  await expect(kept('geoid', zipSync({ a: tiff, b: tiff }))).rejects.toThrow(/several files \(a, b\)/);
  await expect(kept('shift', tiff)).rejects.toThrow(/is a GeoTIFF, which is read only as a geoid/);
});

itNeeds('cct')('refuses counts that no real grid has', async () => {
  const shift = readFileSync(projGrid('BETA2007.gsb'));
  shift.writeInt32LE(65_537, 40);
  await expect(kept('shift', shift)).rejects.toThrow(/more than 65536 subgrids/);
  await expect(kept('geoid', tiffOf(Buffer.alloc(16), { 277: 17 }))).rejects.toThrow(/more than 16 bands/);
  await expect(kept('geoid', Buffer.from(tiff).fill(0xff, 8, 10))).rejects.toThrow(/more than 1000 tags/);
  // The highest byte of the last tag's count.
  await expect(kept('geoid', Buffer.from(tiff).fill(1, 125, 126))).rejects.toThrow(/tags take over 16 MiB/);
});

it('takes a packed grid that is nearly all sea', async () => {
  const lattice = { southDeg: 0, westDeg: 0, latitudeStepDeg: 0.01, longitudeStepDeg: 0.01, rows: 3000, columns: 4000 };
  const gtx = writeGtx(lattice, (row) => (row > 2990 ? 20 : NaN));
  expect((await kept('geoid', gzipSync(gtx))).equals(gtx)).toBe(true);
});

itNeeds('cct')('reads a GTX that is little-endian, or has doubles', async () => {
  const usual = readFileSync(projGrid('egm96_15.gtx'));
  const little = Buffer.from(usual);
  little.subarray(0, 32).swap64();
  little.subarray(32).swap32();
  const doubles = Buffer.from(Float64Array.from(new Float32Array(new Uint8Array(little.subarray(40)).buffer)).buffer);
  for (const other of [
    little,
    zipSync({ little }, { level: 0 }),
    Buffer.concat([usual.subarray(0, 40), doubles.swap64()]),
  ]) {
    expect((await kept('geoid', other)).equals(usual)).toBe(true);
  }
  await expect(kept('geoid', little.subarray(0, 9000))).rejects.toThrow(/has 9000 bytes where its header promises/);
});

itNeeds('cct', 'gdal_translate')("gives PROJ's shifts from NTv2 grids of either byte order", async () => {
  for (const [name, latitude, longitude] of [
    ['BETA2007.gsb', 50.1, 9.3],
    ['CHENYX06a.gsb', 46.9, 7.4],
    ['ntf_r93.gsb', 48.4, -4.4],
    ['nzgd2kgrid0005.gsb', -38.6, 178.1],
  ]) {
    const [big] = savedFiles({ 'big.gsb': '' });
    printed('gdal_translate', ['-q', '-of', 'NTv2', '-co', 'ENDIANNESS=BE', projGrid(name), big]);
    expect(readFileSync(big).readInt32BE(8)).toBe(11);
    for (const path of [projGrid(name), big]) {
      const theirs = converted('cct', ['+proj=hgridshift', `+grids=${path}`], [longitude, latitude, 0, 0]);
      const grid = new ShiftGrid(await kept('shift', readFileSync(path)), name);
      const { northDeg, eastDeg } = grid.shiftAt(latitude, longitude);
      expect(longitude + eastDeg).toBeCloseTo(theirs[0], 8);
      expect(latitude + northDeg).toBeCloseTo(theirs[1], 8);
    }
  }
});
