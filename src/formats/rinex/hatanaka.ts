import { BLANK, Line, LineFault, MAX_LINE_BYTES, MINUS, ZERO_DIGIT } from '../text/line';
import { NO_LINE_END } from './body';
import { ObservationBody } from './observation-body';
import type { SatelliteReader } from './satellite-reader';

const AMPERSAND = 0x26;
const MAX_ORDER = 5;
const NO_ARC = -1;
/** F14.3 holds no more. */
const MAX_THOUSANDTHS = 1e13;
/** A clock line has nothing from this column on. */
const CLOCK_WIDTH = 40;

/** In a text difference a blank keeps the old character, `&` makes it a blank, and any other replaces it. */
function applyTextDifference(text: Uint8Array, line: Line, column: number): void {
  const { bytes } = line;
  const start = line.start + column;
  for (let index = 0, count = line.length - column; index < count; index++) {
    const byte = bytes[start + index];
    if (byte !== BLANK) text[index] = byte === AMPERSAND ? BLANK : byte;
  }
}

/** One satellite's running differences: for each field its value, first difference, second, and so on. */
class Arcs {
  readonly flags: Uint8Array;
  private readonly differences: Float64Array;
  private readonly orders: Int8Array;
  private readonly fullOrders: Int8Array;
  lastEpoch = 0;

  constructor(
    private readonly fields: number,
    /** Version 1 does not write the blanking of an absent field's flags. */
    private readonly blanksFlags: boolean,
  ) {
    this.flags = new Uint8Array(2 * fields).fill(BLANK);
    this.differences = new Float64Array(fields * (MAX_ORDER + 1));
    this.orders = new Int8Array(fields).fill(NO_ARC);
    this.fullOrders = new Int8Array(fields);
  }

  /**
   * Reads a line's fields. Each is empty, or the highest difference, or `3&value`, which opens an arc of that order.
   * Returns the column after them.
   */
  readValues(line: Line, thousandths: Float64Array): number {
    const { differences, orders, fullOrders, flags, blanksFlags } = this;
    const { bytes, start } = line;
    const end = start + line.length;
    let at = start;
    for (let field = 0; field < this.fields; field++, at++) {
      if (at >= end || bytes[at] === BLANK) {
        orders[field] = NO_ARC;
        thousandths[field] = 0;
        if (blanksFlags) flags[2 * field] = BLANK;
        continue;
      }
      const fieldStart = at;
      let order = orders[field];
      if (bytes[at + 1] === AMPERSAND) {
        const fullOrder = (fullOrders[field] = bytes[at] - ZERO_DIGIT);
        order = fullOrder >= 0 && fullOrder <= MAX_ORDER ? 0 : NO_ARC;
        at += 2;
      } else if (order !== NO_ARC && order < fullOrders[field]) order++;
      const minus = bytes[at] === MINUS ? 1 : 0;
      const firstDigit = (at += minus);
      let number = 0;
      for (; at < end && bytes[at] !== BLANK; at++) {
        const digit = bytes[at] - ZERO_DIGIT;
        if (digit < 0 || digit > 9) order = NO_ARC;
        number = number * 10 + digit;
      }
      const first = field * (MAX_ORDER + 1);
      let value = (1 - 2 * minus) * number;
      for (let index = first + order; index > first; index--) {
        differences[index] = value;
        value += differences[index - 1];
      }
      if (order === NO_ARC || at === firstDigit || !(Math.abs(value) < MAX_THOUSANDTHS)) {
        throw line.fault(fieldStart - start, at - fieldStart, 'does not continue a measurement');
      }
      orders[field] = order;
      thousandths[field] = differences[first] = value;
    }
    return at - start;
  }
}

/**
 * Compact RINEX 1 and 3 (Hatanaka, "A Compression Format and Tools for GNSS Observation Data", 2008), read straight to
 * values. An epoch is its line as a text difference, a line for the receiver clock, and a line for each satellite.
 */
export class HatanakaObservations extends ObservationBody {
  private readonly epochLine = Object.assign(new Line(), { bytes: new Uint8Array(MAX_LINE_BYTES) });
  private readonly arcs = new Map<SatelliteReader, Arcs>();
  private listColumn = 0;
  private clockLineDue = false;

  /** Only an epoch that is written out in full can be read without those before it. */
  startsRecord(line: Line): boolean {
    return line.has(0, this.header.version < 3 ? '&' : '>');
  }

  doubtAbout(): string {
    return `${NO_LINE_END}, so the last epoch may lack one satellite`;
  }

  override abandon(line: Line): void {
    super.abandon(line);
    this.clockLineDue = false;
  }

  protected readData(line: Line): void {
    if (!line.terminated) this.endWithoutLastSatellite();
    else if (this.clockLineDue) this.passClockLine(line);
    else if (this.inSlipReport) this.satellitesLeft--;
    else this.readSatellite(line);
  }

  /** Numbers have no fixed width here, so nothing shows that a line without an end is whole. */
  private endWithoutLastSatellite(): void {
    if (this.clockLineDue || this.inSlipReport || this.satellitesLeft !== 1) throw new LineFault('it has no end');
    this.fields.thousandths.fill(0);
    this.addSatellite(this.readerAt(this.epochLine, this.listColumn));
  }

  private passClockLine(line: Line): void {
    if (!line.isBlank(CLOCK_WIDTH)) throw new LineFault("the receiver's clock should stand here");
    this.clockLineDue = false;
  }

  protected readEpochLine(line: Line): void {
    if (!line.terminated) throw new LineFault('it has no end');
    // An epoch without satellites still has its clock line.
    if (this.clockLineDue) return this.passClockLine(line);
    const { epochLine } = this;
    const isVersion1 = this.header.version < 3;
    const isReserved = !isVersion1 && line.has(0, '&');
    if (isReserved || line.isBlank()) return;
    if (this.startsRecord(line)) {
      epochLine.length = 0;
      this.arcs.clear();
    } else if (epochLine.length === 0 || line.at(0) !== BLANK) throw new LineFault('an epoch should begin here');

    epochLine.bytes.fill(BLANK, epochLine.length, line.length);
    epochLine.length = Math.max(epochLine.length, line.length);
    applyTextDifference(epochLine.bytes, line, 0);
    this.clockLineDue = this.beginEpoch(epochLine) && !this.inSlipReport;
    this.listColumn = isVersion1 ? 32 : 41;
  }

  /** A satellite that missed the last epoch starts afresh. */
  private arcsOf(reader: SatelliteReader): Arcs {
    let arcs = this.arcs.get(reader);
    if (arcs?.lastEpoch !== this.epochCount - 1) {
      this.arcs.set(reader, (arcs = new Arcs(reader.types.length, this.header.version < 3)));
    }
    arcs.lastEpoch = this.epochCount;
    return arcs;
  }

  private readSatellite(line: Line): void {
    const reader = this.readerAt(this.epochLine, this.listColumn);
    const arcs = this.arcsOf(reader);
    const { thousandths, lossOfLock } = this.fields;
    const count = reader.types.length;
    const column = arcs.readValues(line, thousandths);
    if (!line.isBlank(column + 2 * count)) throw new LineFault('it has more measurements than the header has types');
    applyTextDifference(arcs.flags, line, column);
    for (let field = 0; field < count; field++) {
      const flag = arcs.flags[2 * field];
      lossOfLock[field] = flag === BLANK ? 0 : flag - ZERO_DIGIT;
    }
    this.listColumn += 3;
    this.addSatellite(reader);
  }
}
