import { basename } from 'node:path';
import type { GnssMessage } from '../formats/decoder';
import { InputError } from '../formats/input-error';
import { membersWith, type Part, type ReadingListener } from '../formats/parts';
import type { StationEntry } from '../formats/stations';
import type { Ephemeris } from '../gnss/ephemeris';
import type { ObservationEpoch, ReceiverDescription } from '../gnss/observations';
import type { GpsTime } from '../gnss/time';
import { SAME_INSTANT_S } from '../network/cadence';
import { holdingsAt } from './file-bytes';
import { describePart, enclosedEphemerides, messagesOf } from './files';
import { inOrder, merged, type Opening, openingOf, recordingsIn } from './receiver-files';

/** A station with its observation files, in order of time. */
export interface StationFiles {
  readonly entry: StationEntry;
  readonly files: readonly Opening[];
  /** The navigation files that lie in the same archives. */
  readonly navigation: readonly Part[];
  /** About files that were left out. */
  readonly warnings: readonly string[];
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

interface FoundFile {
  /** Its own, or its archive's. */
  readonly path: string;
  readonly part: Part;
  readonly opening: Opening | InputError;
  readonly navigation: readonly Part[];
}

function filesAt(paths: readonly string[], date?: GpsTime): FoundFile[] {
  return [...new Set(paths)].flatMap((path) => {
    const holdings = holdingsAt(path);
    const navigation = membersWith(holdings, 'navigation');
    return recordingsIn(holdings).map((part) => ({
      path,
      part,
      opening: openingOf(part, { near: () => date }),
      navigation,
    }));
  });
}

const markerOf = ({ opening }: FoundFile): string | undefined =>
  opening instanceof InputError ? undefined : opening.description.markerName;

function stationWith(entry: StationEntry, found: readonly FoundFile[], date?: GpsTime): StationFiles {
  const warnings: string[] = [];
  const files = inOrder(found, (text) => warnings.push(text));
  const [{ description, from }] = files;
  return { entry, files, navigation: found.flatMap((file) => file.navigation), warnings, description, from, date };
}

/** The station whose name begins the marker name, or else the file name. Of two that do, the longer name. */
function stationOf(entries: readonly StationEntry[], path: string, markerName = ''): StationEntry | undefined {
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
  const byStation = Map.groupBy(filesAt(paths, date), (file) => {
    const { part, opening, path } = file;
    const markerName = markerOf(file);
    const entry = stationOf(entries, part.name, markerName) ?? stationOf(entries, path);
    if (entry) return entry;
    if (opening instanceof InputError) throw opening;
    const marker = markerName ? ` (marker ${markerName})` : '';
    throw new InputError(
      `${stationsPath} has no coordinates for the station of ${part.name}${marker}. ` +
        'Add a row whose name begins the marker name or the file name.',
    );
  });
  return entries.flatMap((entry) => {
    const own = byStation.get(entry);
    return own ? stationWith(entry, own, date) : [];
  });
}

/** For files that are known to be this station's, whatever they are called. Of an archive of several stations, its own. */
export function stationFilesOf(entry: StationEntry, paths: readonly string[], date?: GpsTime): StationFiles {
  const found = [...new Set(paths)].flatMap((path) => {
    const all = filesAt([path], date);
    const own = all.filter((file) => stationOf([entry], file.part.name, markerOf(file)));
    return own.length > 0 ? own : all;
  });
  return stationWith(entry, found, date);
}

/** The stations that have observations in a file, which the user knows by `name`. */
export function stationsIn(entries: readonly StationEntry[], path: string, name: string): StationEntry[] {
  const stations = recordingsIn(holdingsAt(path)).flatMap(
    (part) =>
      stationOf(entries, part.name === path ? name : part.name, describePart(part)?.markerName) ??
      stationOf(entries, name) ??
      [],
  );
  return [...new Set(stations)];
}

/** One file's messages. The network has one antenna for each station, so it is refused if that changes. */
function* checked(
  { entry, description, date }: StationFiles,
  part: Part,
  listener: FileListener,
): Generator<GnssMessage> {
  const antennaOf = ({ antennaType, antennaOffsetM }: ReceiverDescription): string =>
    JSON.stringify([
      entry.antennaType ?? antennaType ?? description.antennaType,
      entry.antennaHeightM ?? antennaOffsetM ?? description.antennaOffsetM,
    ]);
  const reading: ReadingListener = {
    warn: (text) => listener.warning(text),
    progress: (bytes) => listener.progress(bytes),
  };
  for (const message of messagesOf(part, { near: () => date }, reading)) {
    if (message.kind === 'receiver' && antennaOf(message.receiver) !== antennaOf(description)) {
      throw new InputError(
        `The antenna of ${entry.name}, or its height, changes in ${part.name}. Process the two periods apart, or give ` +
          'the antenna and antenna_height_m columns in the stations file.',
      );
    }
    yield message;
  }
}

function* epochsOf(station: StationFiles, listener: FileListener): Generator<ObservationEpoch> {
  for (const text of station.warnings) listener.warning(text);
  let latest = -Infinity;
  for (const message of merged(station.files, (part) => checked(station, part, listener))) {
    if (message.kind === 'ephemeris') listener.ephemeris(message.ephemeris);
    else if (message.kind === 'warning') listener.warning(message.text);
    else if (message.kind === 'epoch' && message.epoch.time > latest + SAME_INSTANT_S) {
      latest = message.epoch.time;
      yield message.epoch;
    }
  }
}

/** The stations' epochs by name, one instant after another. */
export function* instantsOf(
  stations: readonly StationFiles[],
  listener: FileListener,
): Generator<Map<string, ObservationEpoch>> {
  const enclosed = new Set(stations.flatMap(({ navigation }) => navigation));
  for (const ephemeris of enclosedEphemerides(enclosed, (text) => listener.warning(text)))
    listener.ephemeris(ephemeris);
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
