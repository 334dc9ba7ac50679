import { randomUUID } from 'node:crypto';
import { Pace } from '../links/pace';
import type { Speed } from '../links/source';
import type { SessionStore, SessionSummary } from '../store/sessions';
import { markBelow } from '../survey/point';
import { linkNamedIn } from './engine-thread';
import { LiveStatus, type LiveView } from './live-view';
import { replaySession } from './replay';
import type { SessionEvent } from './session';

/** A stored session shown on the live screen as the field saw it. It stores nothing, and cannot measure. */
export class ReplayPlayer {
  /** Not the stored session's, so that the screen takes this for something new. */
  private readonly showingId = randomUUID();
  private readonly summary: SessionSummary;
  private readonly status = new LiveStatus();
  private readonly stopping = new AbortController();
  private readonly pace: Pace;
  private readonly played: Promise<void>;
  private reachedUnixMs: number;

  constructor(
    store: SessionStore,
    id: string,
    speed: Speed,
    private readonly onChange: () => void,
  ) {
    this.summary = store.summary(id);
    this.reachedUnixMs = this.summary.startedUnixMs;
    this.pace = new Pace(speed);
    this.played = this.play(store, id).then(
      () => this.hear({ kind: 'ended', outcome: 'finished' }),
      (error: Error) => this.hear({ kind: 'ended', outcome: 'failed', error: error.message }),
    );
  }

  setSpeed(speed: Speed): void {
    this.pace.speed = speed;
    this.onChange();
  }

  stop(): Promise<void> {
    this.stopping.abort();
    return this.played;
  }

  get jobName(): string | undefined {
    return this.summary.jobName;
  }

  /** Positions are as solved: today's pole has nothing to do with them. */
  view(): LiveView {
    const { jobName, simulated, startedUnixMs } = this.summary;
    return {
      sessionId: this.showingId,
      job: jobName ?? '',
      simulated,
      ...this.status.view(
        performance.now(),
        ({ position }) => position && markBelow(position.ecef, undefined, { poleHeightM: 0 }),
      ),
      replay: { startedUnixMs, speed: this.pace.speed },
    };
  }

  private async play(store: SessionStore, id: string): Promise<void> {
    const setup = store.setup(id);
    const changes = store.events(id).reverse();
    const onReach = (unixMs: number): void => {
      this.reachedUnixMs = unixMs;
      for (let next = changes.at(-1); next && next.unixMs <= unixMs; changes.pop(), next = changes.at(-1)) {
        const { link, state, level, text } = next;
        if (link && state) this.hear({ kind: 'link', link, state, text });
        else if (level === 'error') this.hear({ kind: 'notice', level, text, link: linkNamedIn(text, setup) });
      }
    };
    for await (const output of replaySession(store, id, { speed: this.pace, signal: this.stopping.signal, onReach })) {
      this.hear(output.kind === 'notice' ? { ...output, link: linkNamedIn(output.text, setup) } : output);
    }
  }

  private hear(event: SessionEvent): void {
    this.status.hear(event, performance.now(), this.reachedUnixMs);
    if (!this.stopping.signal.aborted) this.onChange();
  }
}
