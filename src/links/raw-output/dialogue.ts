import { concatenate } from '../../formats/bytes';

/** What is wanted of a receiver besides observations and ephemerides. */
export interface Wanted {
  /** QZSS L6 frames, which carry CLAS. */
  readonly l6: boolean;
}

/** How switching on a receiver's raw messages ended, with a sentence for the user. */
export interface Outcome {
  readonly done: boolean;
  readonly text: string;
}

/** u-blox promises an acknowledgement within a second. A full output buffer may delay it, or lose it. */
export const PATIENCE = { answerMs: 1500, tries: 2 };
const KEPT_BYTES = 65_536;

/** Questions to a receiver, whose answers arrive among whatever else it sends. */
export class Dialogue {
  private heard = new Uint8Array();
  private onHeard?: () => void;

  constructor(
    private readonly write: (bytes: Uint8Array) => void,
    private readonly signal: AbortSignal,
    private readonly patience = PATIENCE,
  ) {}

  hear(bytes: Uint8Array): void {
    if (!this.onHeard) return;
    this.heard = concatenate([this.heard.subarray(-KEPT_BYTES), bytes]);
    this.onHeard();
  }

  /** Sends `request` until `answerIn` finds the answer in what follows. Nothing if it never does. */
  async ask<Answer>(
    request: Uint8Array,
    answerIn: (heard: Uint8Array) => Answer | undefined,
  ): Promise<Answer | undefined> {
    for (let tries = 0; tries < this.patience.tries; tries++) {
      const answer = this.listen(this.patience.answerMs, answerIn);
      if (!this.signal.aborted) this.write(request);
      if ((await answer) !== undefined) return answer;
    }
    return undefined;
  }

  /** Lets the answers to earlier questions pass. */
  async settle(): Promise<void> {
    await this.listen(this.patience.answerMs / 4, () => undefined);
  }

  /** Rejects when the connection ends. */
  async listen<Answer>(ms: number, answerIn: (heard: Uint8Array) => Answer | undefined): Promise<Answer | undefined> {
    this.signal.throwIfAborted();
    const { promise, resolve, reject } = Promise.withResolvers<Answer | undefined>();
    const timer = setTimeout(() => resolve(undefined), ms);
    const abort = (): void => reject(this.signal.reason);
    this.signal.addEventListener('abort', abort);
    this.heard = new Uint8Array();
    this.onHeard = () => {
      const answer = answerIn(this.heard);
      if (answer !== undefined) resolve(answer);
    };
    try {
      return await promise;
    } finally {
      this.onHeard = undefined;
      clearTimeout(timer);
      this.signal.removeEventListener('abort', abort);
    }
  }
}
