import { gpsTime, type GpsTime } from '../gnss/time';

/** Time tags this close are one instant. u-blox epochs fall up to 10 ms off the second. */
export const SAME_INSTANT_S = 0.02;

/** The instant that a time tag stands for, among those of receivers that log at up to 20 Hz. */
export const nominalTime = (tag: GpsTime): GpsTime => gpsTime(Math.round(tag * 20) / 20);

/**
 * Keeps a network whose stations log at different rates to the pace of the slowest. Otherwise the corrections
 * would alternate between all of the stations and some.
 */
export class Cadence {
  private readonly stations = new Map<string, { readonly time: GpsTime; readonly intervalsS: readonly number[] }>();
  private admitted?: GpsTime;

  /** False for an instant that comes before the next epoch of a station that was in the last one admitted. */
  admits(time: GpsTime, names: Iterable<string>): boolean {
    for (const name of names) {
      const known = this.stations.get(name);
      this.stations.set(name, { time, intervalsS: known ? [time - known.time, ...known.intervalsS.slice(0, 2)] : [] });
    }
    for (const { time: last, intervalsS } of this.stations.values()) {
      const notYetDue = intervalsS.length > 0 && time - last < Math.min(...intervalsS) - 2 * SAME_INSTANT_S;
      if (last === this.admitted && notYetDue) return false;
    }
    this.admitted = time;
    return true;
  }
}
