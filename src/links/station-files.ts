import { basename } from 'node:path';
import type { GnssMessage } from '../formats/decoder';
import { GnssDecoder } from '../formats/gnss-decoder';
import { InputError } from '../formats/input-error';
import type { StationEntry } from '../formats/stations';
import type { Ephemeris } from '../gnss/ephemeris';
import type { ObservationEpoch, ReceiverDescription } from '../gnss/observations';
import type { GpsTime } from '../gnss/time';
import { SAME_INSTANT_S } from '../network/cadence';
import { decodeFile, lentChunks } from './files';

/** A station with its observation files, in order of time. */
export interface StationFiles {
  readonly entry: StationEntry;
  readonly paths: readonly string[];
  readonly description: ReceiverDescription;
  readonly from: GpsTime;
  /** Gives RTCM its week. */
  readonly date?: GpsTime;
}

export interface FileListener {
  ephemeris(ephemeris: Ephemeris): void;
  warning(text: string): void;
  progress(moreBytes: number): void;
}

/** A log has no header, and describes its antenna somewhere among its first epochs. */
const DESCRIBED_WITHIN_S = 60;

function opening(path: string, date?: GpsTime): { path: string; description: ReceiverDescription; from: GpsTime } {
  let description: ReceiverDescription = {};
  let hasEphemerides = false;
  let from: GpsTime | undefined;
  for (const message of decodeFile(path, new GnssDecoder(path, { near: () => date }))) {
    if (message.kind === 'receiver') description = message.receiver;
    hasEphemerides ||= message.kind === 'ephemeris';
    if (message.kind !== 'epoch') continue;
    from ??= message.epoch.time;
    if (description.markerName !== undefined || message.epoch.time - from >= DESCRIBED_WITHIN_S) break;
  }
  if (from !== undefined) return { path, description, from };
  throw new InputError(`${path} holds no observations.${hasEphemerides ? ' Give navigation files with --nav.' : ''}`);
}

/** The station whose name begins the marker name, or else the file name. Of two that do, the longer name. */
export function stationOf(entries: readonly StationEntry[], path: string, markerName = ''): StationEntry | undefined {
  const beginning = (text: string): StationEntry | undefined =>
    entries
      .filter(({ name }) => text.toUpperCase().startsWith(name.toUpperCase()))
      .sort((a, b) => b.name.length - a.name.length)[0];
  return beginning(markerName.trim()) ?? beginning(basename(path));
}

/** In the order of the stations file. Stations that have no file are left out. */
export function assignFiles(
  entries: readonly StationEntry[],
  stationsPath: string,
  paths: readonly string[],
  date?: GpsTime,
): StationFiles[] {
  const files = [...new Set(paths)].map((path) => opening(path, date)).sort((a, b) => a.from - b.from);
  const byStation = Map.groupBy(files, ({ path, description: { markerName } }) => {
    const entry = stationOf(entries, path, markerName);
    if (entry) return entry;
    const marker = markerName ? ` (marker ${markerName})` : '';
    throw new InputError(
      `${stationsPath} has no coordinates for the station of ${path}${marker}. ` +
        'Add a row whose name begins the marker name or the file name.',
    );
  });
  return entries.flatMap((entry) => {
    const own = byStation.get(entry);
    return own
      ? { entry, paths: own.map(({ path }) => path), description: own[0].description, from: own[0].from, date }
      : [];
  });
}

/** For files that are known to be this station's, whatever they are called. */
export function stationFilesOf(entry: StationEntry, paths: readonly string[], date?: GpsTime): StationFiles {
  const files = paths.map((path) => opening(path, date)).sort((a, b) => a.from - b.from);
  return { entry, paths: files.map(({ path }) => path), description: files[0].description, from: files[0].from, date };
}

/** Where files overlap, the earlier one's epochs are used. */
function* epochsOf(
  { entry, paths, description, date }: StationFiles,
  listener: FileListener,
): Generator<ObservationEpoch> {
  const antennaOf = ({ antennaType, antennaOffsetM }: ReceiverDescription): string =>
    JSON.stringify([
      entry.antennaType ?? antennaType ?? description.antennaType,
      entry.antennaHeightM ?? antennaOffsetM ?? description.antennaOffsetM,
    ]);
  let latest = -Infinity;
  for (const path of paths) {
    for (const message of messagesOf(path, listener, date)) {
      if (message.kind === 'ephemeris') listener.ephemeris(message.ephemeris);
      else if (message.kind === 'warning') listener.warning(message.text);
      else if (message.kind === 'receiver' && antennaOf(message.receiver) !== antennaOf(description)) {
        throw new InputError(
          `The antenna of ${entry.name}, or its height, changes in ${path}. Process the two periods apart, or give ` +
            'the antenna and antenna_height_m columns in the stations file.',
        );
      } else if (message.kind === 'epoch' && message.epoch.time > latest + SAME_INSTANT_S) {
        latest = message.epoch.time;
        yield message.epoch;
      }
    }
  }
}

function* messagesOf(path: string, listener: FileListener, date?: GpsTime): Generator<GnssMessage> {
  const decoder = new GnssDecoder(path, { near: () => date });
  for (const chunk of lentChunks(path)) {
    listener.progress(chunk.length);
    yield* decoder.push(chunk);
  }
  yield* decoder.end();
}

/** The stations' epochs by name, one instant after another. */
export function* instantsOf(
  stations: readonly StationFiles[],
  listener: FileListener,
): Generator<Map<string, ObservationEpoch>> {
  const cursors = stations.map((station) => {
    const epochs = epochsOf(station, listener);
    return { name: station.entry.name, epochs, next: epochs.next() };
  });
  for (;;) {
    const time = Math.min(...cursors.map(({ next }) => (next.done ? Infinity : next.value.time)));
    if (time === Infinity) return;
    const due = cursors.filter(({ next }) => !next.done && next.value.time <= time + SAME_INSTANT_S);
    yield new Map(due.flatMap(({ name, next }) => (next.done ? [] : [[name, next.value]])));
    for (const cursor of due) cursor.next = cursor.epochs.next();
  }
}
