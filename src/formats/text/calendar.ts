import { addSeconds, BEIDOU_TIME, fromCalendar, fromUnixMs, type GpsTime, SECONDS_PER_DAY } from '../../gnss/time';
import { type Line, LineFault } from './line';

/** Seconds to add to reach GPS time, by the names of RINEX and SP3. Their `GLO` is UTC, not Moscow time. */
const TIME_SYSTEMS = {
  GPS: 0,
  GAL: 0,
  GST: 0,
  QZS: 0,
  IRN: 0,
  BDT: BEIDOU_TIME.behindGpsS,
  BDS: BEIDOU_TIME.behindGpsS,
  TAI: -19,
  GLO: 'leap seconds',
  UTC: 'leap seconds',
} as const;
export type TimeSystem = keyof typeof TIME_SYSTEMS;

export function timeSystemNamed(name: string): TimeSystem {
  if (Object.hasOwn(TIME_SYSTEMS, name)) return name as TimeSystem;
  throw new LineFault(`"${name}" is not a known time system`);
}

/** Where a date stands in a line. Month, day, hour and minute follow the year, and are all equally wide. */
export interface DateColumns {
  readonly column: number;
  readonly yearWidth: number;
  readonly partWidth: number;
  readonly secondWidth: number;
}

/** Reads a date and time of day, and converts it to GPS time. Two-digit years run from 1980 to 2079. */
export function readTime(line: Line, layout: DateColumns, system: TimeSystem): GpsTime {
  const { column, yearWidth, partWidth, secondWidth } = layout;
  const monthColumn = column + yearWidth;
  const written = yearWidth > 3 ? line.integer(column, yearWidth, 1970, 9999) : line.integer(column, yearWidth, 0, 99);
  const year = written > 99 ? written : written + (written < 80 ? 2000 : 1900);
  const month = line.integer(monthColumn, partWidth, 1, 12);
  const daysInMonth = (Date.UTC(year, month) - Date.UTC(year, month - 1)) / (1000 * SECONDS_PER_DAY);
  const day = line.integer(monthColumn + partWidth, partWidth, 1, daysInMonth);
  const hour = line.integer(monthColumn + 2 * partWidth, partWidth, 0, 24);
  const minute = line.integer(monthColumn + 3 * partWidth, partWidth, 0, 60);
  const second = line.number(monthColumn + 4 * partWidth, secondWidth);
  if (second < 0 || second >= 61) throw line.fault(monthColumn + 4 * partWidth, secondWidth, 'is not a second');

  const offsetS = TIME_SYSTEMS[system];
  return offsetS === 'leap seconds'
    ? addSeconds(fromUnixMs(Date.UTC(year, month - 1, day, hour, minute)), second)
    : fromCalendar(year, month, day, hour, minute, second + offsetS);
}
