import { formatGpsTime, type GpsTime } from '../gnss/time';
import type { LinkName, LinkStatus } from '../links/link';
import type { Speed } from '../links/source';
import type { Reason, SatelliteStatus, Solution } from '../rover/solution';
import type { Mark } from '../survey/point';
import { type Faults, FaultWatch } from './fault-watch';
import type { MeasuringView } from './measuring';
import type { SessionEnd, SessionEvent } from './session';
import { traceSample, type TraceSample } from './trace';

export interface EpochView extends TraceSample {
  readonly timeGps: string;
  readonly reason?: Reason;
  readonly mark?: Mark;
  readonly satellites: readonly SatelliteStatus[];
  /** How much longer this counts as the present position. At zero it is stale. */
  readonly freshForMs: number;
}

export interface Notice {
  readonly unixMs: number;
  readonly level: 'info' | 'warning' | 'error';
  readonly text: string;
  /** It is among the `faults` too, for as long as it holds. */
  readonly isFault?: boolean;
}

/** All that the live screen shows of the running session, or of the last one. */
export interface LiveView {
  readonly sessionId: string;
  readonly job: string;
  readonly simulated: boolean;
  readonly running: boolean;
  readonly end?: SessionEnd;
  readonly links: Readonly<Record<LinkName, LinkStatus>>;
  /** The latest few, newest first. */
  readonly notices: readonly Notice[];
  /** What is wrong with the data of a link that is up, or with the engine, until it has plainly passed. */
  readonly faults: Faults;
  /** Set when this is a stored session being played again. */
  readonly replay?: { readonly startedUnixMs: number; readonly speed: Speed };
  readonly epoch?: EpochView;
  /** Since the first epoch or the loss of the fix. Absent while fixed. */
  readonly convergingS?: number;
  readonly timeToFirstFixS?: number;
  readonly measuring?: MeasuringView;
}

const NOTICES_KEPT = 20;
/** A position is stale once the next is overdue. The bounds allow for a busy computer, and for very slow receivers. */
const STALE_AFTER = { intervals: 1.5, leastS: 2, mostS: 8 } as const;

/** Follows a session's events. `nowMs` is by a clock that never jumps. */
export class LiveStatus {
  end?: SessionEnd;
  private readonly links: Record<LinkName, LinkStatus> = {
    receiver: { state: 'connecting', text: 'Opening the receiver.' },
    corrections: { state: 'connecting', text: 'Asking for corrections.' },
  };
  private notices: readonly Notice[] = [];
  private readonly faultWatch = new FaultWatch();
  private latest?: { readonly solution: Solution; readonly firstTime: GpsTime };
  private freshUntilMs = 0;
  private intervalS = Infinity;
  private unfixedSince?: GpsTime;
  private timeToFirstFixS?: number;

  hear(event: SessionEvent, nowMs: number, unixMs: number): void {
    const isFault = this.faultWatch.hear(event);
    switch (event.kind) {
      case 'solution':
        return this.hearSolution(event.solution, nowMs);
      case 'link':
        this.links[event.link] = { state: event.state, text: event.text };
        if (event.link === 'receiver' && event.state !== 'connected') this.freshUntilMs = 0;
        return;
      case 'notice':
        this.notices = [{ unixMs, level: event.level, text: event.text, isFault }, ...this.notices].slice(
          0,
          NOTICES_KEPT,
        );
        return;
      case 'ended':
        this.end = { outcome: event.outcome, error: event.error };
        this.freshUntilMs = 0;
    }
  }

  /** The latest solution, unless it is stale. */
  present(nowMs: number): Solution | undefined {
    return nowMs < this.freshUntilMs ? this.latest?.solution : undefined;
  }

  view(
    nowMs: number,
    markOf: (solution: Solution) => Mark | undefined,
  ): Omit<LiveView, 'sessionId' | 'job' | 'simulated'> {
    const common = {
      running: !this.end,
      end: this.end,
      links: { ...this.links },
      notices: this.notices,
      faults: this.faultWatch.faults,
    };
    if (!this.latest) return common;
    const { solution, firstTime } = this.latest;
    const satellitesUsed = solution.satellites.filter(({ use }) => use !== 'unused').length;
    return {
      ...common,
      convergingS: this.unfixedSince === undefined ? undefined : solution.time - this.unfixedSince,
      timeToFirstFixS: this.timeToFirstFixS,
      epoch: {
        ...traceSample({ ...solution, satellitesUsed }, firstTime),
        timeGps: formatGpsTime(solution.time),
        reason: solution.reason,
        mark: markOf(solution),
        satellites: solution.satellites,
        freshForMs: Math.max(0, this.freshUntilMs - nowMs),
      },
    };
  }

  private hearSolution(solution: Solution, nowMs: number): void {
    const firstTime = this.latest?.firstTime ?? solution.time;
    const stepS = this.latest ? solution.time - this.latest.solution.time : undefined;
    // A receiver that repeats one epoch has stopped updating too.
    if (stepS === 0) return;
    if (stepS !== undefined && stepS > 0) this.intervalS = Math.min(this.intervalS, stepS);
    const overdueS = Number.isFinite(this.intervalS) ? this.intervalS * STALE_AFTER.intervals : 0;
    const freshForS = Math.min(Math.max(overdueS, STALE_AFTER.leastS), STALE_AFTER.mostS);
    this.freshUntilMs = this.links.receiver.state === 'retrying' ? 0 : nowMs + freshForS * 1000;
    this.latest = { solution, firstTime };
    if (solution.status === 'fixed') {
      this.unfixedSince = undefined;
      this.timeToFirstFixS ??= solution.time - firstTime;
    } else {
      this.unfixedSince ??= solution.time;
    }
  }
}
