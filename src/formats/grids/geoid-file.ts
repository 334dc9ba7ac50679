import type { GeoTIFF, GeoTIFFImage } from 'geotiff';
import { InputError } from '../input-error';
import { GeoidGrid, MAX_NODES, writeGtx } from './gtx';
import { boundDecoders } from './tiff-blocks';

const PIXEL_IS_POINT = 2;
const PROJECTED_MODEL = 1;
const REDUCED_RESOLUTION = 1;
const MAX_OVERVIEWS = 64;
/** Strips or tiles. */
const MAX_BLOCKS = 65_536;
const GEOID_TYPE = 'VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL';

export const isTiff = (bytes: Uint8Array): boolean =>
  /^(II[*+]\0|MM\0[*+])/.test(String.fromCharCode(...bytes.subarray(0, 4)));

/** A GTX or GeoTIFF geoid, checked and as GTX, which can then be read without waiting. */
export async function geoidAsGtx(bytes: Uint8Array, sourceName: string): Promise<Uint8Array> {
  const gtx = isTiff(bytes) ? await fromGeoTiff(bytes, sourceName) : bytes;
  new GeoidGrid(gtx, sourceName);
  return gtx;
}

async function fromGeoTiff(bytes: Uint8Array, sourceName: string): Promise<Uint8Array> {
  const library = await import('geotiff');
  boundDecoders(library);
  const refuse = (why: string): never => {
    throw new InputError(`${sourceName} ${why}.`);
  };
  try {
    return await convert(await onlyImage(await library.fromArrayBuffer(new Uint8Array(bytes).buffer), refuse), refuse);
  } catch (error) {
    if (error instanceof InputError) throw error;
    return refuse(`cannot be read as a GeoTIFF (${error instanceof Error ? error.message : error})`);
  }
}

async function onlyImage(tiff: GeoTIFF, refuse: (why: string) => never): Promise<GeoTIFFImage> {
  const first = await tiff.getImage(0);
  // The library's own count of the images never ends where their list loops.
  for (let index = 1, image = first; image.fileDirectory.nextIFDByteOffset !== 0; index++) {
    if (index > MAX_OVERVIEWS) refuse('is damaged: its list of images has no end');
    image = await tiff.getImage(index);
    const kind = Number(image.fileDirectory.getValue('NewSubfileType') ?? 0);
    if (!(kind & REDUCED_RESOLUTION)) refuse('holds several grids. Give a file with only the one for your area');
  }
  return first;
}

function checkSize(image: GeoTIFFImage, refuse: (why: string) => never): void {
  const [rows, columns] = [image.getHeight(), image.getWidth()];
  const [blockRows, blockColumns] = [image.getTileHeight(), image.getTileWidth()];
  const blocks = Math.ceil(rows / blockRows) * Math.ceil(columns / blockColumns);
  const values = blocks * blockRows * blockColumns * image.getSamplesPerPixel();
  if (values > MAX_NODES) refuse('unpacks to over 512 MiB. Cut it down to your region');
  const offsets = image.isTiled ? 'TileOffsets' : 'StripOffsets';
  if (!(blocks <= MAX_BLOCKS && image.fileDirectory.hasTag(offsets)))
    refuse('is damaged: its size does not fit its blocks');
}

async function convert(image: GeoTIFFImage, refuse: (why: string) => never): Promise<Uint8Array> {
  const keys = image.getGeoKeys() ?? {};
  const about: Record<string, unknown> = { ...(await image.getGDALMetadata()), ...(await image.getGDALMetadata(0)) };
  if (about.TYPE && about.TYPE !== GEOID_TYPE) refuse(`is not a geoid: its type is ${about.TYPE}`);
  if (about.UNITTYPE && !/^m(et(re|er)s?)?$/i.test(String(about.UNITTYPE))) {
    refuse(`is in the unit "${about.UNITTYPE}". A geoid has to be in metres`);
  }
  if (keys.GTModelTypeGeoKey === PROJECTED_MODEL)
    refuse('is on a map grid. A geoid has to be in latitude and longitude');

  checkSize(image, refuse);
  const { longitudeDeg, latitudeDeg, eastDeg, southDeg } = placement(image, refuse);
  const toNode = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  const [rows, columns] = [image.getHeight(), image.getWidth()];
  const rowFromSouth = (row: number): number => (southDeg > 0 ? rows - 1 - row : row);
  const lattice = {
    southDeg: latitudeDeg - (rowFromSouth(0) + toNode) * southDeg,
    westDeg: longitudeDeg + toNode * eastDeg,
    latitudeStepDeg: Math.abs(southDeg),
    longitudeStepDeg: eastDeg,
    rows,
    columns,
  };
  const [values] = await image.readRasters({ samples: [0] });
  const noData = image.getGDALNoData() ?? NaN;
  const [scale, offsetM] = [Number(about.SCALE ?? 1), Number(about.OFFSET ?? 0)];
  return writeGtx(lattice, (row, column) => {
    const value = values[rowFromSouth(row) * columns + column];
    return value === noData || value === Math.fround(noData) ? NaN : value * scale + offsetM;
  });
}

/** Where the raster's origin is, and how far each column goes east and each row south. */
function placement(
  { fileDirectory }: GeoTIFFImage,
  refuse: (why: string) => never,
): Record<'longitudeDeg' | 'latitudeDeg' | 'eastDeg' | 'southDeg', number> {
  const matrix = fileDirectory.getValue('ModelTransformation');
  if (matrix) {
    if (matrix[1] !== 0 || matrix[4] !== 0) refuse('is rotated. A geoid has to follow latitude and longitude');
    return { longitudeDeg: matrix[3], latitudeDeg: matrix[7], eastDeg: matrix[0], southDeg: -matrix[5] };
  }
  const [tie, step] = [fileDirectory.getValue('ModelTiepoint'), fileDirectory.getValue('ModelPixelScale')];
  if (!tie || !step) return refuse('is a TIFF that does not say where on the Earth it lies');
  const [eastDeg, southDeg] = step;
  return { longitudeDeg: tie[3] - tie[0] * eastDeg, latitudeDeg: tie[4] + tie[1] * southDeg, eastDeg, southDeg };
}
