import { formatToSecond, type GpsTime } from '../gnss/time';
import { OLDEST_CORRECTIONS_S } from './corrections';
import type { CorrectionSource } from './sources/source';

/** Watches whether the corrections cover the observations in time, and says so where they do not. */
export class Coverage {
  private observed?: { readonly from: GpsTime; readonly to: GpsTime };
  private everCovered = false;
  private warned = false;

  constructor(
    private readonly receiverName: string,
    private readonly correctionsName: string,
  ) {}

  /** A warning, once for each stretch of epochs that has no corrections. */
  observe(time: GpsTime, inForce: GpsTime | undefined, span: CorrectionSource['span']): string[] {
    this.observed = { from: this.observed?.from ?? time, to: time };
    if (inForce !== undefined && Math.abs(time - inForce) <= OLDEST_CORRECTIONS_S) {
      this.everCovered = true;
      this.warned = false;
      return [];
    }
    const tooEarly = span !== undefined && span.from - time > OLDEST_CORRECTIONS_S;
    if (this.warned || !span || (inForce === undefined && !tooEarly)) return [];
    this.warned = true;
    const cause =
      inForce === undefined ? `begin at ${formatToSecond(span.from)}` : `stop at ${formatToSecond(inForce)}`;
    return [
      `The corrections from ${this.correctionsName} ${cause}, so they do not cover ${formatToSecond(time)} GPS time.`,
    ];
  }

  /** At the end of the observations: why none of them could be corrected. */
  fault(span: CorrectionSource['span']): string | undefined {
    const { observed, receiverName, correctionsName } = this;
    if (!observed) return `${receiverName} holds no observations.`;
    if (this.everCovered) return undefined;
    const observations = `${receiverName} runs from ${formatToSecond(observed.from)} to ${formatToSecond(observed.to)} GPS time`;
    if (span && span.from > observed.to)
      return `${observations}, but ${correctionsName} begins only at ${formatToSecond(span.from)}.`;
    if (span && span.to < observed.from)
      return `${observations}, but ${correctionsName} ends at ${formatToSecond(span.to)}.`;
    return `${observations}, but ${correctionsName} holds no whole set of corrections for that time.`;
  }
}
