// The clocks of CLAS come every 5 s, but the phase biases fit only the clock that began their cycle. From there on it
// is the changes that count, and not all of them are real.
import { median } from '../../../estimation/statistics';
import type { BySatellite } from '../../../formats/cssr/messages';
import { systemOf, type SatelliteId, type System } from '../../../gnss/signals';
import type { GpsTime } from '../../../gnss/time';

interface Sample {
  readonly time: GpsTime;
  readonly sentM: number;
  /** Since the message before, less what the satellite's system shares, which no rover sees. Zero where not known. */
  readonly changeM: number;
  /** A leap that was not followed. */
  readonly leapM: number;
  /** The time since the message before, where the change over it is not known. */
  readonly blindS: number;
  /** The changes of the last 20 s, summed. */
  readonly overLagM: number;
  /** How fast the satellite's clock had been wandering by then. */
  readonly wanderM2S: number;
}

export interface CarriedClock {
  readonly clockM: number;
  readonly time: GpsTime;
  /** How fast the variance of a prediction of this clock grows. */
  readonly wanderM2S: number;
  /** The variance that leaps and runs have added since the cycle began. */
  readonly doubtM2: number;
  /** For how long since then its changes are not known. */
  readonly blindS: number;
}

/** With each cycle's orbits the clocks take a step, which that cycle's phase biases take back. */
export const CYCLE_S = 30;
/** The clocks follow what the satellites did about this long before. */
export const CLOCK_LAG_S = 20;
const LEAST_FOR_A_MEDIAN = 4;
const KEPT_S = 240;
const WANDER_MEMORY_S = 300;
/** How far a clock wanders over the lag, before it has been watched and at the least. Galileo's are the steadiest. */
const overLagOf = (satellite: SatelliteId): { priorM: number; leastM: number } =>
  systemOf(satellite) === 'E' ? { priorM: 0.005, leastM: 0.004 } : { priorM: 0.02, leastM: 0.008 };
const PRIOR_WEIGHT_S = 60;
/** A change beyond both of these is the service's filter settling anew, which no receiver sees. */
const LEAP = { leastM: 0.02, sds: 3 } as const;

class SatelliteClock {
  readonly samples: Sample[] = [];
  private weightS = PRIOR_WEIGHT_S;
  private wanderM2S: number;

  constructor(satellite: SatelliteId) {
    this.wanderM2S = overLagOf(satellite).priorM ** 2 / CLOCK_LAG_S;
  }

  /** `seenM` is absent where the message does not continue the one before. */
  add(time: GpsTime, sentM: number, seenM: number | undefined): void {
    const spanS = time - (this.samples.at(-1)?.time ?? time);
    const limitM = Math.max(LEAP.leastM, LEAP.sds * Math.sqrt(this.wanderM2S * spanS));
    const leaps = seenM !== undefined && Math.abs(seenM) > limitM;
    const recent = this.samples.slice(this.samples.findLastIndex((sample) => sample.time <= time - CLOCK_LAG_S) + 1);
    const changeM = leaps ? 0 : (seenM ?? 0);
    // Leaps that go on in one direction are a clock that has begun to run off.
    const runsOff = leaps && recent.some(({ leapM }) => leapM * seenM > 0);
    const overLagM = recent.reduce(
      (sumM, sample) => sumM + sample.changeM + (runsOff ? sample.leapM : 0),
      runsOff ? seenM : changeM,
    );
    if (seenM !== undefined && recent.length > 0) {
      this.weightS = Math.min(this.weightS + spanS, WANDER_MEMORY_S);
      this.wanderM2S += (overLagM ** 2 / CLOCK_LAG_S - this.wanderM2S) * (spanS / this.weightS);
    }
    while (this.samples.length > 0 && this.samples[0].time <= time - KEPT_S) this.samples.shift();
    const blindS = seenM === undefined ? spanS : 0;
    this.samples.push({ time, sentM, changeM, leapM: leaps ? seenM : 0, blindS, overLagM, wanderM2S: this.wanderM2S });
  }
}

/** The clocks of all networks, or those that one has for itself. */
export class Clocks {
  private readonly satellites = new Map<SatelliteId, SatelliteClock>();
  private last?: { readonly time: GpsTime; readonly clocksM: BySatellite<number> };

  /** `orbitTime` is that of any of the orbit corrections that go with these clocks. */
  add(time: GpsTime, clocksM: BySatellite<number>, orbitTime = 0): void {
    const { last } = this;
    if (last && time <= last.time) return;
    this.last = { time, clocksM };
    const cycleOf = (at: GpsTime): number => Math.floor((at - orbitTime) / CYCLE_S);
    const changesM = new Map<SatelliteId, number>();
    for (const [satellite, sentM] of last && cycleOf(last.time) === cycleOf(time) ? clocksM : []) {
      const beforeM = last?.clocksM.get(satellite);
      if (beforeM !== undefined) changesM.set(satellite, sentM - beforeM);
    }
    const sharedM = new Map<System, number>();
    for (const [system, own] of Map.groupBy(changesM, ([satellite]) => systemOf(satellite))) {
      sharedM.set(system, median((own.length >= LEAST_FOR_A_MEDIAN ? own : [...changesM]).map((change) => change[1])));
    }
    for (const [satellite, sentM] of clocksM) {
      const clock = this.satellites.get(satellite) ?? new SatelliteClock(satellite);
      const changeM = changesM.get(satellite);
      this.satellites.set(satellite, clock);
      clock.add(time, sentM, changeM === undefined ? undefined : changeM - (sharedM.get(systemOf(satellite)) ?? 0));
    }
  }

  /**
   * The clock that began a cycle, carried on by the changes since. This takes it over a change of ephemeris too.
   * Undefined while the service has withdrawn the satellite.
   */
  carried(satellite: SatelliteId, cycleTime: GpsTime, knownAt: GpsTime): CarriedClock | undefined {
    const samples = this.satellites.get(satellite)?.samples ?? [];
    const start = samples.findLastIndex(({ time }) => time === cycleTime);
    if (start < 0) return undefined;
    const first = samples[start];
    const later = samples.slice(start + 1);
    const newest = later.at(-1) ?? first;
    if (newest.time !== this.last?.time) return undefined;
    const { wanderM2S: seenM2S } = later.findLast(({ time }) => time <= knownAt) ?? first;
    const wanderM2S = Math.max(seenM2S, overLagOf(satellite).leastM ** 2 / CLOCK_LAG_S);
    const clockM = later.reduce((sumM, { changeM }) => sumM + changeM, first.sentM);
    // A leap may have been real after all, and a run beyond the usual shows that the clock wanders more than it did.
    const leapsM2 = later.reduce((sumM2, { leapM }) => sumM2 + (leapM / 2) ** 2, 0);
    const runM2 = Math.max(0, ...later.map(({ overLagM }) => overLagM ** 2 - 2 * wanderM2S * CLOCK_LAG_S));
    const blindS = later.reduce((sumS, sample) => sumS + sample.blindS, 0);
    return { clockM, time: newest.time, wanderM2S, doubtM2: leapsM2 + runM2, blindS };
  }
}
