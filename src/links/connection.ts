import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../formats/input-error';
import type { LinkStatus } from './link';
import { everyWakingTick } from './waking-time';

/** A failure that trying again cannot mend, such as a refused login. */
export class FatalLinkError extends InputError {}

export interface Opening {
  /** Continues "Connected to the serial port COM3", as in " at 38400 baud". */
  readonly manner?: string;
  /** Sends to the other end, where that is possible. A failure shows itself in the reading. */
  readonly write?: (bytes: Uint8Array) => void;
}

/** One way of reaching a live source. Failures are `InputError`s that give the cause and the remedy. */
export interface Connector {
  /** How a sentence calls the other end: "the serial port COM3". */
  readonly name: string;
  /** What to check when it is open but sends nothing. */
  readonly silenceRemedy: string;
  /** The longest wait between attempts, where it need not be as long as a shared server deserves. */
  readonly longestWaitMs?: number;
  /**
   * Calls `onOpen` once connected, gives what arrives, and lets go of everything when it ends or `signal` aborts. An
   * empty chunk says that the other end is not silent, though there is nothing to pass on yet.
   */
  connect(signal: AbortSignal, onOpen: (opening?: Opening) => void): AsyncIterable<Uint8Array>;
}

export interface LinkListener {
  /** Nothing more is read until a promise that it gives has settled. */
  onData(bytes: Uint8Array): unknown;
  onStatus(status: LinkStatus): void;
}

export const TIMING = {
  firstWaitMs: 1000,
  longestWaitMs: 30_000,
  /** Only a connection that delivered for this long resets the wait, so a caster that accepts and drops is not hammered. */
  provenMs: 20_000,
  connectMs: 15_000,
  /** Silence is reported after this long... */
  quietMs: 10_000,
  /** ...and the connection is replaced after this long, which still lets through data at 30 s. */
  silenceMs: 40_000,
  /** Few connections outlast a sleep of the computer, so after one they get only this long. */
  afterSleepMs: 5000,
};

const LONGEST_TICK_MS = 250;

export type Timing = typeof TIMING;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Keeps a link up until `signal` aborts. Rejects only on a {@link FatalLinkError} or a defect. */
export async function keepConnected(
  connector: Connector,
  listener: LinkListener,
  signal: AbortSignal,
  timing: Timing = TIMING,
): Promise<void> {
  let lastText = '';
  const onStatus = (status: LinkStatus): void => {
    if (status.text !== lastText) listener.onStatus(status);
    lastText = status.text;
  };
  const longestWaitMs = Math.min(connector.longestWaitMs ?? Infinity, timing.longestWaitMs);
  onStatus({ state: 'connecting', text: `Connecting to ${connector.name}.` });
  for (let waitMs = timing.firstWaitMs; !signal.aborted; waitMs = Math.min(2 * waitMs, longestWaitMs)) {
    const { cause, deliveredMs } = await attempt(connector, { ...listener, onStatus }, signal, timing);
    if (signal.aborted) return;
    onStatus({ state: 'retrying', text: `${cause} Trigpoint keeps trying.` });
    if (deliveredMs >= timing.provenMs) waitMs = timing.firstWaitMs;
    // Spread out, so that the rovers of a restarted caster do not all return in the same instant.
    await sleep(waitMs * (1 + Math.random() / 4), undefined, { signal }).catch(() => undefined);
  }
}

async function attempt(
  connector: Connector,
  { onData, onStatus }: LinkListener,
  signal: AbortSignal,
  timing: Timing,
): Promise<{ cause: string; deliveredMs: number }> {
  const name = capitalised(connector.name);
  const watchdog = new AbortController();
  const silentFor = (ms: number): string =>
    `${name} has sent nothing for ${Math.round(ms / 1000)} s. ${connector.silenceRemedy}`;
  let connected: LinkStatus | undefined;
  let quietMs = timing.quietMs;
  let silentMs = 0;
  let hasSlept = false;
  let first: number | undefined;
  let last: number | undefined;

  const stopTicking = everyWakingTick(Math.min(LONGEST_TICK_MS, timing.quietMs / 5), (tickMs, slept) => {
    silentMs = slept ? 0 : silentMs + tickMs;
    hasSlept ||= slept;
    if (!connected) {
      if (silentMs >= timing.connectMs) watchdog.abort(`${name} does not answer. Check the connection.`);
    } else if (hasSlept && silentMs >= timing.afterSleepMs) {
      watchdog.abort(`${name} has sent nothing since the computer woke.`);
    } else if (silentMs >= timing.silenceMs) {
      watchdog.abort(silentFor(timing.silenceMs));
    } else if (silentMs >= quietMs) {
      onStatus({ state: 'retrying', text: silentFor(quietMs) });
    }
  });
  const alive = (): void => {
    silentMs = 0;
    if (connected) onStatus(connected);
  };
  const onOpen = ({ manner = '' }: Opening = {}): void => {
    connected = { state: 'connected', text: `Connected to ${connector.name}${manner}.` };
    alive();
  };

  let cause = `${name} closed the connection.`;
  try {
    for await (const bytes of connector.connect(AbortSignal.any([signal, watchdog.signal]), onOpen)) {
      const now = performance.now();
      // A source that is merely slow is reported once, not at every epoch.
      quietMs = Math.max(quietMs, 1.5 * silentMs);
      first ??= now;
      last = now;
      // What comes in the first moment after a sleep may only have waited in a buffer.
      if (silentMs > 0) hasSlept = false;
      alive();
      if (bytes.length > 0) await onData(bytes);
    }
  } catch (error) {
    if (!signal.aborted && !watchdog.signal.aborted) {
      if (error instanceof FatalLinkError || !(error instanceof InputError)) throw error;
      cause = error.message;
    }
  } finally {
    stopTicking();
  }
  return {
    cause: watchdog.signal.aborted ? String(watchdog.signal.reason) : cause,
    deliveredMs: (last ?? 0) - (first ?? 0),
  };
}
