import type { JobPosition } from '../field/guidance';
import type { LiveView } from '../live-view';

export type Reply = { readonly ok: true; readonly result: unknown } | { readonly ok: false; readonly error: string };

/** What the back end tells the interface unasked. */
export type ApiEvent = { readonly kind: 'live'; readonly live?: LiveView; readonly position?: JobPosition };

/** All that a shell carries between the interface and the back end. */
export interface Bridge {
  /** Failures come back as replies. */
  call(name: string, input: unknown): Promise<Reply>;
  /** The listener hears the present state first. Returns the way to stop listening. */
  subscribe(listener: (event: ApiEvent) => void): () => void;
}

export const IPC_CHANNELS = {
  call: 'trigpoint:call',
  subscribe: 'trigpoint:subscribe',
  event: 'trigpoint:event',
  seen: 'trigpoint:seen',
};

/** Of a call's input as JSON, through either shell. */
export const LARGEST_CALL_BYTES = 2 ** 20;
export const CALL_TOO_LARGE = `A call to Trigpoint holds at most ${LARGEST_CALL_BYTES / 2 ** 20} MiB. Choose less at a time.`;
