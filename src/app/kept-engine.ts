import type { LinkInput, LinkName } from '../links/link';
import { everyWakingTick } from '../links/waking-time';
import type { SessionSetup } from '../store/sessions';
import { type EngineReply, EngineThread, linkNamedIn } from './engine-thread';
import type { SessionEvent, SessionNotice } from './session';

export const KEEPING = {
  /** An epoch takes milliseconds, so this is far more than a busy computer explains. */
  hungMs: 20_000,
  /** The first restart is at once. Each further one waits twice as long, unless the engine had run for the longest wait. */
  firstWaitMs: 1000,
  longestWaitMs: 30_000,
};
const TICK_MS = 250;

export interface EngineHost {
  publish(news: readonly (SessionNotice | Extract<SessionEvent, { kind: 'solution' }>)[]): void;
  /** Puts into the raw log what a replay needs in order to fail and recover at the same places. */
  mark(mark: { kind: 'halt'; unsolved: number } | { kind: 'resume' }): void;
  giveUp(): void;
}

/**
 * A session's engine. One that refuses its input, crashes or hangs is replaced if the receiver is live. A file is not
 * given a second engine: it may have a header that is past, and it can be read again.
 */
export class KeptEngine {
  /** Why the engine last failed, until it has solved an epoch again. */
  fault?: string;
  private thread: EngineThread;
  private isHalted = false;
  private unsolved = 0;
  private silentMs = 0;
  private ranMs = 0;
  private waitMs = 0;
  private restarting?: NodeJS.Timeout;
  private readonly stopTicking: () => void;

  constructor(
    private readonly setup: SessionSetup,
    private readonly host: EngineHost,
  ) {
    this.thread = new EngineThread(setup);
    this.stopTicking = everyWakingTick(TICK_MS, (tickMs) => this.tick(tickMs));
  }

  /** `inputs` are the latest entries of the raw log. Settles when they are dealt with, with the link wanted next. */
  async run(inputs: readonly LinkInput[]): Promise<LinkName | undefined> {
    if (this.isHalted) return undefined;
    const { thread } = this;
    this.unsolved += inputs.length;
    const reply = await thread.run(inputs);
    if (thread === this.thread && !this.isHalted) this.accept(reply);
    return reply.wants;
  }

  close(): Promise<void> {
    this.isHalted = true;
    this.stopTicking();
    clearTimeout(this.restarting);
    return this.thread.close();
  }

  private get isLive(): boolean {
    return this.setup.receiver.kind !== 'file';
  }

  private tick(tickMs: number): void {
    if (this.isHalted || !this.isLive) return;
    this.ranMs += tickMs;
    this.silentMs = this.unsolved > 0 ? this.silentMs + tickMs : 0;
    if (this.silentMs >= KEEPING.hungMs) void this.thread.close(`no answer for ${KEEPING.hungMs / 1000} s`);
  }

  private accept({ outputs, solved, error }: EngineReply): void {
    this.unsolved -= solved;
    this.silentMs = 0;
    const recovered = this.fault !== undefined && outputs.some(({ kind }) => kind === 'solution');
    if (recovered) this.fault = undefined;
    this.host.publish([
      ...(recovered ? [this.notice('info', 'The engine has started afresh, and is solving again.')] : []),
      ...outputs.map((output) =>
        output.kind === 'notice' ? { ...output, ...this.notice(output.level, output.text) } : output,
      ),
    ]);
    if (error !== undefined) this.halt(error);
  }

  private halt(error: string): void {
    const isNews = error !== this.fault;
    [this.fault, this.isHalted] = [error, true];
    void this.thread.close();
    if (!this.isLive) return this.host.giveUp();
    this.host.mark({ kind: 'halt', unsolved: this.unsolved });
    if (isNews) this.host.publish([this.notice('error', `${error} Trigpoint keeps receiving, and tries afresh.`)]);
    if (this.ranMs >= KEEPING.longestWaitMs) this.waitMs = 0;
    this.restarting = setTimeout(() => this.resume(), this.waitMs);
    this.waitMs = Math.min(Math.max(2 * this.waitMs, KEEPING.firstWaitMs), KEEPING.longestWaitMs);
  }

  private resume(): void {
    this.thread = this.thread.successor();
    this.isHalted = false;
    this.unsolved = this.silentMs = this.ranMs = 0;
    this.host.mark({ kind: 'resume' });
  }

  private notice(level: SessionNotice['level'], text: string): SessionNotice {
    return { kind: 'notice', level, text, link: linkNamedIn(text, this.setup) };
  }
}
