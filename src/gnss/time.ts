declare const gpsTimeBrand: unique symbol;

/** Seconds since 1980-01-06 00:00:00 in GPS time. A double resolves it to 0.25 µs, or 0.1 mm of range. */
export type GpsTime = number & { readonly [gpsTimeBrand]: true };

export const SECONDS_PER_DAY = 86_400;
export const SECONDS_PER_WEEK = 7 * SECONDS_PER_DAY;
/** BeiDou time runs this far behind GPS time, and its week 0 is this GPS week. */
export const BEIDOU_TIME = { behindGpsS: 14, firstGpsWeek: 1356 } as const;

const GPS_EPOCH_UNIX_S = 315_964_800;

/** Months at whose start UTC took a leap second, since GPS time began (IERS Bulletin C). */
// prettier-ignore
const LEAP_MONTHS: readonly (readonly [year: number, month: number])[] = [
  [1981, 7], [1982, 7], [1983, 7], [1985, 7], [1988, 1], [1990, 1], [1991, 1], [1992, 7], [1993, 7],
  [1994, 7], [1996, 1], [1997, 7], [1999, 1], [2006, 1], [2009, 1], [2012, 7], [2015, 7], [2017, 1],
];
const LEAP_UNIX_S = LEAP_MONTHS.map(([year, month]) => Date.UTC(year, month - 1) / 1000);

export const gpsTime = (secondsSinceEpoch: number): GpsTime => secondsSinceEpoch as GpsTime;
export const addSeconds = (time: GpsTime, seconds: number): GpsTime => gpsTime(time + seconds);
export const fromWeek = (week: number, secondOfWeek: number): GpsTime =>
  gpsTime(week * SECONDS_PER_WEEK + secondOfWeek);
export const weekOf = (time: GpsTime): number => Math.floor(time / SECONDS_PER_WEEK);
export const secondOfWeek = (time: GpsTime): number => time - weekOf(time) * SECONDS_PER_WEEK;

/** The time with this second of the week that lies nearest to another. */
export function nearestInWeek(second: number, near: GpsTime): GpsTime {
  return fromWeek(Math.round((near - second) / SECONDS_PER_WEEK), second);
}

/** A calendar date and time that is already in GPS time. January is month 1. */
export function fromCalendar(year: number, month: number, day: number, hour = 0, minute = 0, second = 0): GpsTime {
  return gpsTime(Date.UTC(year, month - 1, day, hour, minute) / 1000 - GPS_EPOCH_UNIX_S + second);
}

/** `2018-01-21T21:03:00.000`, in GPS time and so without a zone. */
export function formatGpsTime(time: GpsTime): string {
  return new Date(Math.round((time + GPS_EPOCH_UNIX_S) * 1000)).toISOString().slice(0, -1);
}

/** `2018-01-21 21:03:00`, for sentences. */
export const formatToSecond = (time: GpsTime): string =>
  formatGpsTime(gpsTime(Math.round(time)))
    .slice(0, -4)
    .replace('T', ' ');

/** Reads what {@link formatGpsTime} writes; the seconds, or the whole time of day, may be left out. */
export function parseGpsTime(text: string): GpsTime | undefined {
  const match = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::([0-5]\d(?:\.\d+)?))?)?$/.exec(text.trim());
  if (!match) return undefined;
  const [year, month, day, hour, minute, second] = match.slice(1).map((part) => Number(part ?? 0));
  const wholeMinute = formatGpsTime(fromCalendar(year, month, day, hour, minute));
  const exists = wholeMinute.startsWith(`${match[1]}-${match[2]}-${match[3]}T${match[4] ?? '00'}:${match[5] ?? '00'}`);
  return exists ? fromCalendar(year, month, day, hour, minute, second) : undefined;
}

/** GPS time minus UTC. */
export function leapSeconds(time: GpsTime): number {
  let count = LEAP_UNIX_S.length;
  while (count > 0 && time + GPS_EPOCH_UNIX_S - count < LEAP_UNIX_S[count - 1]) count--;
  return count;
}

export const toUnixMs = (time: GpsTime): number => (time + GPS_EPOCH_UNIX_S - leapSeconds(time)) * 1000;

export function fromUnixMs(unixMs: number): GpsTime {
  const unixS = unixMs / 1000;
  return gpsTime(unixS - GPS_EPOCH_UNIX_S + LEAP_UNIX_S.filter((leap) => unixS >= leap).length);
}
