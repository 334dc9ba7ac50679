import type { GpsTime } from '../gnss/time';

/** How far a lock time may fall behind the time tags, which move when the receiver steps its clock. */
const SLACK_S = 0.05;

/** Turns the lock times that a receiver states into losses of lock, also across frames that never arrived. */
export class LockWatch {
  private readonly last = new Map<string, { time: GpsTime; lockS: number; form: string }>();

  /**
   * False only if the lock reaches back to this signal's previous phase. Phases and lock times of different forms,
   * such as two kinds of message, are not comparable.
   */
  hasSlipped(signal: string, time: GpsTime, lockS: number, form = ''): boolean {
    const before = this.last.get(signal);
    this.last.set(signal, { time, lockS, form });
    if (before?.form !== form || time < before.time || lockS === 0 || lockS < before.lockS) return true;
    return lockS < time - before.time - SLACK_S;
  }
}
