// Eight megabytes: import this module with `await import()` only.
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- the renderer's check needs the declaration too
/// <reference path="./epsg-index.d.ts" />
import entries from 'epsg-index/all.json' with { type: 'json' };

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

export const ENTRIES = entries as Readonly<Record<string, EpsgEntry | undefined>>;
