import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Speed } from './source';

/** A longer gap in the data is a wrong time tag or another day's work, and is not waited out. */
const LONGEST_GAP_S = 3600;
/** So that a loop that never has to wait still lets signals and sockets be served. */
const LONGEST_RUN_MS = 20;

/** Turns the times in recorded data into waits. The first time that it is given is due at once. */
export class Pace {
  private lastS?: number;
  private dueMs = 0;
  private yieldedMs = 0;

  constructor(public speed: Speed) {}

  /** Moves on to the next time, and gives how long until that is due. Being late does not delay what follows. */
  advance(timeS: number | undefined): number {
    if (this.speed === 'max') this.lastS = undefined;
    if (this.speed === 'max' || timeS === undefined) return 0;
    if (this.lastS === undefined) this.dueMs = performance.now();
    const stepS = timeS - (this.lastS ?? timeS);
    if (stepS > 0 && stepS <= LONGEST_GAP_S) this.dueMs += (1000 * stepS) / this.speed;
    this.lastS = timeS;
    return Math.max(0, this.dueMs - performance.now());
  }

  /** Rejects when `signal` aborts. */
  async wait(ms: number, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (ms === 0 && performance.now() - this.yieldedMs < LONGEST_RUN_MS) return;
    await (ms > 0 ? sleep(ms, undefined, { signal }) : nextTurn(undefined, { signal }));
    this.yieldedMs = performance.now();
  }

  until(timeS: number | undefined, signal: AbortSignal): Promise<void> {
    return this.wait(this.advance(timeS), signal);
  }
}
