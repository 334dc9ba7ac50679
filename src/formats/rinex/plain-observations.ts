import { BLANK, type Line, LineFault, MINUS, POINT, ZERO_DIGIT } from '../text/line';
import { NO_LINE_END } from './body';
import { ObservationBody } from './observation-body';
import type { SatelliteReader } from './satellite-reader';

/** F14.3, then a digit each for loss of lock and for strength. */
const FIELD = { width: 16, valueWidth: 14, point: 10 } as const;
const RINEX_2 = { fieldsPerLine: 5, satellitesPerLine: 12, listColumn: 32 } as const;
/** `>`, from RINEX 3 on. */
const EPOCH_MARK = 0x3e;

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

abstract class PlainObservations extends ObservationBody {
  /** Set by a line of measurements that has no end: whether it can have lost nothing that is used. */
  private lastLineIsWhole = false;

  doubtAbout(): string | undefined {
    return this.lastLineIsWhole ? undefined : NO_LINE_END;
  }

  /** Most of the time goes here, so a field that is blank or exactly F14.3 is read in place, without a call. */
  protected readFields(line: Line, column: number, reader: SatelliteReader, first: number, end: number): void {
    const { bytes, start } = line;
    const { thousandths, lossOfLock } = this.fields;
    const lineEnd = start + line.length;
    let at = start + column;
    for (let field = first; field < end; field++, at += FIELD.width) {
      const point = at + FIELD.point;
      const flagAt = at + FIELD.valueWidth;
      const valueEnd = flagAt < lineEnd ? flagAt : lineEnd;
      let index = at;
      while (index < valueEnd && bytes[index] === BLANK) index++;
      let value = 0;
      if (index < valueEnd) {
        const minus = bytes[index] === MINUS ? 1 : 0;
        let isRegular = valueEnd === flagAt && bytes[point] === POINT;
        let whole = 0;
        let decimals = 0;
        for (index += minus; isRegular && index < flagAt; index++) {
          const digit = bytes[index] - ZERO_DIGIT;
          if (digit < 0 || digit > 9) isRegular = index === point;
          else if (index < point) whole = whole * 10 + digit;
          else decimals = decimals * 10 + digit;
        }
        value = isRegular ? (1 - 2 * minus) * (whole * 1000 + decimals) : irregularThousandths(line, at - start);
      }
      thousandths[field] = value;
      const flag = flagAt < lineEnd && bytes[flagAt] !== BLANK ? bytes[flagAt] - ZERO_DIGIT : 0;
      if (flag < 0 || flag > 9) throw line.fault(flagAt - start, 1, 'is not a loss-of-lock flag');
      lossOfLock[field] = flag;
    }
    while (at < lineEnd) {
      if (bytes[at++] !== BLANK) throw new LineFault('it has more measurements than the header has types');
    }
    if (line.terminated) return;
    const flagWidth = reader.types[end - 1]?.startsWith('L') ? 1 : 0;
    this.lastLineIsWhole = line.length >= column + (end - first - 1) * FIELD.width + FIELD.valueWidth + flagWidth;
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

  protected readEpochLine(line: Line): void {
    if (line.isBlank() || !this.beginEpoch(line)) return;
    this.listed = [];
    this.unlisted = this.satellitesLeft;
    this.nextField = 0;
    this.readList(line);
  }

  protected readData(line: Line): void {
    if (this.unlisted > 0) return this.readList(line);
    const reader = this.listed[this.listed.length - this.satellitesLeft];
    const end = Math.min(this.nextField + RINEX_2.fieldsPerLine, reader.types.length);
    this.readFields(line, 0, reader, this.nextField, end);
    this.nextField = end < reader.types.length ? end : 0;
    if (this.nextField === 0) this.addSatellite(reader);
  }

  private readList(line: Line): void {
    if (this.listed.length > 0 && !line.isBlank(0, RINEX_2.listColumn)) {
      throw new LineFault('the list of satellites breaks off');
    }
    for (let index = 0; index < RINEX_2.satellitesPerLine && this.unlisted > 0; index++, this.unlisted--) {
      this.listed.push(this.readerAt(line, RINEX_2.listColumn + 3 * index));
    }
  }
}

/** RINEX 3 and 4: a line for each satellite. */
export class Rinex3Observations extends PlainObservations {
  startsRecord(line: Line): boolean {
    return line.at(0) === EPOCH_MARK;
  }

  /** Each line names its satellite, so a whole epoch is right whatever follows it. */
  override abandon(line: Line): void {
    this.flush();
    super.abandon(line);
  }

  protected readEpochLine(line: Line): void {
    if (this.startsRecord(line)) this.beginEpoch(line);
    else if (!line.isBlank()) throw new LineFault('an epoch should begin here');
  }

  protected readData(line: Line): void {
    const first = line.at(0);
    if (first === EPOCH_MARK) throw new LineFault('the epoch before it lacks some of its satellites');
    if (first === BLANK && line.isBlank()) return;
    const reader = this.readerAt(line, 0);
    this.readFields(line, 3, reader, 0, reader.types.length);
    this.addSatellite(reader);
  }
}
