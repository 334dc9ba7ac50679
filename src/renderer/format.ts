import type { Enu } from '../gnss/vector';

export const ABSENT = '–';

const twoDigits = (value: number): string => String(value).padStart(2, '0');

export const metres = (valueM: number | undefined): string =>
  valueM === undefined ? ABSENT : `${valueM.toFixed(3)} m`;
export const horizontalM = (sdM: Enu): number => Math.hypot(sdM.east, sdM.north);
export const latitude = (degrees: number): string => `${Math.abs(degrees).toFixed(8)}° ${degrees < 0 ? 'S' : 'N'}`;
export const longitude = (degrees: number): string => `${Math.abs(degrees).toFixed(8)}° ${degrees < 0 ? 'W' : 'E'}`;
export const count = (number: number, noun: string): string =>
  `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;

/** `0:07`, `12:30` or `1:05:00`. */
export function stopwatch(seconds: number): string {
  const whole = Math.round(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours > 0 ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(whole % 60)}`;
}

/** `7 s`, `12 min 30 s` or `1 h 5 min`. */
export function duration(seconds: number | undefined): string {
  if (seconds === undefined) return ABSENT;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export const timeOfDay = (unixMs: number): string => new Date(unixMs).toLocaleTimeString([], { hourCycle: 'h23' });
export const dateAndTime = (unixMs: number): string =>
  new Date(unixMs).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short', hourCycle: 'h23' });

/** Takes a decimal comma as well as a point. Undefined for anything but a plain number. */
export function parseDecimal(text: string): number | undefined {
  const plain = text.trim().replace(',', '.');
  return /^[+-]?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : undefined;
}

/** `45° 07′ 30″`, from 0 up to 360 degrees. */
export function bearing(degrees: number): string {
  const seconds = Math.round((degrees + 360) * 3600) % (360 * 3600);
  return `${Math.floor(seconds / 3600)}° ${twoDigits(Math.floor(seconds / 60) % 60)}′ ${twoDigits(seconds % 60)}″`;
}
