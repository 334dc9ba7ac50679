// The files given for a rover, a base or its corrections, as the one run of bytes that the engine takes.
import type { GnssMessage, Hints } from '../formats/decoder';
import { contentOf, kindOf } from '../formats/file-kind';
import { InputError } from '../formats/input-error';
import { membersWith, type Part, type ReadingListener } from '../formats/parts';
import { RinexConversion } from '../formats/rinex/convert';
import type { Warn } from '../formats/text/text-file-decoder';
import type { Ephemeris } from '../gnss/ephemeris';
import { gpsTime, type GpsTime, SECONDS_PER_WEEK } from '../gnss/time';
import { SAME_INSTANT_S } from '../network/cadence';
import { holdingsAt, isPipe, lentChunks } from './file-bytes';
import { enclosedEphemerides, messagesOf } from './files';
import { inOrderOfTime, merged, type Opening, openingOf, recordingsIn } from './receiver-files';

export interface JoinedRecording extends Part {
  /** From navigation files in the same archives. */
  readonly ephemerides: readonly Ephemeris[];
}

export const nameOfAll = ([first, ...others]: readonly string[]): string =>
  others.length > 0 ? `${first} (with ${others.length} more)` : first;

/** The parts in order of time, if they follow each other. If none has epochs, as in corrections, in the order given. */
function consecutive(parts: readonly Part[]): readonly Part[] | undefined {
  // Any week will do to put RTCM in order, if it is the same for all.
  let near = gpsTime(SECONDS_PER_WEEK / 2);
  const openings: Opening[] = [];
  for (const part of parts) {
    const opening = openingOf(part, { near: () => near });
    if (!(opening instanceof InputError)) openings.push(opening);
    near = openings.at(0)?.from ?? near;
  }
  if (openings.length < parts.length) return openings.length === 0 ? parts : undefined;
  openings.sort((a, b) => a.from - b.from);
  const reaches = (part: Part, time: GpsTime): boolean => {
    for (const message of messagesOf(part, { near: () => near })) {
      if (message.kind === 'epoch' && message.epoch.time > time + SAME_INSTANT_S) return true;
    }
    return false;
  };
  const overlap = openings.slice(1).some(({ from }, before) => reaches(openings[before].part, from));
  return overlap ? undefined : openings.map(({ part }) => part);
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

/** One file is passed on as it is. RINEX files, and logs that overlap, are merged into one RINEX file. */
export function joinedRecording(paths: readonly string[], warn: Warn): JoinedRecording {
  const [path] = paths;
  if (paths.length === 1 && isPipe(path)) {
    return { name: path, head: new Uint8Array(0), chunks: () => lentChunks(path), ephemerides: [] };
  }
  const holdings = [...new Set(paths)].map(holdingsAt);
  const parts = holdings.flatMap(recordingsIn);
  const navigation = holdings.flatMap((each) => membersWith(each, 'navigation'));
  const ephemerides = enclosedEphemerides(navigation, warn);
  const whole = endToEnd(parts);
  if (whole) return { ...whole, ephemerides };

  const openings = inOrderOfTime(parts, {}, warn);
  const name = nameOfAll(openings.map(({ part }) => part.name));
  const messages = (hints: Hints): Iterable<GnssMessage> =>
    merged(openings, (part) => messagesOf(part, hints, { warn }));
  const conversion = new RinexConversion({ messages }, { sourceName: name, createdAt: new Date(0) });
  for (const text of conversion.warnings) warn(text);
  function* chunks({ progress }: ReadingListener = {}): Generator<Uint8Array> {
    for (const text of conversion.observations()) {
      progress?.(text.length);
      yield Buffer.from(text);
    }
  }
  const [head] = chunks();
  return { name, head, chunks, ephemerides: [...ephemerides, ...conversion.ephemerides.values()] };
}
