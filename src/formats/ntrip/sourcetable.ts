import { InputError } from '../input-error';
import { byteText, casterText } from './text';

/** An STR record of a sourcetable. Plain JSON. */
export interface MountpointEntry {
  readonly mount: string;
  /** Usually the nearest town. */
  readonly identifier: string;
  /** Such as `RTCM 3.2`. */
  readonly format: string;
  /** Usually message numbers, each with its interval in brackets. */
  readonly formatDetails: string;
  /** Such as `GPS+GLO`. */
  readonly systems: string;
  readonly network: string;
  readonly country: string;
  readonly location?: { readonly latitudeDeg: number; readonly longitudeDeg: number };
  /** The caster sends nothing until it has the rover's GGA. */
  readonly needsPosition: boolean;
  /** Computed from a network, rather than sent by one base. */
  readonly fromNetwork: boolean;
  readonly needsLogin: boolean;
}

// prettier-ignore
const STR_FIELDS = [
  'type', 'mount', 'identifier', 'format', 'formatDetails', 'carrier', 'systems', 'network', 'country', 'latitude',
  'longitude', 'nmea', 'solution', 'generator', 'compression', 'authentication', 'fee', 'bitrate', 'misc',
] as const;

type StrRecord = Record<(typeof STR_FIELDS)[number], string>;

export const END_OF_SOURCETABLE = 'ENDSOURCETABLE';

/** The largest public casters list some thousands of streams, in lines of some hundred bytes. */
export const SOURCETABLE_LIMITS = { bytes: 16 * 2 ** 20, streams: 50_000, lineBytes: 4096 } as const;

/** After a byte-order mark, in a table that was saved by hand. */
const STR_LINE = /^(?:\xef\xbb\xbf)?[ \t]*STR[ \t]*;.*/gm;

/** The streams of a sourcetable. Each line is decoded by itself, since casters collect theirs from many operators. */
export function decodeSourcetable(bytes: Uint8Array, casterName = 'the caster'): MountpointEntry[] {
  const { streams, lineBytes } = SOURCETABLE_LIMITS;
  const entries: MountpointEntry[] = [];
  let count = 0;
  for (const { index, 0: line } of byteText(bytes).matchAll(STR_LINE)) {
    if (++count > streams) {
      throw new InputError(`The list of ${casterName} has over ${streams} mountpoints. Type the name of yours.`);
    }
    const values = casterText(bytes.subarray(index, index + Math.min(line.length, lineBytes))).split(';');
    const record = Object.fromEntries(STR_FIELDS.map((name, at) => [name, values[at]?.trim() ?? ''])) as StrRecord;
    if (record.mount !== '') entries.push(entryOf(record));
  }
  return entries;
}

function entryOf(record: StrRecord): MountpointEntry {
  const { mount, identifier, format, formatDetails, systems, network, country } = record;
  const [latitudeDeg, longitude] = [record.latitude, record.longitude].map((text) =>
    parseFloat(text.replace(',', '.')),
  );
  // Both zero is how a table says "nowhere in particular". Longitudes run to ±180° in some and to 360° in others.
  const located = Math.abs(latitudeDeg) <= 90 && Math.abs(longitude) <= 360 && (latitudeDeg !== 0 || longitude !== 0);
  return {
    ...{ mount, identifier, format, formatDetails, systems, network, country },
    ...(located && { location: { latitudeDeg, longitudeDeg: longitude > 180 ? longitude - 360 : longitude } }),
    needsPosition: record.nmea === '1',
    fromNetwork: record.solution === '1',
    needsLogin: /[BD]/i.test(record.authentication),
  };
}

export function encodeSourcetable(entries: readonly MountpointEntry[]): string {
  const lines = entries.map((entry) => {
    const record: StrRecord = {
      ...entry,
      type: 'STR',
      carrier: '2',
      latitude: (entry.location?.latitudeDeg ?? 0).toFixed(2),
      longitude: (entry.location?.longitudeDeg ?? 0).toFixed(2),
      nmea: entry.needsPosition ? '1' : '0',
      solution: entry.fromNetwork ? '1' : '0',
      generator: 'Trigpoint',
      compression: 'none',
      authentication: entry.needsLogin ? 'B' : 'N',
      fee: 'N',
      bitrate: '0',
      misc: '',
    };
    return STR_FIELDS.map((name) => record[name].replace(/[;\r\n]/g, ' ')).join(';');
  });
  return [...lines, END_OF_SOURCETABLE, ''].join('\r\n');
}
