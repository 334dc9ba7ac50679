// GeoTIFF geoids as GDAL writes them, against PROJ's reading of the same file.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { gridToKeep } from '../../../src/formats/grids/grid-file';
import { GeoidGrid } from '../../../src/formats/grids/gtx';
import { savedFiles } from '../../support/archives';
import { printed, projGrid } from '../../support/jobs';
import { itNeeds } from '../../support/needs';
import { temporaryFolder } from '../../support/programs';
import { tiffOf } from '../../support/tiff';

const EGM96 = projGrid('egm96_15.gtx');
const itNeedsGdal = itNeeds('gdal_translate', 'gdalwarp', 'cct');
/** Latitude and longitude, in the first, a middle and the last block of the cut. */
const PLACES = [
  [59.6, -29.7],
  [43.31, 5.37],
  [30.4, 29.6],
];
const CUT = '-projwin -30 60 30 30';
const TILES = '-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16';
const SCALED = '-scale 0 100 -20000 30000 -a_scale 0.002 -a_offset 40';
const BIG = '-co ENDIANNESS=BIG';

function written(options, from = EGM96, program = 'gdal_translate') {
  const path = join(temporaryFolder(), 'geoid.tif');
  printed(program, ['-q', ...options.split(' '), from, path]);
  return path;
}
const kept = (bytes) => gridToKeep('geoid', bytes, 'file');
const geoidAt = async (path) => new GeoidGrid(await kept(readFileSync(path)), 'file');

async function expectAsProj(path, projPath = path) {
  const geoid = await geoidAt(path);
  const input = PLACES.map(([latitude, longitude]) => `${longitude} ${latitude} 0 0\n`).join('');
  const lines = printed('cct', ['-d', '6', '+proj=vgridshift', `+grids=${projPath}`, '+multiplier=1'], input);
  const theirsM = lines
    .trim()
    .split('\n')
    .map((line) => Number(line.trim().split(/\s+/)[2]));
  PLACES.forEach((place, at) => expect(geoid.undulationM(...place)).toBeCloseTo(theirsM[at], 4));
}

describe.each([
  '-co COMPRESS=PACKBITS',
  '-co COMPRESS=LZW -co BLOCKYSIZE=100',
  '-co COMPRESS=LZW -co PREDICTOR=YES -of COG -co BLOCKSIZE=128',
  '-co COMPRESS=ZSTD -co PREDICTOR=3 -co BIGTIFF=YES',
  '-co COMPRESS=DEFLATE -co PREDICTOR=2',
  '-co COMPRESS=DEFLATE -co PREDICTOR=2 -ot Float64',
  '-co COMPRESS=DEFLATE -co PREDICTOR=3 -ot Float64',
  `-co COMPRESS=DEFLATE -co PREDICTOR=2 -ot Int32 ${SCALED} ${TILES}`,
  `-co COMPRESS=LZW -co PREDICTOR=2 -ot Int16 ${SCALED} ${BIG}`,
  `-co COMPRESS=LZW -co PREDICTOR=2 ${BIG}`,
  `${BIG} ${TILES} -outsize 200% 200%`,
  `${BIG} -co BIGTIFF=YES -co BLOCKYSIZE=1 -outsize 100% 500%`,
  '-ot UInt16 -scale -100 100 0 50000 -a_scale 0.004 -a_offset -100',
  '-b 1 -b 1 -scale_2 0 1 0 0 -co INTERLEAVE=PIXEL -co COMPRESS=LZW -co PREDICTOR=3',
  `-b 1 -b 1 -scale_2 0 1 0 0 -co INTERLEAVE=BAND ${TILES}`,
  '-a_ullr 329.875 60.125 389.875 30.125',
  '-a_ullr -30.125 30.125 29.875 60.125',
  '-a_srs EPSG:4979 -mo AREA_OR_POINT=Point -a_nodata nan',
])('%s', (options) => {
  itNeedsGdal("gives PROJ's heights", () => expectAsProj(written(`${CUT} ${options}`)));
});

itNeedsGdal('takes the scale that GDAL puts in the placement of a grid with a vertical system', async () => {
  const path = written(`${CUT} -ot Int16 ${SCALED} -a_srs EPSG:4326+5773`);
  // PROJ overlooks that scale, so it reads GDAL's unscaled copy.
  await expectAsProj(path, written('-unscale -ot Float32 -a_srs EPSG:4326', path));
});

itNeedsGdal('takes the band that is described as the geoid', async () => {
  const bands = printed(
    'gdal_translate',
    `-q ${CUT} -b 1 -b 1 -scale_1 0 100 0 1 -of VRT ${EGM96} /vsistdout/`.split(' '),
  );
  const [described] = savedFiles({
    'a.vrt': bands
      .replace(/band="1".*>/, '$&<Description>geoid_undulation_accuracy</Description>')
      .replace(/band="2".*>/, '$&<Description>geoid_undulation</Description>'),
  });
  for (const layout of ['PIXEL', 'BAND']) await expectAsProj(written(`-co INTERLEAVE=${layout}`, described));
});

describe.each(['nan', '-32768', '-88.8888', '0', 'None'])('with the no-data value %s', (noData) => {
  itNeedsGdal('has no height in its gaps, also where their tiles are left out', async () => {
    const options = `-te -30.125 30.125 69.875 60.125 -tr 0.25 0.25 -dstnodata ${noData} ${TILES} -co SPARSE_OK=YES`;
    const path = written(options, written(CUT), 'gdalwarp');
    await expectAsProj(path);
    expect((await geoidAt(path)).undulationM(45, 50)).toBeUndefined();
  });
});

describe.each([
  ['-co COMPRESS=LERC', /compressed with LERC, which is not read. Save it again/],
  ['-co COMPRESS=LERC_ZSTD', /compressed with LERC/],
  ['-co COMPRESS=LZMA', /compressed with LZMA/],
  ['-co COMPRESS=JPEG -ot Byte', /compressed with JPEG/],
  ['-ot CFloat32', /numbers of a kind that is not read/],
  ['-ot UInt16 -co NBITS=12', /numbers of a kind that is not read/],
  [`-co COMPRESS=LZW -co PREDICTOR=3 ${BIG}`, /big-endian with the floating-point predictor/],
  ['-mask 1 --config GDAL_TIFF_INTERNAL_MASK YES', /marks its gaps with a mask/],
  ['-a_srs EPSG:2154', /is on a map grid/],
  ['-a_srs EPSG:4807', /not in degrees from Greenwich/],
  ['-a_ullr 600000 6900000 700000 6800000', /not a grid in degrees/],
  ['-a_srs EPSG:4326+6360 -co GEOTIFF_VERSION=1.0', /has to be in metres/],
  ['-mo TYPE=HORIZONTAL_OFFSET', /is not a geoid/],
  ['-scale 0 1 1000 2000', /no value that can be a geoid's height/],
])('%s', (options, cause) => {
  itNeedsGdal('is refused by name', async () => {
    await expect(geoidAt(written(`-projwin 0 50 10 40 ${options}`))).rejects.toThrow(cause);
  });
});

itNeedsGdal('says that a file is cut short, wherever it is cut', async () => {
  for (const options of ['-co COMPRESS=NONE', `-co COMPRESS=DEFLATE ${TILES}`, '-co COMPRESS=ZSTD -co BIGTIFF=YES']) {
    const whole = readFileSync(written(`-projwin 0 50 10 40 ${options}`));
    for (let length = whole.length - 1; length >= 4; length -= 37) {
      await expect(kept(whole.subarray(0, length)), `${options} at ${length}`).rejects.toThrow(/^file is cut short/);
    }
  }
});

it('takes a strip that is stated to be endless, as TIFF 6.0 has it by default', async () => {
  const strip = Buffer.from(Float32Array.of(1, 2, 3, 4).buffer);
  const packBits = Buffer.concat([Buffer.of(128, strip.length - 1), strip]);
  const geoid = new GeoidGrid(await kept(tiffOf(packBits, { 259: 32_773, 278: 2 ** 32 - 1 })), 'file');
  expect(geoid.undulationM(44, 5)).toBeCloseTo(2.5, 9);
});
