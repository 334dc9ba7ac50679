// One receiver's observations in several files, which may come in any order, overlap, or repeat.
import type { GnssMessage, Hints } from '../formats/decoder';
import { contentOf } from '../formats/file-kind';
import { InputError } from '../formats/input-error';
import { RECORDING } from '../formats/packing/choice';
import { type Holdings, membersWith, orRefused, type Part } from '../formats/parts';
import type { Warn } from '../formats/text/text-file-decoder';
import type { ObservationEpoch, ReceiverDescription } from '../gnss/observations';
import { formatToSecond, gpsTime, type GpsTime } from '../gnss/time';
import { SAME_INSTANT_S } from '../network/cadence';
import { messagesOf } from './files';

/** What a file of observations begins with. */
export interface Opening {
  readonly part: Part;
  readonly description: ReceiverDescription;
  readonly from: GpsTime;
}

/** A log has no header, and describes its antenna somewhere among its first epochs. */
const DESCRIBED_WITHIN_S = 60;
/** Two conversions of one receiver's data may differ by a clock, by smoothing, or by a millisecond of range. */
const SAME_RECEIVER_M = 10;

/** Returns the refusal of a file that has no observations, since others may make up for it. */
export function openingOf(part: Part, hints: Hints): Opening | InputError {
  let description: ReceiverDescription = {};
  let hasEphemerides = false;
  let from: GpsTime | undefined;
  try {
    for (const message of messagesOf(part, hints)) {
      if (message.kind === 'receiver') description = message.receiver;
      hasEphemerides ||= message.kind === 'ephemeris';
      if (message.kind !== 'epoch') continue;
      from ??= message.epoch.time;
      if (description.markerName !== undefined || message.epoch.time - from >= DESCRIBED_WITHIN_S) break;
    }
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  if (from !== undefined) return { part, description, from };
  const remedy = hasEphemerides ? ' Give navigation files with --nav.' : '';
  return new InputError(`${part.name} holds no observations.${remedy}`);
}

/** A file itself, or an archive's recordings. What is not recognised counts where it has epochs, or nothing else is there. */
export function recordingsIn(holdings: Holdings): readonly Part[] {
  const found = membersWith(holdings, 'observations', 'log', 'unknown');
  const isRecording = (part: Part): boolean =>
    contentOf(part.head) !== 'unknown' || !(openingOf(part, { near: () => gpsTime(0) }) instanceof InputError);
  const recordings = found.length > 1 ? found.filter(isRecording) : found;
  return orRefused(holdings, recordings.length > 0 ? recordings : found, RECORDING.name);
}

/** An hour in which the receiver recorded nothing is delivered as a bare header, and does not spoil the others. */
const isIdleHour = (part: Part, { message }: InputError): boolean =>
  contentOf(part.head) === 'observations' && /no observations\.$|is cut off/.test(message);

export function inOrderOfTime(parts: readonly Part[], hints: Hints, warn: Warn): Opening[] {
  return inOrder(
    parts.map((part) => ({ part, opening: openingOf(part, hints) })),
    warn,
  );
}

/** Sorts by time. Leaves out idle hours with a warning, and refuses any other file that has no observations. */
export function inOrder(files: readonly { part: Part; opening: Opening | InputError }[], warn: Warn): Opening[] {
  const hasAny = files.some(({ opening }) => !(opening instanceof InputError));
  const openings = files.flatMap(({ part, opening }) => {
    if (!(opening instanceof InputError)) return opening;
    if (!hasAny || !isIdleHour(part, opening)) throw opening;
    warn(`${opening.message} It is left out.`);
    return [];
  });
  return openings.sort((a, b) => a.from - b.from);
}

function areOfOneReceiver(one: ObservationEpoch, other: ObservationEpoch): boolean {
  const differencesM = one.satellites.flatMap(({ satellite, signals }) => {
    const { code, pseudorangeM } = signals.find((signal) => signal.pseudorangeM !== undefined) ?? {};
    const twin = other.satellites
      .find((each) => each.satellite === satellite)
      ?.signals.find((each) => each.code === code);
    return pseudorangeM !== undefined && twin?.pseudorangeM !== undefined ? pseudorangeM - twin.pseudorangeM : [];
  });
  return Math.max(...differencesM) - Math.min(...differencesM) <= SAME_RECEIVER_M;
}

interface Cursor {
  readonly name: string;
  readonly messages: Iterator<GnssMessage>;
  epoch?: ObservationEpoch;
  /** It has been compared with another file. */
  isConfirmed?: boolean;
}

/** Moves to the file's next later epoch, and gives the other messages on the way. */
function* advance(cursor: Cursor): Generator<GnssMessage> {
  const last = cursor.epoch?.time ?? -Infinity;
  let hasGoneBack = false;
  cursor.epoch = undefined;
  for (let next = cursor.messages.next(); !next.done; next = cursor.messages.next()) {
    const message = next.value;
    if (message.kind !== 'epoch') yield message;
    else if (message.epoch.time > last) {
      cursor.epoch = message.epoch;
      return;
    } else if (message.epoch.time < last - SAME_INSTANT_S && !hasGoneBack) {
      hasGoneBack = true;
      const text =
        `The time in ${cursor.name} goes back to ${formatToSecond(message.epoch.time)}, so its epochs from there ` +
        `to ${formatToSecond(gpsTime(last))} are left out. If it is several files joined, give them apart.`;
      yield { kind: 'warning', text };
    }
  }
}

/**
 * The files' messages, with each instant once and in order of time. Where files overlap, the one in use stays in use,
 * and the others fill its gaps. Files that overlap but are plainly of two receivers are refused.
 */
export function* merged(
  openings: readonly Opening[],
  read: (part: Part) => Iterator<GnssMessage>,
): Generator<GnssMessage> {
  const waiting = [...openings];
  /** The one in use comes first. */
  let cursors: Cursor[] = [];
  try {
    for (;;) {
      cursors = cursors.filter(({ epoch }) => epoch);
      const time = cursors.reduce((least, { epoch }) => Math.min(least, epoch?.time ?? Infinity), Infinity);
      if (waiting.length > 0 && waiting[0].from <= time + SAME_INSTANT_S) {
        const [{ part }] = waiting.splice(0, 1);
        const cursor = { name: part.name, messages: read(part) };
        cursors.push(cursor);
        yield* advance(cursor);
        continue;
      }
      const due = cursors.filter(({ epoch }) => epoch && epoch.time <= time + SAME_INSTANT_S);
      const [used] = due;
      if (!used?.epoch) return;
      for (const other of due) if (other !== used) confirm(used, other);
      if (used !== cursors[0]) cursors = [used, ...cursors.filter((cursor) => cursor !== used)];
      yield { kind: 'epoch', epoch: used.epoch };
      for (const cursor of due) yield* advance(cursor);
    }
  } finally {
    for (const { messages } of cursors) messages.return?.();
  }
}

function confirm(used: Cursor, other: Cursor): void {
  if (other.isConfirmed || !used.epoch || !other.epoch) return;
  other.isConfirmed = areOfOneReceiver(used.epoch, other.epoch);
  if (other.isConfirmed) return;
  throw new InputError(
    `${used.name} and ${other.name} were recorded at the same time by two receivers. Give the files of only one.`,
  );
}
