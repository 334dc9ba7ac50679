import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { gridToKeep } from '../../../src/formats/grids/grid-file';
import { GeoidGrid } from '../../../src/formats/grids/gtx';
import { printed, projGrid } from '../../support/jobs';
import { itNeeds } from '../../support/needs';
import { temporaryFolder } from '../../support/programs';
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
});

itNeeds('gdal_translate')('reads a GeoTIFF the same in each of the compressions that GDAL writes', async () => {
  const path = join(temporaryFolder(), 'cut.tif');
  const compressed = (how) => {
    const window = ['-projwin', '0', '60', '30', '30'];
    printed('gdal_translate', ['-q', ...window, ...`-co COMPRESS=${how}`.split(' '), projGrid('egm96_15.gtx'), path]);
    return kept('geoid', readFileSync(path));
  };
  const plain = await compressed('NONE');
  for (const how of ['LZW -co BLOCKYSIZE=100', 'LZW -co PREDICTOR=YES -of COG', 'DEFLATE', 'ZSTD']) {
    expect((await compressed(how)).equals(plain), how).toBe(true);
  }
});
