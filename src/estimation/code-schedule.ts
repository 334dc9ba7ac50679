import { CARRIERS, type Carrier } from '../gnss/carriers';
import type { GpsTime } from '../gnss/time';
import { verticalIonosphereSdM, type SatelliteMeasurement } from './measurement';

/** How much of a satellite's code is used at this epoch: all, that on the carriers whose turn it is, or none. */
export type CodeUse = 'all' | 'in-turn' | 'resting';

/** By then the code's multipath has averaged down to its bias, which no further code removes. */
export const RESTS_AFTER_S = 600;
/** Where more than this is left of the ionosphere, even old code helps to tell it from the ambiguities. */
const LARGEST_IONOSPHERE_SD_M = 0.005;
/** A receiver's code changes no faster than this, however often it is given. */
const TURN_S = 1;
/** With so many steady satellites, their phases alone give the position and check each other. */
const LEAST_SATELLITES = 7;

/**
 * Leaves out code that has nothing to give, which is most of the filter's work. That is only ever the code of
 * satellites whose phases on two bands go on unbroken, while those of plenty of others do.
 */
export class CodeSchedule {
  private time = -Infinity;
  private before = -Infinity;
  private uses: readonly CodeUse[] = [];
  /** Once woken, code stays in for as long as it did at first, so that its multipath is not counted anew each time. */
  private wokenAt = -Infinity;

  /** Takes the time since which each satellite's phases are unbroken. */
  advance(time: GpsTime, measurements: readonly SatelliteMeasurement[], unbrokenSince: readonly number[]): void {
    this.before = this.time;
    this.time = time;
    const arePlenty = (lastingS: number): boolean =>
      unbrokenSince.filter((since) => time - since >= lastingS).length >= LEAST_SATELLITES;
    const couldRest = arePlenty(RESTS_AFTER_S) && verticalIonosphereSdM(measurements) < LARGEST_IONOSPHERE_SD_M;
    if (!couldRest) this.wake();
    const rests = couldRest && time - this.wokenAt >= RESTS_AFTER_S;
    const takesTurns = time - this.before < 0.4 * TURN_S && arePlenty(TURN_S);
    this.uses = unbrokenSince.map((since) => {
      if (rests && time - since >= RESTS_AFTER_S) return 'resting';
      return takesTurns && time - since >= TURN_S ? 'in-turn' : 'all';
    });
  }

  /** By its place among the measurements. */
  useOf(satellite: number): CodeUse {
    return this.uses.at(satellite) ?? 'all';
  }

  /** The carriers' turns are spread over the second, so that no epoch has all the work. */
  isTurnOf({ index }: Carrier): boolean {
    const offset = (index + 0.5) / CARRIERS.length;
    return Math.floor(this.time / TURN_S + offset) > Math.floor(this.before / TURN_S + offset);
  }

  /** Asks for all the code at this epoch, as after a slip. True if any was left out. */
  wake(): boolean {
    const { uses } = this;
    if (uses.includes('resting')) this.wokenAt = this.time;
    this.uses = [];
    return uses.some((use) => use !== 'all');
  }
}
