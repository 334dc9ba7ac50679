// The clocks of CLAS come every 5 s, but the phase biases fit only the clock that began their cycle. From there on it
// is the changes that count, and not all of them are real.
import { median } from '../../../estimation/statistics';
import type { BySatellite } from '../../../formats/cssr/messages';
import { systemOf, type SatelliteId } from '../../../gnss/signals';
import type { GpsTime } from '../../../gnss/time';

/** A satellite's change from one message to the next, less the change that its system shares, which no rover sees. */
interface Step {
  readonly time: GpsTime;
  readonly spanS: number;
  /** Zero where the clock's own change is not known. */
  readonly changeM: number;
  /** A leap that was not followed. */
  readonly leapM: number;
  /** How fast the satellite's clock had been wandering by then. */
  readonly wanderM2S: number;
}

interface Sample extends Step {
  readonly sentM: number;
}

export interface CarriedClock {
  readonly clockM: number;
  readonly time: GpsTime;
  /** How fast the variance of a prediction of this clock grows. */
  readonly wanderM2S: number;
  /** The variance that leaps and lost messages have added since the cycle began. */
  readonly doubtM2: number;
}

/** With each cycle's orbits the clocks take a step, which that cycle's phase biases take back. */
const CYCLE_S = 30;
/** The clocks follow what the satellites did about this long before. */
export const CLOCK_LAG_S = 20;
const LEAST_FOR_A_MEDIAN = 4;
const KEPT_S = 240;
const WANDER_MEMORY_S = 300;
/** Over the lag, and counted as this much evidence. Galileo's masers hardly wander, and the older rubidiums do. */
const PRIOR = { galileoM: 0.005, othersM: 0.02, weightS: 60 } as const;
/** A change beyond both of these is the service's filter settling anew, which no receiver sees. */
const LEAP = { leastM: 0.02, sds: 3 } as const;

class SatelliteClock {
  samples: Sample[] = [];
  private weightS: number = PRIOR.weightS;
  private wanderM2S: number;

  constructor(satellite: SatelliteId) {
    this.wanderM2S = (systemOf(satellite) === 'E' ? PRIOR.galileoM : PRIOR.othersM) ** 2 / CLOCK_LAG_S;
  }

  /** `seenM` is absent where the message does not continue the one before. */
  add(time: GpsTime, sentM: number, seenM: number | undefined): void {
    const spanS = time - (this.samples.at(-1)?.time ?? time);
    const limitM = Math.max(LEAP.leastM, LEAP.sds * Math.sqrt(this.wanderM2S * spanS));
    const leaps = seenM !== undefined && Math.abs(seenM) > limitM;
    if (seenM !== undefined) {
      // A clock keeps its rate for about the lag, so that is what a change is scaled to.
      const overLagM = (Math.min(Math.abs(seenM), limitM) * CLOCK_LAG_S) / Math.min(spanS, CLOCK_LAG_S);
      this.weightS = Math.min(this.weightS + spanS, WANDER_MEMORY_S);
      if (!leaps || this.samples.slice(-3).some(({ leapM }) => leapM * seenM > 0)) {
        this.wanderM2S += (overLagM ** 2 / CLOCK_LAG_S - this.wanderM2S) * (spanS / this.weightS);
      }
    }
    const step = { time, spanS, changeM: leaps ? 0 : (seenM ?? 0), leapM: leaps ? seenM : 0 };
    this.samples = this.samples.filter((sample) => sample.time > time - KEPT_S);
    this.samples.push({ ...step, sentM, wanderM2S: this.wanderM2S });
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
    const sharedM = (satellite: SatelliteId): number => {
      const own = [...changesM].filter(([other]) => systemOf(other) === systemOf(satellite));
      return median((own.length >= LEAST_FOR_A_MEDIAN ? own : [...changesM]).map(([, changeM]) => changeM));
    };
    for (const [satellite, sentM] of clocksM) {
      const clock = this.satellites.get(satellite) ?? new SatelliteClock(satellite);
      const changeM = changesM.get(satellite);
      this.satellites.set(satellite, clock);
      clock.add(time, sentM, changeM === undefined ? undefined : changeM - sharedM(satellite));
    }
  }

  /**
   * The clock that began a cycle, carried on by the changes since. This takes it over a change of ephemeris too.
   * Undefined while the service has withdrawn the satellite.
   */
  carried(satellite: SatelliteId, cycleTime: GpsTime, knownAt: GpsTime): CarriedClock | undefined {
    const [first, ...later] = this.satellites.get(satellite)?.samples.filter(({ time }) => time >= cycleTime) ?? [];
    const newest = later.at(-1) ?? first;
    if (first?.time !== cycleTime || newest.time !== this.last?.time) return undefined;
    const { wanderM2S } = later.findLast(({ time }) => time <= knownAt) ?? first;
    let [clockM, doubtM2] = [first.sentM, 0];
    for (const { changeM, leapM, spanS } of later) {
      clockM += changeM;
      // A change beyond the expected shows that the clock is wandering more than it did.
      doubtM2 += (leapM / 2) ** 2 + Math.max(0, 4 * changeM ** 2 - wanderM2S * spanS);
    }
    return { clockM, time: newest.time, wanderM2S, doubtM2 };
  }
}
