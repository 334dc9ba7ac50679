import { decodeEightBit } from './encoding';

/** What is wrong with one line, as a clause. The reader that catches it adds the file and the line number. */
export class LineFault extends Error {}

export const MAX_LINE_BYTES = 16_384;
export const LABEL_COLUMN = 60;
export const LF = 0x0a;
export const CR = 0x0d;
export const DOS_END_OF_FILE = 0x1a;
export const BLANK = 0x20;
export const ZERO_DIGIT = 0x30;
export const MINUS = 0x2d;
export const POINT = 0x2e;
const PLUS = 0x2b;
const LOWER_CASE = 0x20;
const LOWER_D = 0x64;
const LOWER_E = 0x65;

/** A double holds these exactly, so one product or quotient with an exact integer is rounded correctly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/**
 * A window on one line of a fixed-column file. Columns count bytes from 0, and those past the end read as blanks.
 * The same object is moved from line to line, so a reader must not keep it.
 */
export class Line {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  length = 0;
  /** Counts from 1. */
  ordinal = 0;
  /** False for a last line that has no line end, and so may be incomplete. */
  terminated = true;
  /** Where in `bytes` the line after this one starts. */
  next = 0;
  lineEnd = LF;

  /**
   * Moves on to the next line, if `bytes` hold all of it. A reader may call this itself to take a run of like lines,
   * which spares them the way through its callers.
   */
  advance(): boolean {
    const { bytes } = this;
    let start = this.next;
    let end = bytes.indexOf(this.lineEnd, start);
    if (end < 0 || end - start > MAX_LINE_BYTES) return false;
    this.next = end + 1;
    while (end > start && bytes[end - 1] === CR) end--;
    // A byte-order mark may begin any line, since files are joined end to end.
    if (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
    this.start = start;
    this.length = end - start;
    this.ordinal++;
    return true;
  }

  /** A window of its own on some of the columns. */
  part(column: number, width: number, terminated = true): Line {
    const { bytes, start, ordinal } = this;
    return Object.assign(new Line(), {
      bytes,
      start: start + column,
      length: width,
      ordinal,
      terminated,
      next: bytes.length,
    });
  }

  at(column: number): number {
    return column < this.length ? this.bytes[this.start + column] : BLANK;
  }

  letter(column: number): string {
    return String.fromCharCode(this.at(column));
  }

  /** Whether exactly this ASCII text stands at the column. */
  has(column: number, text: string): boolean {
    for (let index = 0; index < text.length; index++) {
      if (this.at(column + index) !== text.charCodeAt(index)) return false;
    }
    return true;
  }

  isBlank(column = 0, width = this.length): boolean {
    const end = Math.min(column + width, this.length);
    while (column < end && this.bytes[this.start + column] === BLANK) column++;
    return column >= end;
  }

  /** Without the blanks around it. */
  text(column = 0, width = this.length): string {
    const end = Math.min(column + width, this.length);
    return decodeEightBit(this.bytes.subarray(this.start + column, this.start + end)).trim();
  }

  /** The name that RINEX and ANTEX give a line, from column 60 on. */
  get label(): string {
    return this.text(LABEL_COLUMN);
  }

  /** Where this label starts, if the line has it, and else -1. Editing a line by hand moves its label. */
  labelColumn(label: string): number {
    let end = this.length;
    while (end > 0 && this.at(end - 1) <= BLANK) end--;
    return end >= label.length && this.has(end - label.length, label) ? end - label.length : -1;
  }

  /** A Fortran I, F, E or D field, rounded as `Number` would round it. Undefined when blank. */
  optionalNumber(column: number, width: number): number | undefined {
    const { bytes } = this;
    let index = this.start + column;
    let end = this.start + Math.min(column + width, this.length);
    while (index < end && bytes[index] === BLANK) index++;
    if (index >= end) return undefined;
    if (column + width > this.length) throw new LineFault(`it ends inside the number "${this.text(column, width)}"`);
    while (bytes[end - 1] === BLANK) end--;

    const negative = bytes[index] === MINUS;
    if (negative || bytes[index] === PLUS) index++;
    let mantissa = 0;
    let digits = 0;
    let digitsBeforePoint = -1;
    for (; index < end; index++) {
      const digit = bytes[index] - ZERO_DIGIT;
      if (digit >= 0 && digit <= 9) {
        mantissa = mantissa * 10 + digit;
        digits++;
      } else if (bytes[index] === POINT && digitsBeforePoint < 0) digitsBeforePoint = digits;
      else break;
    }
    const decimals = digitsBeforePoint < 0 ? 0 : digits - digitsBeforePoint;
    const power = (index < end ? exponentOf(bytes, index, end) : 0) - decimals;
    if (digits === 0 || !(Math.abs(power) < 200)) throw this.fault(column, width, 'is not a number');
    if (mantissa === 0) return 0;
    if (mantissa > Number.MAX_SAFE_INTEGER) return Number(this.text(column, width).replace(/d/i, 'e'));
    const size = timesPowerOfTen(mantissa, power);
    return negative ? -size : size;
  }

  number(column: number, width: number): number {
    const value = this.optionalNumber(column, width);
    if (value === undefined) throw new LineFault(`a number is missing at column ${column + 1}`);
    return value;
  }

  integer(column: number, width: number, least: number, most: number): number {
    const value = this.plainDigits(column, width) ?? this.number(column, width);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw this.fault(column, width, `is not a whole number from ${least} to ${most}`);
  }

  fault(column: number, width: number, complaint: string): LineFault {
    const shown = this.text(column, width).replace(/\p{Cc}/gu, '?');
    return new LineFault(`"${shown}" at column ${column + 1} ${complaint}`);
  }

  /** The usual form of an integer: blanks, then digits up to the end of the field. */
  private plainDigits(column: number, width: number): number | undefined {
    if (width < 1 || column + width > this.length) return undefined;
    const { bytes } = this;
    let index = this.start + column;
    const end = index + width;
    while (index < end - 1 && bytes[index] === BLANK) index++;
    let value = 0;
    do {
      const digit = bytes[index] - ZERO_DIGIT;
      if (digit < 0 || digit > 9) return undefined;
      value = value * 10 + digit;
    } while (++index < end);
    return value;
  }
}

/** Reads `D+05` or `e-7`; NaN for anything else. */
function exponentOf(bytes: Uint8Array, index: number, end: number): number {
  const letter = bytes[index++] | LOWER_CASE;
  const sign = bytes[index] === MINUS ? -1 : 1;
  if (sign < 0 || bytes[index] === PLUS) index++;
  if ((letter !== LOWER_D && letter !== LOWER_E) || index >= end) return NaN;
  let exponent = 0;
  for (; index < end; index++) {
    const digit = bytes[index] - ZERO_DIGIT;
    exponent = digit >= 0 && digit <= 9 ? exponent * 10 + digit : NaN;
  }
  return sign * exponent;
}

function timesPowerOfTen(mantissa: number, power: number): number {
  if (Math.abs(power) >= POWERS_OF_TEN.length) return Number(`${mantissa}e${power}`);
  return power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
}
