// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the renderer's check needs the declaration too
/// <reference path="./epsg-index.d.ts" />

export interface EpsgEntry {
  readonly code: string;
  readonly kind: string;
  readonly name: string;
  readonly wkt: string | null;
  readonly proj4: string | null;
  /** North, west, south, east. */
  readonly bbox: readonly [number, number, number, number] | null;
  readonly unit: string | null;
  readonly area: string | null;
  readonly accuracy: number | string | null;
}

/** Eight megabytes, so they are read only when a system is looked for. */
export async function loadEntries(): Promise<Readonly<Record<string, EpsgEntry | undefined>>> {
  const { default: entries } = await import('epsg-index/all.json', { with: { type: 'json' } });
  return entries as Record<string, EpsgEntry>;
}
