import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../formats/input-error';
import type { StationEntry } from '../../formats/stations';
import type { GpsTime } from '../../gnss/time';
import type { LiveSource } from '../connectors';
import type { NetworkOptions } from '../network-setup';
import { parseSource, type Source, type Speed } from '../source';

/** The stations' data, in the stations' order. Recordings are played on one clock. */
export type StationInputs =
  | { readonly kind: 'streams'; readonly sources: readonly LiveSource[] }
  | { readonly kind: 'files'; readonly paths: readonly (readonly string[])[]; readonly speed: Speed };

/** All that a running network is set up from. It can be sent to a thread. */
export interface NetworkPlan {
  readonly stations: readonly StationEntry[];
  readonly inputs: StationInputs;
  readonly options: NetworkOptions;
  /** Gives RTCM its week. By default that comes from the computer's clock, or a recording's ephemerides. */
  readonly date?: GpsTime;
  /** How long an instant waits for a station that is behind the others. */
  readonly waitS: number;
  /** Keep what the Network screen shows beyond the stations' states. */
  readonly detailed?: boolean;
}

export const DEFAULT_WAIT_S = 2;

function sourceOf({ name, source }: StationEntry, stationsPath: string): Source {
  if (!source) {
    throw new InputError(
      `${stationsPath} gives no source for ${name}. Add a column "source", with entries such as tcp://HOST:PORT.`,
    );
  }
  try {
    return parseSource(source);
  } catch (error) {
    throw new InputError(`${stationsPath}, the source of ${name}: ${(error as Error).message}`);
  }
}

/** From the `source` column. A recording is looked for beside the stations file, and then in the working folder. */
export function inputsOf(stations: readonly StationEntry[], stationsPath: string): StationInputs {
  const sources = stations.map((station) => sourceOf(station, stationsPath));
  const files = sources.filter((source) => source.kind === 'file');
  const live = sources.filter((source) => source.kind === 'serial' || source.kind === 'tcp' || source.kind === 'ntrip');
  if (live.length === sources.length) return { kind: 'streams', sources: live };
  if (files.length < sources.length) {
    throw new InputError(
      `The sources in ${stationsPath} must be all live (ntrip://, tcp://, serial:) or all recordings (file:).`,
    );
  }
  const beside = (path: string): string => resolve(dirname(stationsPath), path);
  const paths = files.map(({ path }) => [existsSync(beside(path)) ? beside(path) : path]);
  const limits = files.flatMap(({ speed }) => (speed === 'max' ? [] : speed));
  return { kind: 'files', paths, speed: limits.length === 0 ? 'max' : Math.min(...limits) };
}
