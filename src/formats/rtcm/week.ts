import { systemOf } from '../../gnss/signals';
import { addSeconds, fromWeek, nearestInWeek, SECONDS_PER_WEEK, type GpsTime } from '../../gnss/time';
import { GPS } from '../navigation/kepler';
import { decodeEphemeris } from './ephemeris';
import type { RtcmFrame } from './frame';

/** The end of the third era of GPS's 10-bit week, which began in April 2019. */
const END_OF_THIRD_ERA = fromWeek(3 * GPS.weeksInEra, 0);
/** An ephemeris further than this from the observations' time of week is stale, and its week proves nothing. */
const CURRENT_S = 4 * 3600;
/** For how long one of Galileo or BeiDou, whose week numbers have no eras, is waited for. */
const PATIENCE_S = 10;

/** Finds the week of a stream's observations from the week numbers of its ephemerides. */
export class WeekFinder {
  private readonly orbits = new Map<string, { readonly time: GpsTime; readonly certain: boolean }>();
  private first?: number;
  private latest?: number;

  /** GPS's week number is taken to be of the 1024 weeks before `notAfter`. */
  constructor(private readonly notAfter: GpsTime = END_OF_THIRD_ERA) {}

  addObservation(secondOfWeek: number): void {
    this.first ??= secondOfWeek;
    this.latest = secondOfWeek;
  }

  addEphemeris(frame: RtcmFrame): void {
    const ephemeris = decodeEphemeris(frame, addSeconds(this.notAfter, (1 - GPS.weeksInEra / 2) * SECONDS_PER_WEEK));
    if (ephemeris?.kind !== 'kepler') return;
    const { satellite, orbitTime } = ephemeris;
    this.orbits.set(satellite, { time: orbitTime, certain: 'EC'.includes(systemOf(satellite)) });
  }

  /** The time of the latest observation. It is not `certain` when the era had to be assumed. */
  find(ended: boolean): { readonly time: GpsTime; readonly certain: boolean } | undefined {
    const { first, latest } = this;
    if (first === undefined || latest === undefined) return undefined;
    const current = [...this.orbits.values()].filter(
      ({ time }) => Math.abs(nearestInWeek(latest, time) - time) <= CURRENT_S,
    );
    const waited = ended || Math.abs(latest - first) >= PATIENCE_S;
    const found = current.find(({ certain }) => certain) ?? (waited ? current.at(0) : undefined);
    return found && { time: nearestInWeek(latest, found.time), certain: found.certain };
  }
}
