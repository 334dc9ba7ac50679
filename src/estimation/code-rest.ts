import type { GpsTime } from '../gnss/time';
import { verticalIonosphereSdM, type SatelliteMeasurement } from './measurement';

/** By then the code's multipath has averaged down to its bias, which no further code removes. */
const STEADY_S = 600;
/** With so many, their phases alone give the position and check each other. */
const LEAST_STEADY_SATELLITES = 7;
/** Where more than this is left of the ionosphere, even old code helps to tell it from the ambiguities. */
const LARGEST_IONOSPHERE_SD_M = 0.005;

/**
 * Tells when a satellite's code has nothing more to give: its phases on two bands have gone on unbroken for long, and
 * so have those of plenty of others. Leaving such code out saves most of the filter's work.
 */
export class CodeRest {
  /** Once woken, code stays in for as long as it did at first, so that its multipath is not counted anew each time. */
  private wokenAt = -Infinity;
  private resting = false;

  /** From the time since which each satellite's phases are unbroken, whether its code rests at this epoch. */
  at(time: GpsTime, measurements: readonly SatelliteMeasurement[], unbrokenSince: readonly number[]): boolean[] {
    const steady = unbrokenSince.map((since) => time - since >= STEADY_S);
    const isQuiet = verticalIonosphereSdM(measurements) < LARGEST_IONOSPHERE_SD_M;
    if (!isQuiet || steady.filter(Boolean).length < LEAST_STEADY_SATELLITES) this.wake(time);
    else this.resting = time - this.wokenAt >= STEADY_S;
    return this.resting ? steady : steady.fill(false);
  }

  /** True if any code was resting. */
  wake(time: GpsTime): boolean {
    const { resting } = this;
    if (resting) this.wokenAt = time;
    this.resting = false;
    return resting;
  }
}
