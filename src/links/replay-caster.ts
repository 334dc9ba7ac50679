import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../formats/input-error';
import type { MountpointEntry } from '../formats/ntrip/sourcetable';
import { formatGpsTime, type GpsTime } from '../gnss/time';
import type { Mountpoint } from './ntrip-caster';
import { correctionsRecording, play, type TimedBytes } from './recording';
import type { Speed } from './source';

const CONGESTED_WAIT_MS = 10;

export const replayEntry = (mount: string): MountpointEntry => ({
  mount,
  identifier: 'Replay of a recording',
  format: 'RTCM 3',
  formatDetails: 'Trigpoint PPP-RTK',
  systems: '',
  network: 'Trigpoint',
  country: '',
  needsPosition: false,
  fromNetwork: true,
  needsLogin: false,
});

/** A corrections file from a time onward. It is read that far at once, so that a wrong file or time is refused now. */
export function openReplay(
  path: string,
  from: GpsTime | undefined,
  warn: (sentence: string) => void,
): { start: GpsTime; recording: Iterable<TimedBytes> } {
  const frames = correctionsRecording(path, warn, from);
  let last: GpsTime | undefined;
  for (let next = frames.next(); !next.done; next = frames.next()) {
    const first = next.value;
    last = first.time;
    if (last === undefined || (from !== undefined && last < from)) continue;
    const recording = (function* () {
      yield first;
      yield* frames;
    })();
    return { start: last, recording };
  }
  const [end, wanted] = [last, from].map((time) => time && formatGpsTime(time));
  throw new InputError(`${path} ends at ${end}, before ${wanted}. Both are in GPS time.`);
}

/** Plays a recording to a mountpoint, starting when the first client joins. Rejects when `signal` aborts. */
export async function replayTo(
  mountpoint: Mountpoint,
  recording: Iterable<TimedBytes>,
  speed: Speed,
  signal: AbortSignal,
): Promise<void> {
  await Promise.race([mountpoint.firstClient, once(signal, 'abort')]);
  for await (const bytes of play(recording, speed, signal)) {
    mountpoint.send(bytes);
    // With no clock to keep, the fastest client sets the pace.
    while (speed === 'max' && mountpoint.congested) await sleep(CONGESTED_WAIT_MS, undefined, { signal });
  }
}
