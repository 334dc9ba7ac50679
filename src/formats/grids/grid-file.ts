// Geoid and shift grids as agencies deliver them: bare, or packed with their notes.
import { kindOf, wrongKind } from '../file-kind';
import type { WantedFile } from '../packing/choice';
import { unpackWhole } from '../unpack';
import { geoidAsGtx, isTiff } from './geoid-file';
import { latticeOfGtx, MAX_GRID_BYTES } from './gtx';
import { isNtv2, ShiftGrid } from './ntv2';

const WANTED: Record<'geoid' | 'shift', WantedFile> = {
  geoid: { name: 'a GTX or GeoTIFF geoid', fits: (head) => isTiff(head) || latticeOfGtx(head) !== undefined },
  shift: { name: 'a binary NTv2 grid (.gsb)', fits: isNtv2 },
};

/** The grid, checked and in the form that is kept: GTX for a geoid, NTv2 for a shift. */
export async function gridToKeep(kind: keyof typeof WANTED, file: Uint8Array, sourceName: string): Promise<Uint8Array> {
  const bytes = unpackWhole(file, sourceName, WANTED[kind], MAX_GRID_BYTES);
  if (!WANTED[kind].fits(bytes) && kindOf(bytes)) throw wrongKind(sourceName, bytes, WANTED[kind].name);
  if (kind === 'geoid') return geoidAsGtx(bytes, sourceName);
  new ShiftGrid(bytes, sourceName);
  return bytes;
}
