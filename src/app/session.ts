import type { Vector3 } from '../gnss/vector';
import type { LinkName, LinkStatus } from '../links/link';
import { checkSources, pacingOf } from '../links/rover-links';
import type { Source } from '../links/source';
import type { RoverProducts, RoverSettings } from '../rover/settings';
import type { Solution } from '../rover/solution';
import type { ServiceFrame } from '../rover/sources/source';
import type { SessionOutcome, SessionSetup, SessionStore } from '../store/sessions';
import { SessionRun } from './session-run';

/** Choices that affect what the links deliver, but not how it is solved. */
export interface LinkChoices {
  /** Switch on the receiver's raw messages, in its volatile memory. */
  readonly enableRaw?: boolean;
  /** Told to the caster until the receiver or the engine has a position. The engine never sees it. */
  readonly approximateEcef?: Vector3;
}

export interface SessionOptions extends LinkChoices {
  /** For the demo, both sources are `demo:`. */
  readonly receiver: Source;
  readonly corrections: Source;
  readonly settings: RoverSettings;
  readonly products: RoverProducts;
  /** Without one, nothing is stored. */
  readonly store?: SessionStore;
  readonly jobName?: string;
  /** Never called before `startSession` has returned. What it is told is already stored. */
  readonly onEvent: (event: SessionEvent) => void;
}

export interface SessionEnd {
  readonly outcome: SessionOutcome;
  /** A sentence with the cause, when the session failed. */
  readonly error?: string;
}

export interface SessionNotice {
  readonly kind: 'notice';
  readonly level: 'info' | 'warning' | 'error';
  readonly text: string;
  /** The link that it is about, if it is about one. */
  readonly link?: LinkName;
  /** Set when it says that the positions are in this frame. */
  readonly frame?: ServiceFrame;
}

/** Plain JSON. `ended` comes once, and last. */
export type SessionEvent =
  | { readonly kind: 'solution'; readonly solution: Solution }
  | ({ readonly kind: 'link'; readonly link: LinkName } & LinkStatus)
  | SessionNotice
  | ({ readonly kind: 'ended' } & SessionEnd);

export interface Session {
  /** The id in the store, when there is one. */
  readonly id?: string;
  readonly simulated: boolean;
  /** Settles once the links are closed and everything is stored. Never rejects. */
  readonly ended: Promise<SessionEnd>;
  /** Ends the session and gives `ended`. May be called more than once. */
  stop(): Promise<SessionEnd>;
}

/** Returns at once, while the links connect. Throws an `InputError` when the session cannot begin. */
export function startSession(options: SessionOptions): Session {
  const { receiver, corrections, settings, products, store, jobName, onEvent, enableRaw, approximateEcef } = options;
  checkSources({ receiver, corrections, enableRaw });
  const setup: SessionSetup = {
    receiver,
    corrections,
    settings,
    products,
    pacing: pacingOf({ receiver, corrections }),
  };
  const recorder = store?.begin({ ...setup, jobName, startedUnixMs: Date.now() });
  const run = new SessionRun(setup, { enableRaw, approximateEcef }, recorder, onEvent);
  const ended = Promise.resolve().then(() => run.run());
  return {
    id: recorder?.id,
    simulated: receiver.kind === 'demo',
    ended,
    stop: () => {
      run.stop();
      return ended;
    },
  };
}
