// A TIFF's list of images, which the library parses. It believes every count in the file, so it is kept on a budget.
import type { GeoTIFF, GeoTIFFImage } from 'geotiff';
import { viewOf } from '../bytes';

/** Takes the rest of a sentence that begins with the file's name. */
export type Refuse = (why: string) => never;

export const CUT_SHORT = 'is cut short or damaged. Download it again';

/** The bits of the NewSubfileType tag. */
const SUBFILE = { overview: 1, mask: 4 } as const;
const MAX_OVERVIEWS = 64;
const MAX_TAGS = 1000;
const MAX_TAG_BYTES = 16 * 2 ** 20;

export const isTiff = (bytes: Uint8Array): boolean =>
  /^(II[*+]\0|MM\0[*+])/.test(String.fromCharCode(...bytes.subarray(0, 4)));

function sourceOf(bytes: Uint8Array, refuse: Refuse): Parameters<typeof GeoTIFF.fromSource>[0] {
  let spent = 0;
  const read = ({ offset, length }: { offset: number; length: number }): ArrayBuffer => {
    if (offset >= bytes.length) refuse(CUT_SHORT);
    if ((spent += length) > MAX_TAG_BYTES) refuse(`is damaged: its tags take over ${MAX_TAG_BYTES / 2 ** 20} MiB`);
    return new Uint8Array(bytes.subarray(offset, offset + length)).buffer;
  };
  return {
    fileSize: bytes.length,
    fetch: async (slices) => slices.map(read),
    fetchSlice: async (slice) => ({ ...slice, data: read(slice) }),
    close: async () => undefined,
  };
}

/** The one image that is not an overview of it, with all its tags read. */
export async function onlyImage(bytes: Uint8Array, refuse: Refuse): Promise<GeoTIFFImage> {
  const tiff = await (await import('geotiff')).GeoTIFF.fromSource(sourceOf(bytes, refuse));
  // Tags that are left for later are read as little-endian, whatever the file is.
  tiff.parser.eager = true;
  const { bigTiff, littleEndian } = tiff;
  const imageAt = (index: number, offset: number): Promise<GeoTIFFImage> => {
    const view = viewOf(bytes);
    const tags = bigTiff ? view.getBigUint64(offset, littleEndian) : view.getUint16(offset, littleEndian);
    return tags > MAX_TAGS ? refuse(`is damaged: it states more than ${MAX_TAGS} tags`) : tiff.getImage(index);
  };
  const first = await imageAt(0, tiff.firstIFDOffset);
  // The library's own count of the images never ends where their list loops.
  for (let index = 1, image = first; image.fileDirectory.nextIFDByteOffset !== 0; index++) {
    if (index > MAX_OVERVIEWS) refuse('is damaged: its list of images has no end');
    image = await imageAt(index, image.fileDirectory.nextIFDByteOffset);
    const kind = Number(image.fileDirectory.getValue('NewSubfileType') ?? 0);
    if (kind & SUBFILE.overview) continue;
    if (kind & SUBFILE.mask) refuse('marks its gaps with a mask. Save it with a no-data value instead');
    refuse('holds several grids. Give a file with only the one for your area');
  }
  return first;
}
