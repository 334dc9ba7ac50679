import type { ObservationEpoch } from '../../gnss/observations';
import type { GpsTime } from '../../gnss/time';
import { SAME_INSTANT_S } from '../../network/cadence';

/** These names are in the health report. */
export type Punctuality = 'waiting' | 'on-time' | 'late' | 'silent' | 'wrong-time';

interface Instant {
  readonly time: GpsTime;
  readonly epochs: Map<string, ObservationEpoch>;
  readonly firstMs: number;
  /** When half of the stations had delivered it. The wait for the rest starts there. */
  quorumMs?: number;
}

/** A time tag this far from the network's, and from the station's own last, belongs to another day or week. */
const JUMP_S = 300;
const MOST_INSTANTS = 3600;
/** A late station is waited for again once it is well within the wait, so that it does not come and go. */
const READMITTED_SHARE = 0.75;

class Delivery {
  time?: GpsTime;
  heardMs = -Infinity;
  awaited = true;
  stray = false;
  /** Behind the first station to deliver the same instant. */
  lagMs?: number;
  private steps: { readonly seconds: number; readonly ms: number }[] = [];

  record(time: GpsTime, atMs: number): void {
    const seconds = time - (this.time ?? NaN);
    if (seconds > 0 && seconds < JUMP_S) this.steps = [{ seconds, ms: atMs - this.heardMs }, ...this.steps.slice(0, 2)];
    [this.time, this.heardMs] = [time, atMs];
  }

  private get intervalS(): number {
    return this.steps.length > 0 ? Math.min(...this.steps.map(({ seconds }) => seconds)) : 0;
  }

  /** Whether it may still send an epoch of this time. */
  owes(time: GpsTime): boolean {
    if (this.time === undefined || this.stray) return true;
    return this.time < time - SAME_INSTANT_S && this.time + this.intervalS < time + 2 * SAME_INSTANT_S;
  }

  /** A recording may be played faster than its epochs' interval. */
  isLive(nowMs: number, waitMs: number): boolean {
    const periodMs = Math.min(1000 * this.intervalS, Math.max(0, ...this.steps.map(({ ms }) => ms)));
    return nowMs - this.heardMs <= periodMs + waitMs;
  }
}

/**
 * Gathers the stations' epochs into instants. An instant goes out as soon as it is whole, or when the wait is over. A
 * station that has missed one is not waited for again until it is punctual, so it delays the others only once.
 */
export class InstantAligner {
  /** Set when most stations have gone back in time. Nothing that was solved before holds then. */
  wentBack = false;
  private readonly stations: ReadonlyMap<string, Delivery>;
  private pending: Instant[] = [];
  private released: Omit<Instant, 'epochs'>[] = [];
  private reference?: GpsTime;

  constructor(
    names: readonly string[],
    private readonly waitMs: number,
  ) {
    this.stations = new Map(names.map((name) => [name, new Delivery()]));
  }

  add(name: string, epoch: ObservationEpoch, atMs: number): void {
    const [station, { time }] = [this.stations.get(name), epoch];
    if (!station || !this.isOnTimeline(station, time, atMs)) return;
    const passed = this.released.findLastIndex((each) => each.time < time - SAME_INSTANT_S) + 1;
    if (passed < this.released.length) {
      const { firstMs, quorumMs = firstMs } = this.released[passed];
      station.lagMs = atMs - firstMs;
      station.awaited = atMs - quorumMs <= READMITTED_SHARE * this.waitMs;
      return;
    }
    const at = this.pending.findLastIndex((each) => each.time < time - SAME_INSTANT_S) + 1;
    if (!(this.pending[at]?.time <= time + SAME_INSTANT_S))
      this.pending.splice(at, 0, { time, epochs: new Map(), firstMs: atMs });
    this.pending[at].epochs.set(name, epoch);
    station.lagMs = atMs - this.pending[at].firstMs;
    station.awaited = true;
  }

  /** The instants that are ready, in order. */
  take(nowMs: number): Map<string, ObservationEpoch>[] {
    const ready: Map<string, ObservationEpoch>[] = [];
    while (this.pending.length > 0 && this.isReady(this.pending[0], nowMs)) {
      const [{ epochs, ...instant }] = this.pending.splice(0, 1);
      for (const station of this.owing(instant.time)) station.awaited = false;
      if (this.released.push(instant) > MOST_INSTANTS) this.released.shift();
      this.reference = instant.time;
      ready.push(epochs);
    }
    return ready;
  }

  stateOf(name: string, nowMs: number): { punctuality: Punctuality; time?: GpsTime; lagMs?: number } {
    const station = this.stations.get(name) ?? new Delivery();
    const { time, lagMs } = station;
    if (time === undefined) return { punctuality: 'waiting' };
    const isLive = station.isLive(nowMs, this.waitMs);
    // When all are silent, none misses an instant.
    const hasStopped = !station.isLive(nowMs, (1000 * JUMP_S) / 5);
    if (station.stray) return { punctuality: hasStopped ? 'silent' : 'wrong-time', time };
    if (station.awaited && !hasStopped) return { punctuality: 'on-time', time, lagMs };
    return isLive && (lagMs ?? 0) > READMITTED_SHARE * this.waitMs
      ? { punctuality: 'late', time, lagMs }
      : { punctuality: 'silent', time };
  }

  private owing(time: GpsTime): Delivery[] {
    return [...this.stations.values()].filter((station) => station.owes(time));
  }

  private isReady(instant: Instant, nowMs: number): boolean {
    const owing = this.owing(instant.time);
    const expected = owing.filter((station) => !station.stray && station.isLive(nowMs, this.waitMs));
    if (instant.epochs.size >= expected.length) instant.quorumMs ??= nowMs;
    if (this.pending.length > MOST_INSTANTS) return true;
    if (instant.quorumMs === undefined) return false;
    return nowMs - instant.quorumMs >= this.waitMs || !owing.some(({ awaited, stray }) => awaited && !stray);
  }

  /** One station's wrong date must not carry the network off, so its time jumps only with a majority. */
  private isOnTimeline(station: Delivery, time: GpsTime, atMs: number): boolean {
    const isNear = (other: GpsTime | undefined): boolean => other !== undefined && Math.abs(time - other) < JUMP_S;
    const reference = (this.reference ??= time);
    const fits = isNear(reference) || (!station.stray && isNear(station.time));
    const live = [...this.stations.values()].filter((each) => each.isLive(atMs, this.waitMs));
    const steady = live.filter(({ stray }) => !stray);
    station.record(time, atMs);
    station.stray = !fits;
    if (fits) return true;
    const movers = [...new Set([station, ...live])].filter((each) => each.stray && isNear(each.time));
    if (movers.length <= steady.length) return false;
    this.wentBack ||= time < reference && this.released.length > 0;
    [this.reference, this.pending, this.released] = [time, [], []];
    for (const each of this.stations.values()) {
      each.stray = each.time !== undefined && !movers.includes(each);
      each.awaited = true;
    }
    return true;
  }
}
