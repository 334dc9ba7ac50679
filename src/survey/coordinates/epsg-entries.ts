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

export const loadProjected = async (): Promise<EpsgEntry[]> =>
  Object.values(await loadEntries()).filter((entry): entry is EpsgEntry => entry?.kind === 'CRS-PROJCRS');

/** EPSG's codes end here. The register's higher ones are Esri's. */
const LAST_EPSG_CODE = 32_767;

export const isEsris = ({ code }: EpsgEntry): boolean => Number(code) > LAST_EPSG_CODE;
export const codeOf = (entry: EpsgEntry): string => `${isEsris(entry) ? 'ESRI' : 'EPSG'}:${entry.code}`;

const CODE = /^(?:\+init=)?(?:(?:urn:ogc:def:crs:)?(?:epsg|esri)\s*:*\s*)?(\d+)$/i;

/** The number in a text such as "EPSG:2154", "2154" or "urn:ogc:def:crs:EPSG::2154". */
export const numberInCode = (text: string): string | undefined => CODE.exec(text.trim())?.[1].replace(/^0+(?=.)/, '');
