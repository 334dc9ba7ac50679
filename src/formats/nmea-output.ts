import { type Geodetic, RAD_PER_DEG } from '../gnss/geodesy';
import { type GpsTime, toUnixMs } from '../gnss/time';

/** The two hexadecimal digits for what stands between `$` and `*`. */
export const nmeaChecksum = (body: string): string =>
  [...body]
    .reduce((sum, letter) => sum ^ letter.charCodeAt(0), 0)
    .toString(16)
    .toUpperCase()
    .padStart(2, '0');

export function nmeaSentence(fields: readonly (string | number)[]): string {
  const body = fields.join(',');
  return `$${body}*${nmeaChecksum(body)}\r\n`;
}

/** UTC as `hhmmss.ss` and `ddmmyy`. */
export function nmeaTime(time: GpsTime): { time: string; date: string } {
  const [date, clock] = new Date(Math.round(toUnixMs(time) / 10) * 10).toISOString().split('T');
  return { time: clock.slice(0, 11).replaceAll(':', ''), date: date.slice(2).split('-').reverse().join('') };
}

/** Rounded as a whole, so that 59.99999′ carries into the degrees. */
function angle(radians: number, degreeDigits: number, decimals: number, hemispheres: string): string[] {
  const perMinute = 10 ** decimals;
  const units = Math.round((Math.abs(radians) / RAD_PER_DEG) * 60 * perMinute);
  const degrees = String(Math.floor(units / (60 * perMinute))).padStart(degreeDigits, '0');
  const minutes = ((units % (60 * perMinute)) / perMinute).toFixed(decimals).padStart(decimals + 3, '0');
  return [degrees + minutes, hemispheres[radians < 0 ? 1 : 0]];
}

/** The four fields of a latitude and a longitude, with so many decimals of a minute. */
export const nmeaPlace = ({ latitudeRad, longitudeRad }: Geodetic, decimals: number): string[] => [
  ...angle(latitudeRad, 2, decimals, 'NS'),
  ...angle(longitudeRad, 3, decimals, 'EW'),
];
