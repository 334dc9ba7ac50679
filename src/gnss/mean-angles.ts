// The slowly turning angles behind the Sun, the Moon and the tides: Meeus, Astronomical Algorithms (2nd ed.), eq. 12.4
// and chapters 25 and 47. Radians, from the mean equinox of date.
import { RAD_PER_DEG } from './geodesy';
import { rememberLast } from './remember-last';
import { fromCalendar, type GpsTime, leapSeconds, SECONDS_PER_DAY } from './time';

const J2000 = fromCalendar(2000, 1, 1, 12);
const TERRESTRIAL_AHEAD_OF_GPS_S = 51.184;
const DAYS_PER_CENTURY = 36_525;

export interface MeanAngles {
  /** Julian centuries of Terrestrial Time since J2000. */
  readonly centuries: number;
  /** Greenwich mean sidereal time. UTC stands in for UT1, which costs at most 14″. */
  readonly siderealRad: number;
  /** Mean longitudes. */
  readonly moonRad: number;
  readonly sunRad: number;
  readonly lunarPerigeeRad: number;
  readonly lunarNodeRad: number;
  readonly solarPerigeeRad: number;
}

/** A tide's whole multiples of Doodson's variables τ, s, h, p, N′ and pₛ. */
export type DoodsonMultiples = readonly [number, number, number, number, number, number];

export const meanAngles = rememberLast((time: GpsTime): MeanAngles => {
  const centuries = (time - J2000 + TERRESTRIAL_AHEAD_OF_GPS_S) / SECONDS_PER_DAY / DAYS_PER_CENTURY;
  const universalDays = (time - J2000 - leapSeconds(time)) / SECONDS_PER_DAY;
  const angleRad = (startDeg: number, rateDeg: number, curveDeg: number): number =>
    ((startDeg + (rateDeg + curveDeg * centuries) * centuries) % 360) * RAD_PER_DEG;
  return {
    centuries,
    siderealRad: angleRad(280.46061837 + 360.98564736629 * universalDays, 0, 0.000387933),
    moonRad: angleRad(218.3164477, 481_267.88123421, -0.0015786),
    sunRad: angleRad(280.46646, 36_000.76983, 0.0003032),
    lunarPerigeeRad: angleRad(83.3532465, 4069.0137287, -0.01032),
    lunarNodeRad: angleRad(125.0445479, -1934.1362891, 0.0020754),
    solarPerigeeRad: angleRad(282.93735, 1.71954, 0.0004569),
  };
});

/** A tide's astronomical argument at Greenwich. */
export function tideArgumentRad(multiples: DoodsonMultiples, angles: MeanAngles): number {
  return (
    multiples[0] * (angles.siderealRad + Math.PI - angles.moonRad) +
    multiples[1] * angles.moonRad +
    multiples[2] * angles.sunRad +
    multiples[3] * angles.lunarPerigeeRad -
    multiples[4] * angles.lunarNodeRad +
    multiples[5] * angles.solarPerigeeRad
  );
}
