import type { GnssMessage } from './decoder';

/** Above this share of damaged frames, the cause is the link and not an accident. */
const FAILING_LINK_SHARE = 0.05;
const FAILING_LINK_FRAMES = 5;
const SLOW_LINK =
  'The link may be too slow for what the receiver sends: raise its baud rate or turn off other messages.';
/** The share is judged over about this many frames, so that a link that turns bad after hours is noticed too. */
const RECENT_FRAMES = 400;

/** Reports the first damaged frame, each tenfold, and a link as soon as it is plainly failing, but floods no log. */
export class DamageReport {
  private reported = 0;
  private recent = { damaged: 0, good: 0 };
  private last = { damaged: 0, good: 0 };
  private blamedLink = false;

  /** `frames` is the protocol's word for them: "UBX frames". */
  constructor(
    private readonly sourceName: string,
    private readonly frames: string,
  ) {}

  /** Is given the counts so far, at each good frame. */
  atFrame(damaged: number, good: number, streamOffset: number): GnssMessage[] {
    const { recent, last } = this;
    const kept = recent.damaged + recent.good > RECENT_FRAMES ? 0.5 : 1;
    this.recent = {
      damaged: kept * recent.damaged + damaged - last.damaged,
      good: kept * recent.good + good - last.good,
    };
    this.last = { damaged, good };
    const failing = isFailing(this.recent.damaged, this.recent.good);
    const due = (damaged > 0 && damaged >= 10 * this.reported) || (failing && !this.blamedLink);
    this.blamedLink ||= failing;
    return due ? [this.warning(damaged, good, `by byte ${streamOffset}`, failing)] : [];
  }

  atEnd(damaged: number, good: number): GnssMessage[] {
    return damaged > this.reported ? [this.warning(damaged, good, 'by its end', isFailing(damaged, good))] : [];
  }

  private warning(damaged: number, good: number, place: string, failing: boolean): GnssMessage {
    this.reported = damaged;
    const count = `${damaged} of ${damaged + good} ${this.frames} ${damaged === 1 ? 'was' : 'were'} damaged or cut short`;
    const text = `${this.sourceName}: ${place}, ${count} and had to be left out.${failing ? ` ${SLOW_LINK}` : ''}`;
    return { kind: 'warning', text };
  }
}

const isFailing = (damaged: number, good: number): boolean =>
  damaged >= FAILING_LINK_FRAMES && damaged > FAILING_LINK_SHARE * (damaged + good);
