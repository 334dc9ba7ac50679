import type { GpsTime } from '../../gnss/time';

/** Of a longer series of files, the latest are remembered. */
const MOST_SPANS = 100;

/** The times that each of several files joined end to end has given, so that where they overlap each is given once. */
export class JoinedSpans {
  /** Counts the epochs that were not new. */
  repeated = 0;
  private readonly earlier: { from: GpsTime; to: GpsTime }[] = [];
  private current?: { from: GpsTime; to: GpsTime };

  beginFile(): void {
    if (this.current && this.earlier.push(this.current) > MOST_SPANS) this.earlier.shift();
    this.current = undefined;
  }

  isNew(time: GpsTime): boolean {
    if (this.earlier.length > 0 && this.earlier.some(({ from, to }) => time >= from && time <= to)) {
      this.repeated++;
      return false;
    }
    (this.current ??= { from: time, to: time }).to = time;
    return true;
  }
}
