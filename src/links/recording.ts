import { ByteQueue } from '../formats/byte-queue';
import { slicesOf } from '../formats/bytes';
import { correctionTimeOf } from '../formats/corrections/decode';
import { decodeChunks, type GnssMessage } from '../formats/decoder';
import { GnssDecoder } from '../formats/gnss-decoder';
import { InputError } from '../formats/input-error';
import { type RtcmFrame, RtcmFramer } from '../formats/rtcm/frame';
import { observationTimeOf } from '../formats/rtcm/observations';
import type { Warn } from '../formats/text/text-file-decoder';
import { Unpacker } from '../formats/unpack';
import { fromWeek, gpsTime, SECONDS_PER_WEEK, type GpsTime } from '../gnss/time';
import { fileChunks, isPipe } from './file-bytes';
import { joinedRecording } from './joined-recording';
import type { LinkName } from './link';
import { Pace } from './pace';
import type { Speed } from './source';

/** Bytes of a file with the latest time tag that they complete, which is absent before the first. */
export interface TimedBytes {
  readonly time?: GpsTime;
  readonly bytes: Uint8Array;
}

/** Less than any epoch takes, so that each is released by itself. */
const SLICE_BYTES = 128;
const BATCH_BYTES = 65_536;
/** RTCM observations state no week. Any will do to pace them, so they are put in GPS's first. */
const ANY_WEEK = gpsTime(SECONDS_PER_WEEK / 2);
/** GLONASS's are in UTC, so they fall in with the others only in a week that has as many leap seconds as their own. */
const RECENT_WEEK = fromWeek(2200, SECONDS_PER_WEEK / 2);
/** More than all leap seconds, and than BeiDou's 14 s, which early receivers leave out. */
const MOST_JITTER_S = 30;

/** A small step back is one system's time against another's. The step forward again must not be waited out. */
function steadied(time: GpsTime | undefined, next: GpsTime | undefined): GpsTime | undefined {
  if (time === undefined || next === undefined) return next ?? time;
  return next < time && time - next <= MOST_JITTER_S ? time : next;
}

/** A pipe cannot be listed before it is read, so of an archive it gives only the one recording. */
function* pipedBytes(path: string, warn: Warn): Generator<Uint8Array> {
  const unpacker = new Unpacker(path);
  yield* decodeChunks(fileChunks(path), unpacker);
  if (unpacker.warning) warn(unpacker.warning);
}

/** What a `file:` source holds, unpacked and joined, in chunks that are the caller's to keep. */
export function* recordedBytes(link: LinkName, path: string, warn: Warn): Generator<Uint8Array> {
  if (isPipe(path)) return yield* pipedBytes(path, warn);
  // Corrections are recognised by their first line, so nothing may go before a base's.
  const recording = joinedRecording([path], warn, { navigationFirst: link === 'receiver' });
  const batch = new ByteQueue();
  try {
    for (const chunk of recording.chunks({ warn })) {
      batch.append(chunk);
      if (batch.length >= BATCH_BYTES) yield batch.take();
    }
  } catch (error) {
    // What came before the damage is still good.
    if (batch.length > 0) yield batch.take();
    throw error;
  }
  if (batch.length > 0) yield batch.take();
}

/** Every byte of a receiver's file, unpacked. It is decoded here only to learn when each part is due. */
export function* receiverRecording(path: string, warn: Warn): Generator<TimedBytes> {
  const decoder = new GnssDecoder(path, { near: () => RECENT_WEEK });
  let time: GpsTime | undefined;
  const timed = (bytes: Uint8Array, messages: readonly GnssMessage[]): TimedBytes => {
    for (const message of messages) if (message.kind === 'epoch') time = steadied(time, message.epoch.time);
    return { time, bytes };
  };
  for (const chunk of recordedBytes('receiver', path, warn)) {
    for (const bytes of slicesOf(chunk, SLICE_BYTES)) yield timed(bytes, decoder.push(bytes));
  }
  // A RINEX file's last epoch is complete only at its end, which is therefore due at that epoch's time.
  yield timed(new Uint8Array(), decoder.end());
}

/** The whole frames of a corrections file. Throws at the end if none had a time. `near` dates a base's. */
export function* correctionsRecording(path: string, warn: Warn, near = ANY_WEEK): Generator<TimedBytes> {
  const framer = new RtcmFramer();
  let time: GpsTime | undefined;
  const timed = (frame: RtcmFrame): TimedBytes => {
    time = correctionTimeOf(frame) ?? steadied(time, observationTimeOf(frame, time ?? near));
    return { time, bytes: frame.bytes };
  };
  for (const chunk of recordedBytes('corrections', path, warn)) yield* framer.push(chunk).map(timed);
  yield* framer.end().map(timed);
  if (time === undefined) {
    throw new InputError(
      `${path} holds no Trigpoint corrections, as "trigpoint network" makes, and no RTCM 3 observations.`,
    );
  }
  if (framer.skippedBytes > 0) warn(`${path} is damaged or cut off: ${framer.skippedBytes} bytes were left out.`);
}

/** Gives the bytes as they fall due, joining all that are due together. Rejects when `signal` aborts. */
export async function* play(
  recording: Iterable<TimedBytes>,
  speed: Speed,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array> {
  const pace = new Pace(speed);
  let due: Uint8Array[] = [];
  let length = 0;
  function* release(): Generator<Uint8Array> {
    const batch = Buffer.concat(due);
    [due, length] = [[], 0];
    if (batch.length > 0) yield batch;
  }
  try {
    for (const { time, bytes } of recording) {
      if (pace.advance(time) > 0 || length >= BATCH_BYTES) {
        yield* release();
        await pace.until(time, signal);
      }
      due.push(bytes);
      length += bytes.length;
    }
  } catch (error) {
    // What came before the damage is still good.
    yield* release();
    throw error;
  }
  yield* release();
}
