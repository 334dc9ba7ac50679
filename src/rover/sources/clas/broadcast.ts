import { EVERY_NETWORK } from '../../../formats/cssr/messages';
import type { GpsTime } from '../../../gnss/time';
import { Clocks } from './clock';
import { History, type DatedMessage } from './history';
import { networkSet, type NetworkSet } from './network-set';

/** Enough to tell how fast the ionosphere changes, and how well that foretells it. */
const TREND_S = 120;

/** What one generator of CLAS has said. */
export class Broadcast {
  /** Of its newest clocks. */
  time?: GpsTime;
  readonly history = new History();
  private readonly sets = new Map<number, readonly NetworkSet[]>();
  private readonly clocks = new Map<number, Clocks>();

  /** `newArc` gives a number that no other phase has had, of any generator. */
  constructor(
    readonly generator: number,
    private readonly newArc: () => number,
  ) {}

  accept(message: DatedMessage): void {
    const { network, time, clocksM } = message;
    this.history.add(message);
    if (clocksM) {
      this.clocksOf(network).add(time, clocksM, this.history.all('orbits', network).at(-1)?.time);
      if (time > (this.time ?? -Infinity)) this.time = time;
    }
    if (network === EVERY_NETWORK) return;
    const sets = this.setsOf(network);
    const set = networkSet(this.history, network, { recent: sets, newArc: this.newArc });
    if (set) this.sets.set(network, [set, ...sets.filter((older) => set.time - older.time <= TREND_S)]);
  }

  /** Newest first. */
  setsOf(network: number): readonly NetworkSet[] {
    return this.sets.get(network) ?? [];
  }

  clocksOf(network: number): Clocks {
    const clocks = this.clocks.get(network) ?? new Clocks();
    this.clocks.set(network, clocks);
    return clocks;
  }
}
