import { InputError } from '../formats/input-error';
import type { GpsTime } from '../gnss/time';
import { LINK_NAMES, type LinkInput, type LinkName, type LinkStatus } from '../links/link';
import { type LinkSink, runLinks } from '../links/rover-links';
import type { Solution } from '../rover/solution';
import type { SessionRecorder, SessionRecords } from '../store/session-recorder';
import type { RawEntry, SessionSetup, StoredEvent } from '../store/sessions';
import { KeptEngine } from './kept-engine';
import { RoverPlace } from './rover-place';
import type { LinkChoices, SessionEnd, SessionEvent } from './session';

/** A serial port delivers in scraps, which share one commit until they pause, or the first has waited long enough. */
const GATHER = { pauseMs: 3, longestMs: 20 };

/** Moves one session's data: from the links to the raw log, then to the engine, and from there to the store and the listener. */
export class SessionRun implements LinkSink {
  private readonly startedMs = performance.now();
  private readonly stopping = new AbortController();
  private readonly engine: KeptEngine;
  private readonly place: RoverPlace;
  private readonly arrived: RawEntry[] = [];
  private gathering?: NodeJS.Timeout;
  private solved: Promise<LinkName | undefined> = Promise.resolve('receiver');
  private lastTime?: GpsTime;
  private storeError?: string;

  constructor(
    private readonly setup: SessionSetup,
    private readonly choices: LinkChoices,
    private readonly recorder: SessionRecorder | undefined,
    private readonly onEvent: (event: SessionEvent) => void,
  ) {
    this.place = new RoverPlace(choices.approximateEcef);
    this.engine = new KeptEngine(setup, {
      publish: (news) => this.publish(news),
      mark: (mark) => void this.record({ engineBreak: { ...mark, ...this.arrival() } }),
      giveUp: () => this.stop(),
    });
  }

  async run(): Promise<SessionEnd> {
    const { receiver, corrections } = this.setup;
    const linkError = await runLinks(
      { receiver, corrections, enableRaw: this.choices.enableRaw },
      this,
      this.stopping.signal,
    ).catch(sentenceOf);
    const stopped = this.stopping.signal.aborted;
    await this.flush();
    await this.engine.close();

    const runError = this.storeError ?? linkError ?? this.engine.fault;
    const outcome = runError ? 'failed' : stopped ? 'stopped' : 'finished';
    this.record({ outcome, events: runError ? [this.stamped({ level: 'error', text: runError })] : [] });
    for (const link of LINK_NAMES) this.onEvent({ kind: 'link', link, state: 'closed', text: 'Closed.' });
    const error = runError ?? this.storeError;
    const end: SessionEnd = error ? { outcome: 'failed', error } : { outcome };
    this.onEvent({ kind: 'ended', ...end });
    return end;
  }

  stop(): void {
    this.stopping.abort();
  }

  take(input: LinkInput): void {
    // The copy is of the chunk alone. Sending a view to the engine's thread would send the whole buffer behind it.
    const own = input.kind === 'data' ? { ...input, bytes: new Uint8Array(input.bytes) } : input;
    this.arrived.push({ ...own, ...this.arrival() });
    this.gathering ??= setTimeout(() => void this.flush(), GATHER.pauseMs);
    if (this.arrival().elapsedMs - this.arrived[0].elapsedMs < GATHER.longestMs) this.gathering.refresh();
  }

  feed(...inputs: LinkInput[]): Promise<LinkName | undefined> {
    for (const input of inputs) this.take(input);
    return this.flush();
  }

  status(link: LinkName, status: LinkStatus): void {
    this.publish([{ kind: 'link', link, ...status }]);
  }

  notice(link: LinkName, level: 'info' | 'warning', text: string): void {
    this.publish([{ kind: 'notice', level, text, link }]);
  }

  gga(): string | undefined {
    return this.place.gga(Date.now());
  }

  private arrival(): { unixMs: number; elapsedMs: number } {
    return { unixMs: Date.now(), elapsedMs: Math.round(performance.now() - this.startedMs) };
  }

  /** Logs what has arrived, and only then gives it to the engine. Settles when the engine has caught up. */
  private flush(): Promise<LinkName | undefined> {
    clearTimeout(this.gathering);
    this.gathering = undefined;
    const raw = this.arrived.splice(0);
    if (raw.length === 0 || !this.record({ raw })) return this.solved;
    this.solved = this.engine.run(raw);
    if (this.setup.corrections.kind === 'ntrip') {
      for (const entry of raw)
        if (entry.kind === 'data' && entry.link === 'receiver') this.place.hearBytes(entry.bytes);
    }
    return this.solved;
  }

  private publish(news: readonly Exclude<SessionEvent, { kind: 'ended' }>[]): void {
    const solutions: Solution[] = [];
    const events: StoredEvent[] = [];
    for (const event of news) {
      if (event.kind === 'solution') {
        solutions.push(event.solution);
        this.lastTime = event.solution.time;
        this.place.hearSolution(event.solution);
      } else if (event.kind === 'link') {
        const { link, state, text } = event;
        events.push(this.stamped({ level: state === 'retrying' ? 'warning' : 'info', link, state, text }));
      } else {
        events.push(this.stamped({ level: event.level, text: event.text }));
      }
    }
    const frame = news.flatMap((event) => (event.kind === 'notice' && event.frame) || []).at(-1);
    if (news.length > 0 && this.record({ solutions, events, frame })) news.forEach((event) => this.onEvent(event));
  }

  private stamped(event: Omit<StoredEvent, 'unixMs' | 'time'>): StoredEvent {
    return { ...event, unixMs: Date.now(), ...(this.lastTime !== undefined && { time: this.lastTime }) };
  }

  /** A failure ends the session, and no more data is stored after it: a log with a hole could not be replayed. */
  private record(records: SessionRecords): boolean {
    if (this.storeError !== undefined && !records.outcome) return false;
    try {
      this.recorder?.append(records, Date.now());
      return true;
    } catch (error) {
      this.storeError ??= sentenceOf(error);
      this.stop();
      return false;
    }
  }
}

const sentenceOf = (error: unknown): string =>
  error instanceof InputError ? error.message : `The session stopped on a defect in Trigpoint (${String(error)}).`;
