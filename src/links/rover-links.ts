import { once } from 'node:events';
import { existsSync, statSync } from 'node:fs';
import { InputError } from '../formats/input-error';
import type { DemoEpoch } from '../simulator/demo';
import { keepConnected, type LinkListener } from './connection';
import { connectorOf, receiverConnector } from './connectors';
import createDemoWorker from './demo-worker?nodeWorker';
import { fileChunks } from './files';
import { LINK_NAMES, type LinkInput, type LinkName, type LinkStatus } from './link';
import { Pace } from './pace';
import { correctionsRecording, play, receiverRecording, recordedBytes } from './recording';
import { type DemoSource, type FileSource, isLinkless, type Source, type Speed } from './source';
import { untilOneEnds } from './together';
import { THREAD_LIMITS, WorkerCalls } from './worker-calls';

export type RoverSources = Readonly<Record<LinkName, Source>>;

export interface RoverLinks extends RoverSources {
  /** Switch on the receiver's raw messages, in its volatile memory. */
  readonly enableRaw?: boolean;
}

/** Where the links deliver. */
export interface LinkSink {
  /** For live links, which wait for nobody. */
  take(input: LinkInput): void;
  /** For recordings: settles once the engine has dealt with these, with the link that it wants next, if any. */
  feed(...inputs: LinkInput[]): Promise<LinkName | undefined>;
  status(link: LinkName, status: LinkStatus): void;
  notice(link: LinkName, level: 'info' | 'warning', sentence: string): void;
  /** The rover's position for a caster, once there is one. */
  gga(): string | undefined;
}

/** Most of a minute of the fastest serial port. */
const STRETCH_BYTES = 4 * 2 ** 20;

const LINKLESS = {
  none: { state: 'closed', text: 'No corrections were chosen. The raw data is stored, to be solved later.' },
  receiver: { state: 'connected', text: "Taken from the receiver's own port." },
} as const;

/** Throws an `InputError` for sources that could never work, before a session is stored for them. */
export function checkSources({ receiver, corrections, enableRaw }: RoverLinks): void {
  if (isLinkless(receiver)) throw new InputError(`${receiver.kind}: is a source of corrections, not a receiver.`);
  if (enableRaw && receiver.kind !== 'serial' && receiver.kind !== 'tcp') {
    throw new InputError('Raw messages can be switched on only in a receiver on a serial port or TCP.');
  }
  if (receiver.kind === 'serial' && corrections.kind === 'serial' && receiver.path === corrections.path) {
    throw new InputError(`The receiver and the corrections cannot both open ${receiver.path}. Choose another port.`);
  }
  if ((receiver.kind === 'demo') !== (corrections.kind === 'demo')) {
    throw new InputError(
      'The demo cannot be mixed with real data. Give demo: as both the receiver and the corrections.',
    );
  }
  for (const source of [receiver, corrections]) {
    // A pipe gives its bytes only once, so it is not tried.
    if (source.kind !== 'file' || isPipe(source.path)) continue;
    const chunks = fileChunks(source.path);
    chunks.next();
    chunks.return(undefined);
  }
}

function isPipe(path: string): boolean {
  return existsSync(path) && !statSync(path).isFile() && !statSync(path).isDirectory();
}

export const pacingOf = ({ receiver, corrections }: RoverSources): 'live' | 'recorded' =>
  receiver.kind === 'file' && corrections.kind === 'file' ? 'recorded' : 'live';

/** Runs both links until a file ends, one fails for good or `signal` aborts. Both are closed when it settles. */
export function runLinks(sources: RoverLinks, sink: LinkSink, signal: AbortSignal): Promise<void> {
  const { receiver, corrections } = sources;
  return untilOneEnds(signal, (stop) => {
    if (receiver.kind === 'demo' || corrections.kind === 'demo') return [runDemo(sharedSpeed(sources), sink, stop)];
    if (receiver.kind === 'file' && corrections.kind === 'file') return [runFiles(receiver, corrections, sink, stop)];
    return [
      runLink('receiver', receiver, sources, sink, stop),
      runLink('corrections', corrections, sources, sink, stop),
    ];
  });
}

/** Two sources on one clock run at the speed that either states, or at the slower if they state different ones. */
function sharedSpeed({ receiver, corrections }: RoverSources): Speed {
  const speeds = [receiver, corrections].map((source) => ('speed' in source ? source.speed : 1));
  const stated = speeds.filter((speed) => speed !== 1);
  const limits = stated.filter((speed) => speed !== 'max');
  if (stated.length === 0) return 1;
  return limits.length === 0 ? 'max' : Math.min(...limits);
}

async function runDemo(speed: Speed, sink: LinkSink, signal: AbortSignal): Promise<void> {
  const demo = new WorkerCalls<undefined, DemoEpoch>(createDemoWorker({ resourceLimits: THREAD_LIMITS }));
  const pace = new Pace(speed);
  for (const link of LINK_NAMES) sink.status(link, { state: 'connected', text: `Simulating the ${link}.` });
  try {
    for (;;) {
      const epoch = await demo.call(undefined);
      await pace.until(epoch.time, signal);
      const links = (['corrections', 'receiver'] as const).filter((link) => epoch[link].length > 0);
      await sink.feed(...links.map((link) => ({ kind: 'data' as const, link, bytes: epoch[link] })));
    }
  } finally {
    await demo.close();
  }
}

/** At full speed there is nothing to time, so the file is not decoded here. */
async function* fileBytes(
  link: LinkName,
  source: FileSource,
  sink: LinkSink,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array> {
  const recording = link === 'receiver' ? receiverRecording : correctionsRecording;
  const warn = (sentence: string): void => sink.notice(link, 'warning', sentence);
  sink.status(link, { state: 'connected', text: `Playing ${source.path}.` });
  const { path, speed } = source;
  yield* speed === 'max' ? recordedBytes(link, path, warn) : play(recording(path, warn), speed, signal);
}

/**
 * The receiver's time tags are the one clock, and corrections are read just as far as the engine asks for them. So
 * the files need not start together, and the solutions do not depend on the speed.
 */
async function runFiles(
  receiver: FileSource,
  corrections: FileSource,
  sink: LinkSink,
  signal: AbortSignal,
): Promise<void> {
  const speed = sharedSpeed({ receiver, corrections });
  const files = {
    receiver: fileBytes('receiver', { ...receiver, speed }, sink, signal),
    corrections: fileBytes('corrections', { ...corrections, speed: 'max' }, sink, signal),
  };
  try {
    let link: LinkName | undefined = 'receiver';
    while (link) {
      const next: IteratorResult<Uint8Array> = await files[link].next();
      signal.throwIfAborted();
      link = await sink.feed(next.done ? { kind: 'end', link } : { kind: 'data', link, bytes: next.value });
    }
  } finally {
    for (const file of Object.values(files)) await file.return(undefined);
  }
}

/** A live link waits for nobody, unless the engine falls a whole stretch behind: then it is not read until that is solved. */
function liveDelivery(link: LinkName, sink: LinkSink): LinkListener['onData'] {
  let stretchBytes = 0;
  let lastStretch: Promise<unknown> | undefined;
  return (bytes) => {
    if ((stretchBytes += bytes.length) < STRETCH_BYTES) return sink.take({ kind: 'data', link, bytes });
    const due = lastStretch;
    [stretchBytes, lastStretch] = [0, sink.feed({ kind: 'data', link, bytes })];
    return due;
  };
}

async function runLink(
  link: LinkName,
  source: Exclude<Source, DemoSource>,
  { enableRaw, corrections }: RoverLinks,
  sink: LinkSink,
  signal: AbortSignal,
): Promise<void> {
  if (isLinkless(source)) {
    sink.status(link, LINKLESS[source.kind]);
    if (!signal.aborted) await once(signal, 'abort');
    return;
  }
  if (source.kind !== 'file') {
    const onStatus = (status: LinkStatus): void => sink.status(link, status);
    const connector =
      link === 'receiver' && enableRaw
        ? await receiverConnector(source, { l6: corrections.kind === 'receiver' }, (...said) =>
            sink.notice(link, ...said),
          )
        : await connectorOf(source, () => sink.gga());
    return keepConnected(connector, { onData: liveDelivery(link, sink), onStatus }, signal);
  }
  for await (const bytes of fileBytes(link, source, sink, signal)) {
    signal.throwIfAborted();
    await sink.feed({ kind: 'data', link, bytes });
  }
  await sink.feed({ kind: 'end', link });
}
