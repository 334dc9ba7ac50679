// Geoid and shift grids as agencies deliver them: bare, or packed with their notes.
import { kindOf, wrongKind } from '../file-kind';
import { InputError } from '../input-error';
import type { WantedFile } from '../packing/choice';
import { unpackWhole } from '../unpack';
import { geoidAsGtx } from './geoid-file';
import { isGtx, MAX_GRID_BYTES } from './gtx';
import { isNtv2, ShiftGrid } from './ntv2';
import { isTiff } from './tiff-images';

const WANTED: Record<'geoid' | 'shift', WantedFile> = {
  geoid: { name: 'a GTX or GeoTIFF geoid', fits: (head) => isTiff(head) || isGtx(head) },
  shift: { name: 'a binary NTv2 grid (.gsb)', fits: isNtv2 },
};

/** The grid, checked and in the form that is kept: GTX for a geoid, NTv2 for a shift. */
export async function gridToKeep(kind: keyof typeof WANTED, file: Uint8Array, sourceName: string): Promise<Uint8Array> {
  const bytes = unpackWhole(file, sourceName, WANTED[kind], MAX_GRID_BYTES);
  if (kind === 'shift' && isTiff(bytes)) {
    throw new InputError(
      `${sourceName} is a GeoTIFF, which is read only as a geoid. Give the shift grid as NTv2 (.gsb).`,
    );
  }
  if (!WANTED[kind].fits(bytes) && kindOf(bytes)) throw wrongKind(sourceName, bytes, WANTED[kind].name);
  if (kind === 'geoid') return geoidAsGtx(bytes, sourceName);
  new ShiftGrid(bytes, sourceName);
  return bytes;
}
