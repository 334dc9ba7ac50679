import { BLANK, type Line, LineFault, MINUS, POINT, ZERO_DIGIT } from '../text/line';
import { NO_LINE_END } from './body';
import { ObservationBody } from './observation-body';
import type { RecordFields, SatelliteReader } from './satellite-reader';

/** F14.3, then a digit each for loss of lock and for strength. */
const FIELD = { width: 16, valueWidth: 14, point: 10 } as const;
const RINEX_2 = { fieldsPerLine: 5, satellitesPerLine: 12, listColumn: 32 } as const;

/** The value of a field that is exactly F14.3, in thousandths; NaN for any other. */
function regularThousandths(bytes: Uint8Array, start: number): number {
  const point = start + FIELD.point;
  if (bytes[point] !== POINT) return NaN;
  let index = start;
  while (bytes[index] === BLANK) index++;
  const negative = bytes[index] === MINUS;
  if (negative) index++;
  let value = 0;
  for (; index < start + FIELD.valueWidth; index++) {
    if (index === point) continue;
    const digit = bytes[index] - ZERO_DIGIT;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return negative ? -value : value;
}

/** A decimal point out of its place means that columns have shifted, and then digits would be taken for flags. */
function irregularThousandths(line: Line, column: number): number {
  if (line.isBlank(column, FIELD.valueWidth)) return 0;
  const text = line.text(column, FIELD.valueWidth);
  const isZeroOrOverflow = /^(-?0*\.?0*|\*+)$/.test(text);
  const isWhole = line.terminated || column + FIELD.valueWidth <= line.length;
  if (isWhole && isZeroOrOverflow) return 0;
  if (isWhole && line.at(column + FIELD.point) === POINT && /^[-+]?\d*\.\d{0,3}$/.test(text)) {
    return Math.round(Number(text) * 1000);
  }
  throw line.fault(column, FIELD.valueWidth, 'is not a measurement with three decimals');
}

function readFields(line: Line, column: number, fields: RecordFields, first: number, end: number): void {
  const { bytes, start, length } = line;
  for (let index = first; index < end; index++, column += FIELD.width) {
    const value = column + FIELD.valueWidth <= length ? regularThousandths(bytes, start + column) : NaN;
    fields.thousandths[index] = Number.isNaN(value) ? irregularThousandths(line, column) : value;
    const flag = line.at(column + FIELD.valueWidth);
    if (flag === BLANK) fields.lossOfLock[index] = 0;
    else if (flag >= ZERO_DIGIT && flag <= ZERO_DIGIT + 9) fields.lossOfLock[index] = flag - ZERO_DIGIT;
    else throw line.fault(column + FIELD.valueWidth, 1, 'is not a loss-of-lock flag');
  }
  if (!line.isBlank(column)) throw new LineFault('it has more measurements than the header has types');
}

abstract class PlainObservations extends ObservationBody {
  /** The line of measurements last read, and the length from which it can have lost nothing that is used. */
  private readonly measured = { ordinal: 0, wholeLength: 0 };

  doubtAbout({ ordinal, length }: Line): string | undefined {
    return ordinal === this.measured.ordinal && length >= this.measured.wholeLength ? undefined : NO_LINE_END;
  }

  protected readTypes(line: Line, column: number, { types }: SatelliteReader, first: number, end: number): void {
    readFields(line, column, this.fields, first, end);
    const flagWidth = types[end - 1]?.startsWith('L') ? 1 : 0;
    this.measured.ordinal = line.ordinal;
    this.measured.wholeLength = column + (end - first - 1) * FIELD.width + FIELD.valueWidth + flagWidth;
  }
}

/** RINEX 2: the epoch line lists the satellites, and each one's fields follow, five to a line. */
export class Rinex2Observations extends PlainObservations {
  private listed: SatelliteReader[] = [];
  private unlisted = 0;
  private nextField = 0;

  startsRecord(line: Line): boolean {
    const isDated = line.at(18) === POINT && line.at(3) === BLANK && line.at(6) === BLANK && line.at(2) !== BLANK;
    return isDated || (line.isBlank(0, 28) && line.at(28) !== BLANK && line.isBlank(32));
  }

  protected readData(line: Line): void {
    if (this.satellitesLeft === 0) {
      if (line.isBlank() || !this.beginEpoch(line)) return;
      this.listed = [];
      this.unlisted = this.satellitesLeft;
      this.nextField = 0;
    }
    if (this.unlisted > 0) this.readList(line);
    else if (this.satellitesLeft > 0) this.readMeasurements(line);
  }

  private readList(line: Line): void {
    if (this.listed.length > 0 && !line.isBlank(0, RINEX_2.listColumn)) {
      throw new LineFault('the list of satellites breaks off');
    }
    for (let index = 0; index < RINEX_2.satellitesPerLine && this.unlisted > 0; index++, this.unlisted--) {
      this.listed.push(this.readerAt(line, RINEX_2.listColumn + 3 * index));
    }
  }

  private readMeasurements(line: Line): void {
    const reader = this.listed[this.listed.length - this.satellitesLeft];
    const end = Math.min(this.nextField + RINEX_2.fieldsPerLine, reader.types.length);
    this.readTypes(line, 0, reader, this.nextField, end);
    this.nextField = end < reader.types.length ? end : 0;
    if (this.nextField === 0) this.addSatellite(reader);
  }
}

/** RINEX 3 and 4: a line for each satellite. */
export class Rinex3Observations extends PlainObservations {
  startsRecord(line: Line): boolean {
    return line.has(0, '>');
  }

  /** Each line names its satellite, so a whole epoch is right whatever follows it. */
  override abandon(line: Line): void {
    this.flush();
    super.abandon(line);
  }

  protected readData(line: Line): void {
    if (this.satellitesLeft > 0) {
      if (this.startsRecord(line)) throw new LineFault('the epoch before it lacks some of its satellites');
      if (line.isBlank()) return;
      const reader = this.readerAt(line, 0);
      this.readTypes(line, 3, reader, 0, reader.types.length);
      this.addSatellite(reader);
    } else if (this.startsRecord(line)) this.beginEpoch(line);
    else if (!line.isBlank()) throw new LineFault('an epoch should begin here');
  }
}
