import type { ObservationEpoch } from '../gnss/observations';
import { formatToSecond, type GpsTime } from '../gnss/time';
import type { GnssMessage } from './decoder';

/** A step of up to this, or twice the step before, is taken on trust. */
const TRUSTED_STEP_S = 60;

/**
 * Leaves out a lone epoch whose time is far from both its neighbours', which would otherwise carry the rover, or a
 * whole network, past all the data that follow. So the first epoch after a leap in time waits for the second.
 */
export class StrayEpochs {
  private last?: GpsTime;
  private trustedS = TRUSTED_STEP_S;
  private held?: ObservationEpoch;
  private strays = 0;

  constructor(private readonly sourceName: string) {}

  judge(epoch: ObservationEpoch): GnssMessage[] {
    const before = this.isStray(epoch.time) ? this.leaveOut() : this.release();
    if (Math.abs(epoch.time - (this.last ?? epoch.time)) <= this.trustedS) return [...before, ...this.pass(epoch)];
    this.held = epoch;
    return before;
  }

  /** Gives the epoch that waits, if there is one. */
  release(): GnssMessage[] {
    const { held } = this;
    this.held = undefined;
    return held ? this.pass(held) : [];
  }

  private isStray(next: GpsTime): boolean {
    const { held, last = Infinity } = this;
    return held !== undefined && last <= next && (held.time < last || held.time > next + TRUSTED_STEP_S);
  }

  private pass(epoch: ObservationEpoch): GnssMessage[] {
    const stepS = epoch.time - (this.last ?? epoch.time);
    this.trustedS = Math.min(Math.max(TRUSTED_STEP_S, 2 * stepS), 60 * TRUSTED_STEP_S);
    this.last = epoch.time;
    return [{ kind: 'epoch', epoch }];
  }

  /** Says so the first time, and at each tenfold. */
  private leaveOut(): GnssMessage[] {
    const { held, last } = this;
    this.held = undefined;
    if (!held || last === undefined || !Number.isInteger(Math.log10(++this.strays))) return [];
    const count = this.strays > 1 ? ` That makes ${this.strays}.` : '';
    const text = `${this.sourceName}: the epoch after ${formatToSecond(last)} is stamped ${formatToSecond(held.time)}, and was left out.${count}`;
    return [{ kind: 'warning', text }];
  }
}
