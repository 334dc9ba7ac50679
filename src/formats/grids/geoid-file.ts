// What a geoid file's numbers mean, and where on the Earth they lie.
import type { GeoTIFFImage } from 'geotiff';
import { InputError } from '../input-error';
import { GeoidGrid, GtxWriter, usualGtx } from './gtx';
import { isOnEarth } from './lattice';
import { CUT_SHORT, isTiff, onlyImage, type Refuse } from './tiff-images';
import { TiffRaster } from './tiff-raster';

const PIXEL_IS_POINT = 2;
const PROJECTED_MODEL = 1;
/** EPSG's codes. */
const UNIT = { metre: 9001, degrees: [9102, 9122] } as const;
const GEOID_TYPE = 'VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL';
const GEOID_BAND = 'geoid_undulation';
const MAX_BANDS = 16;
const MAX_METADATA_LENGTH = 65_536;

/** GDAL's metadata of the file and of one band. */
type About = Readonly<Record<string, unknown>>;

/** A GTX or GeoTIFF geoid, checked and as GTX, which can then be read without waiting. */
export async function geoidAsGtx(bytes: Uint8Array, sourceName: string): Promise<Uint8Array> {
  const gtx = isTiff(bytes) ? await fromGeoTiff(bytes, sourceName) : usualGtx(bytes, sourceName);
  if (new GeoidGrid(gtx, sourceName).hasValues) return gtx;
  throw new InputError(`${sourceName} has no value that can be a geoid's height in metres.`);
}

async function fromGeoTiff(bytes: Uint8Array, sourceName: string): Promise<Uint8Array> {
  const refuse: Refuse = (why) => {
    throw new InputError(`${sourceName} ${why}.`);
  };
  try {
    return await convert(bytes, await onlyImage(bytes, refuse), refuse);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof RangeError && /bounds/.test(error.message)) refuse(CUT_SHORT);
    return refuse(`cannot be read as a GeoTIFF (${error instanceof Error ? error.message : error})`);
  }
}

/** As in PROJ: the band that is described as the geoid, or else the first. */
async function geoidBand(image: GeoTIFFImage, refuse: Refuse): Promise<{ band: number; about: About }> {
  if (image.getSamplesPerPixel() > MAX_BANDS) refuse(`has more than ${MAX_BANDS} bands. Save the geoid's by itself`);
  if (String(await image.fileDirectory.loadValue('GDAL_METADATA')).length > MAX_METADATA_LENGTH) {
    refuse(`has more than ${MAX_METADATA_LENGTH / 1024} KiB of metadata`);
  }
  const bands = await Promise.all(
    Array.from({ length: image.getSamplesPerPixel() }, (_, at) => image.getGDALMetadata(at)),
  );
  const band = Math.max(
    0,
    bands.findIndex((about) => about?.DESCRIPTION === GEOID_BAND),
  );
  return { band, about: { ...(await image.getGDALMetadata()), ...bands[band] } };
}

function checkMeaning(image: GeoTIFFImage, about: About, refuse: Refuse): void {
  const keys = image.getGeoKeys() ?? {};
  if (about.TYPE && about.TYPE !== GEOID_TYPE) refuse(`is not a geoid: its type is ${about.TYPE}`);
  const unit =
    about.UNITTYPE ||
    ((keys.VerticalUnitsGeoKey ?? UNIT.metre) === UNIT.metre ? 'm' : `EPSG:${keys.VerticalUnitsGeoKey}`);
  if (!/^m(et(re|er)s?)?$/i.test(String(unit))) refuse(`is in the unit "${unit}". A geoid has to be in metres`);
  if (keys.GTModelTypeGeoKey === PROJECTED_MODEL)
    refuse('is on a map grid. A geoid has to be in latitude and longitude');
  const isInDegrees = UNIT.degrees.some((code) => code === (keys.GeogAngularUnitsGeoKey ?? code));
  if (!isInDegrees || keys.GeogPrimeMeridianLongGeoKey)
    refuse('is not in degrees from Greenwich, as a geoid has to be');
}

/** What turns a stored number into metres. With a vertical system, GDAL puts it in the third axis of the placement. */
function scalingOf(image: GeoTIFFImage, about: About): { scale: number; offsetM: number } {
  const [tie, step] = [image.fileDirectory.getValue('ModelTiepoint'), image.fileDirectory.getValue('ModelPixelScale')];
  if ((about.SCALE ?? about.OFFSET) === undefined && image.getGeoKeys()?.VerticalCSTypeGeoKey && tie && step?.[2]) {
    return { scale: step[2], offsetM: tie[5] - tie[2] * step[2] };
  }
  return { scale: Number(about.SCALE ?? 1), offsetM: Number(about.OFFSET ?? 0) };
}

async function convert(bytes: Uint8Array, image: GeoTIFFImage, refuse: Refuse): Promise<Uint8Array> {
  const { band, about } = await geoidBand(image, refuse);
  checkMeaning(image, about, refuse);
  const raster = new TiffRaster(bytes, image, band, refuse);
  const { longitudeDeg, latitudeDeg, eastDeg, southDeg } = placement(image, refuse);
  const toNode = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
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
  if (!isOnEarth(lattice)) refuse('is not a grid in degrees of latitude and longitude, from west to east');
  const noData = image.getGDALNoData() ?? NaN;
  const { scale, offsetM } = scalingOf(image, about);
  const gtx = new GtxWriter(lattice);
  await raster.read((row, column, value) => {
    const hasNone = value === noData || value === Math.fround(noData);
    gtx.set(rowFromSouth(row), column, hasNone ? NaN : value * scale + offsetM);
  });
  return gtx.bytes;
}

/** Where the raster's origin is, and how far each column goes east and each row south. */
function placement(
  { fileDirectory }: GeoTIFFImage,
  refuse: Refuse,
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
