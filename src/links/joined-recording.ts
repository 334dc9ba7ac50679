// The files given for a rover, a base or its corrections, as the one run of bytes that the engine takes.
import { decodeChunks, type GnssMessage, type Hints } from '../formats/decoder';
import { contentOf, kindOf, RTCM_KIND } from '../formats/file-kind';
import { InputError } from '../formats/input-error';
import { membersWith, type Part, type ReadingListener } from '../formats/parts';
import { RinexConversion } from '../formats/rinex/convert';
import { navigationHeader, navigationRecord } from '../formats/rinex/navigation-writer';
import { RtcmFramer } from '../formats/rtcm/frame';
import { observationTimeOf } from '../formats/rtcm/observations';
import type { Warn } from '../formats/text/text-file-decoder';
import type { Ephemeris } from '../gnss/ephemeris';
import { gpsTime, type GpsTime, SECONDS_PER_WEEK } from '../gnss/time';
import { SAME_INSTANT_S } from '../network/cadence';
import { holdingsAt, isPipe, lentChunks } from './file-bytes';
import { enclosedEphemerides, messagesOf } from './files';
import { inOrderOfTime, merged, type Opening, recordingsIn } from './receiver-files';

export interface JoinedRecording extends Part {
  /** From navigation files in the same archives. */
  readonly ephemerides: readonly Ephemeris[];
}

export const nameOfAll = ([first, ...others]: readonly string[]): string =>
  others.length > 0 ? `${first} (with ${others.length} more)` : first;

/**
 * The times of a log's epochs, up to any fault. RTCM's are those that state their time of week, taken in the week
 * nearest to `near`: GLONASS's depend on the true date, which is not known here.
 */
function* timesIn(part: Part, near: GpsTime): Generator<GpsTime> {
  try {
    if (kindOf(part.head) === RTCM_KIND) {
      for (const frame of decodeChunks(part.chunks(), new RtcmFramer())) {
        const time = observationTimeOf(frame, near);
        if (time !== undefined) yield (near = time);
      }
    } else {
      for (const message of messagesOf(part, { near: () => near }))
        if (message.kind === 'epoch') yield message.epoch.time;
    }
  } catch (error) {
    // It is told of when the log is read.
    if (!(error instanceof InputError)) throw error;
  }
}

/** The parts in order of time, if they follow each other. If none has epochs, as in corrections, in the order given. */
function consecutive(parts: readonly Part[]): readonly Part[] | undefined {
  const starts: { part: Part; from: GpsTime }[] = [];
  for (const part of parts) {
    // Any week will do to put RTCM in order, if it is the same for all.
    const [from] = timesIn(part, starts.at(0)?.from ?? gpsTime(SECONDS_PER_WEEK / 2));
    if (from !== undefined) starts.push({ part, from });
  }
  if (starts.length < parts.length) return starts.length === 0 ? parts : undefined;
  starts.sort((a, b) => a.from - b.from);
  const reaches = ({ part, from }: (typeof starts)[number], next: GpsTime): boolean => {
    for (const time of timesIn(part, from)) if (time > next + SAME_INSTANT_S) return true;
    return false;
  };
  const overlap = starts.slice(1).some(({ from }, before) => reaches(starts[before], from));
  return overlap ? undefined : starts.map(({ part }) => part);
}

/** A logger starts its next file in the middle of a frame, so logs and corrections are put end to end where they can be. */
function endToEnd(parts: readonly Part[]): Part | undefined {
  if (parts.length === 1) return parts[0];
  const kinds = new Set(parts.flatMap(({ head }) => (contentOf(head) === 'unknown' ? [] : [kindOf(head)])));
  const areStreams = parts.every(({ head }) => ['log', 'unknown'].includes(contentOf(head)));
  const ordered = areStreams && kinds.size <= 1 ? consecutive(parts) : undefined;
  return (
    ordered && {
      name: nameOfAll(ordered.map(({ name }) => name)),
      head: ordered[0].head,
      *chunks(listener) {
        for (const part of ordered) yield* part.chunks(listener);
      },
    }
  );
}

/** For a conversion: all that the files say, navigation files too. */
export function joinedMessages(
  paths: readonly string[],
  listener: Required<ReadingListener>,
): (hints: Hints) => Iterable<GnssMessage> {
  const parts = [...new Set(paths)].map(holdingsAt).flatMap((holdings) => {
    const navigation = membersWith(holdings, 'navigation');
    const hasOnlyThose = navigation.length > 0 && membersWith(holdings, 'observations', 'log').length === 0;
    return hasOnlyThose ? navigation : [...navigation, ...recordingsIn(holdings)];
  });
  const { navigation = [], recordings = [] } = Object.groupBy(parts, ({ head }) =>
    contentOf(head) === 'navigation' ? 'navigation' : 'recordings',
  );
  const whole = recordings.length > 0 ? endToEnd(recordings) : undefined;
  let openings: Opening[] | undefined;
  return function* (hints) {
    const read = (part: Part): Generator<GnssMessage> => messagesOf(part, hints, listener);
    for (const part of navigation) yield* read(part);
    yield* whole ? read(whole) : merged((openings ??= inOrderOfTime(recordings, hints, listener.warn)), read);
  };
}

/**
 * One file is passed on as it is. RINEX files, and logs that overlap, are merged into one RINEX file. `navigationFirst`
 * is for a link, which carries only bytes: RINEX then begins with its ephemerides, as a file joined to its front.
 */
export function joinedRecording(
  paths: readonly string[],
  warn: Warn,
  { navigationFirst = false } = {},
): JoinedRecording {
  const [path] = paths;
  if (paths.length === 1 && isPipe(path)) {
    return { name: path, head: new Uint8Array(0), chunks: () => lentChunks(path), ephemerides: [] };
  }
  const holdings = [...new Set(paths)].map(holdingsAt);
  const parts = holdings.flatMap(recordingsIn);
  const navigation = holdings.flatMap((each) => membersWith(each, 'navigation'));
  const ephemerides = enclosedEphemerides(navigation, warn);
  const whole = endToEnd(parts);
  // A file as it is may have another encoding than what goes before it, and would have its lines miscounted.
  const needsRewriting = navigationFirst && ephemerides.length > 0 && contentOf(parts[0].head) === 'observations';
  if (whole && !needsRewriting) return { ...whole, ephemerides };

  const openings = inOrderOfTime(parts, {}, warn);
  const name = nameOfAll(openings.map(({ part }) => part.name));
  const messages = (hints: Hints): Iterable<GnssMessage> =>
    merged(openings, (part) => messagesOf(part, hints, { warn }));
  const conversion = new RinexConversion({ messages }, { sourceName: name, createdAt: new Date(0) });
  for (const text of conversion.warnings) warn(text);
  const all = [...ephemerides, ...conversion.ephemerides.values()];
  function* chunks({ progress }: ReadingListener = {}): Generator<Uint8Array> {
    if (navigationFirst && all.length > 0) {
      yield Buffer.from(navigationHeader({ createdAt: new Date(0) }));
      for (const ephemeris of all) yield Buffer.from(navigationRecord(ephemeris));
    }
    for (const text of conversion.observations()) {
      progress?.(text.length);
      yield Buffer.from(text);
    }
  }
  const [head] = chunks();
  return { name, head, chunks, ephemerides: all };
}
