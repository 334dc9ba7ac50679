import { formatGpsTime, gpsTime, type GpsTime } from '../../gnss/time';

export interface Provenance {
  /** When the file is made. Pure code has no clock, so the field is left blank without it. */
  readonly createdAt?: Date;
}

export const fixed = (value: number, width: number, decimals: number): string =>
  value.toFixed(decimals).padStart(width);
export const padded = (value: number): string => String(value).padStart(2, '0');

/** Columns count bytes, so all that is not printable ASCII is replaced, and nothing can start a line of its own. */
export function headerLine(content: string, label: string): string {
  const ascii = content
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, '?');
  return `${ascii.slice(0, 60).padEnd(60)}${label}\n`;
}

export function headerStart(kind: string, { createdAt }: Provenance): string {
  const date = createdAt ? `${createdAt.toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', ' ')} UTC` : '';
  return (
    headerLine(`${'     3.04'.padEnd(20)}${kind.padEnd(20)}M: Mixed`, 'RINEX VERSION / TYPE') +
    headerLine(`${'Trigpoint'.padEnd(40)}${date}`, 'PGM / RUN BY / DATE')
  );
}

/** Year, month, day, hour and minute, and the second to the microsecond, which is as fine as a time is held. */
export function calendarOf(time: GpsTime): { readonly parts: number[]; readonly second: number } {
  const minute = Math.floor((time + 5e-7) / 60) * 60;
  const parts = formatGpsTime(gpsTime(minute)).split(/\D/).slice(0, 5).map(Number);
  return { parts, second: Math.max(0, Math.round((time - minute) * 1e6) / 1e6) };
}
