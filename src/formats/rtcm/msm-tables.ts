import type { SignalCode, System } from '../../gnss/signals';
import { readField, signed, spare, unsigned, writeField, type BitReader, type BitWriter, type Field } from '../bits';
import { LIGHT_MS_M } from './observation-message';

// RTCM 3's multiple-signal messages. Each field is sent for all satellites, or all cells, before the next field.

export interface MsmSystem {
  readonly system: System;
  /** Add the level, 1 to 7, to get the message number. */
  readonly firstType: number;
  /** What to add to a place in the satellite mask to get RINEX's number. */
  readonly numberOffset?: number;
  /** By place in the signal mask, from 1. */
  readonly codes: Readonly<Partial<Record<number, SignalCode>>>;
}

// prettier-ignore
export const MSM_SYSTEMS: readonly MsmSystem[] = [
  { system: 'G', firstType: 1070, codes: { 2: '1C', 3: '1P', 4: '1W', 8: '2C', 9: '2P', 10: '2W', 15: '2S', 16: '2L',
    17: '2X', 22: '5I', 23: '5Q', 24: '5X', 30: '1S', 31: '1L', 32: '1X' } },
  { system: 'R', firstType: 1080, codes: { 2: '1C', 3: '1P', 8: '2C', 9: '2P' } },
  { system: 'E', firstType: 1090, codes: { 2: '1C', 3: '1A', 4: '1B', 5: '1X', 6: '1Z', 8: '6C', 9: '6A', 10: '6B',
    11: '6X', 12: '6Z', 14: '7I', 15: '7Q', 16: '7X', 18: '8I', 19: '8Q', 20: '8X', 22: '5I', 23: '5Q', 24: '5X' } },
  { system: 'S', firstType: 1100, numberOffset: 19, codes: { 2: '1C', 22: '5I', 23: '5Q', 24: '5X' } },
  { system: 'J', firstType: 1110, codes: { 2: '1C', 9: '6S', 10: '6L', 11: '6X', 15: '2S', 16: '2L', 17: '2X',
    22: '5I', 23: '5Q', 24: '5X', 30: '1S', 31: '1L', 32: '1X' } },
  { system: 'C', firstType: 1120, codes: { 2: '2I', 3: '2Q', 4: '2X', 8: '6I', 9: '6Q', 10: '6X', 14: '7I', 15: '7Q',
    16: '7X', 22: '5D', 23: '5P', 24: '5X', 25: '7D', 30: '1D', 31: '1P', 32: '1X' } },
  { system: 'I', firstType: 1130, codes: { 22: '5A' } },
];

export const MSM_HEADER = {
  type: unsigned(12),
  stationId: unsigned(12),
  /** Milliseconds of the system's week; for GLONASS, three bits of the day and 27 of milliseconds. */
  epoch: unsigned(30),
  more: unsigned(1),
  issueAndReserved: spare(10),
  clockSteering: unsigned(2),
  externalClockAndSmoothing: spare(6),
};

export const MASK_BITS = { satellites: 64, signals: 32, mostCells: 64 } as const;
export const GLONASS_DAY = { scale: 2 ** 27, unknown: 7 } as const;
export const GLONASS_CHANNEL = { offset: 7, last: 13, unknown: 15 } as const;

/** A field, and the value by which it says that it has none. */
export interface Column extends Field {
  readonly absent?: number;
}

const optional = (field: Field): Column => ({ ...field, absent: -(2 ** (field.bits - 1)) * field.scale });

export type SatelliteColumn = 'wholeM' | 'info' | 'fractionM' | 'rateMS';
export type CellColumn = 'codeM' | 'phaseM' | 'lock' | 'halfCycle' | 'strengthDbHz' | 'rateMS';
export type Columns<Name extends string> = Readonly<Partial<Record<Name, Column>>>;
export type Row<Name extends string> = Partial<Record<Name, number>>;

export const FRACTION_STEP_M = LIGHT_MS_M / 1024;
const wholeM: Column = { ...unsigned(8, LIGHT_MS_M), absent: 255 * LIGHT_MS_M };
const fractionM = unsigned(10, FRACTION_STEP_M);
const SATELLITES = { wholeM, fractionM };
const SATELLITES_WITH_RATES = { wholeM, info: unsigned(4), fractionM, rateMS: optional(signed(14)) };

const CELLS = {
  codeM: optional(signed(15, LIGHT_MS_M * 2 ** -24)),
  phaseM: optional(signed(22, LIGHT_MS_M * 2 ** -29)),
  lock: unsigned(4),
  halfCycle: unsigned(1),
  strengthDbHz: { ...unsigned(6), absent: 0 },
};
const FINE_CELLS = {
  codeM: optional(signed(20, LIGHT_MS_M * 2 ** -29)),
  phaseM: optional(signed(24, LIGHT_MS_M * 2 ** -31)),
  lock: unsigned(10),
  halfCycle: unsigned(1),
  strengthDbHz: { ...unsigned(10, 2 ** -4), absent: 0 },
};
const rateMS = optional(signed(15, 0.0001));

/** The least lock time that each indicator stands for: DF402 doubles at each step, and DF407 every 32 steps. */
const LOCKS_S = Array.from({ length: 16 }, (_, index) => (index === 0 ? 0 : 2 ** (index + 4) / 1000));
const FINE_LOCKS_S = Array.from({ length: 705 }, (_, index) => {
  const doublings = Math.max(0, (index >> 5) - 1);
  return (2 ** doublings * (index - 32 * doublings)) / 1000;
});

export interface MsmLevel {
  readonly satellites: Columns<SatelliteColumn>;
  readonly cells: Columns<CellColumn>;
  readonly locksS: readonly number[];
}

export const MSM_LEVELS: Readonly<Record<number, MsmLevel>> = {
  4: { satellites: SATELLITES, cells: CELLS, locksS: LOCKS_S },
  5: { satellites: SATELLITES_WITH_RATES, cells: { ...CELLS, rateMS }, locksS: LOCKS_S },
  6: { satellites: SATELLITES, cells: FINE_CELLS, locksS: FINE_LOCKS_S },
  7: { satellites: SATELLITES_WITH_RATES, cells: { ...FINE_CELLS, rateMS }, locksS: FINE_LOCKS_S },
};

const entriesOf = <Name extends string>(columns: Columns<Name>): [Name, Column][] =>
  Object.entries(columns) as [Name, Column][];

export function readColumns<Name extends string>(
  reader: BitReader,
  columns: Columns<Name>,
  count: number,
): Row<Name>[] {
  const rows = Array.from({ length: count }, (): Row<Name> => ({}));
  for (const [name, column] of entriesOf(columns)) {
    for (const row of rows) {
      const value = readField(reader, column);
      row[name] = value === column.absent ? undefined : value;
    }
  }
  return rows;
}

export function fits({ coding, bits, scale }: Column, value: number): boolean {
  const steps = Math.round(value / scale);
  return coding === 'signed' ? Math.abs(steps) < 2 ** (bits - 1) : steps >= 0 && steps < 2 ** bits;
}

/** A value that its field cannot hold is written as absent. */
export function writeColumns<Name extends string>(
  writer: BitWriter,
  columns: Columns<Name>,
  rows: readonly Row<Name>[],
): void {
  for (const [name, column] of entriesOf(columns)) {
    for (const row of rows) {
      const value = row[name];
      writeField(writer, column, value !== undefined && fits(column, value) ? value : (column.absent ?? 0));
    }
  }
}
