import { BLANK, Line, LineFault, MINUS, ZERO_DIGIT } from '../text/line';
import { MAX_LINE_BYTES } from '../text/line-splitter';
import { NO_LINE_END } from './body';
import { ObservationBody } from './observation-body';
import type { SatelliteReader } from './satellite-reader';

const AMPERSAND = 0x26;
const MAX_ORDER = 5;
const NO_ARC = -1;
/** F14.3 holds no more. */
const MAX_THOUSANDTHS = 1e13;

/** In a text difference a blank keeps the old character, `&` makes it a blank, and any other replaces it. */
function applyTextDifference(text: Uint8Array, line: Line, column: number): void {
  for (let index = 0; column < line.length; index++, column++) {
    const byte = line.bytes[line.start + column];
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

  constructor(fields: number) {
    this.flags = new Uint8Array(2 * fields).fill(BLANK);
    this.differences = new Float64Array(fields * (MAX_ORDER + 1));
    this.orders = new Int8Array(fields).fill(NO_ARC);
    this.fullOrders = new Int8Array(fields);
  }

  close(field: number): void {
    this.orders[field] = NO_ARC;
  }

  open(field: number, order: number, value: number): number {
    this.orders[field] = 0;
    this.fullOrders[field] = order;
    return (this.differences[field * (MAX_ORDER + 1)] = value);
  }

  /** The field's next value from its highest difference; NaN if it has no arc. */
  advance(field: number, difference: number): number {
    const { differences, orders } = this;
    if (orders[field] === NO_ARC) return NaN;
    if (orders[field] < this.fullOrders[field]) orders[field]++;
    const first = field * (MAX_ORDER + 1);
    differences[first + orders[field]] = difference;
    for (let index = first + orders[field]; index > first; index--) differences[index - 1] += differences[index];
    return differences[first];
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
    else if (this.clockLineDue) this.clockLineDue = false;
    else if (this.satellitesLeft === 0) this.readEpochLine(line);
    else if (this.inSlipReport) this.satellitesLeft--;
    else this.readSatellite(line);
  }

  /** Numbers have no fixed width here, so nothing shows that a line without an end is whole. */
  private endWithoutLastSatellite(): void {
    if (this.clockLineDue || this.inSlipReport || this.satellitesLeft !== 1) throw new LineFault('it has no end');
    this.fields.thousandths.fill(0);
    this.addSatellite(this.readerAt(this.epochLine, this.listColumn));
  }

  private readEpochLine(line: Line): void {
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
    if (arcs?.lastEpoch !== this.epochCount - 1) this.arcs.set(reader, (arcs = new Arcs(reader.types.length)));
    arcs.lastEpoch = this.epochCount;
    return arcs;
  }

  private readSatellite(line: Line): void {
    const reader = this.readerAt(this.epochLine, this.listColumn);
    this.listColumn += 3;
    const arcs = this.arcsOf(reader);
    const { thousandths, lossOfLock } = this.fields;
    const count = reader.types.length;

    let column = 0;
    for (let field = 0; field < count; field++, column++) {
      if (line.at(column) !== BLANK) column = this.readField(line, column, arcs, field);
      else {
        arcs.close(field);
        thousandths[field] = 0;
        // Version 1 does not write the blanking of an absent field's flags.
        if (this.header.version < 3) arcs.flags[2 * field] = BLANK;
      }
    }
    if (!line.isBlank(column + 2 * count)) throw new LineFault('it has more measurements than the header has types');
    applyTextDifference(arcs.flags, line, column);
    for (let field = 0; field < count; field++) {
      const flag = arcs.flags[2 * field];
      lossOfLock[field] = flag === BLANK ? 0 : flag - ZERO_DIGIT;
    }
    this.addSatellite(reader);
  }

  /** Reads a difference, or `3&value`, which opens an arc of that order. Returns the column after it. */
  private readField(line: Line, start: number, arcs: Arcs, field: number): number {
    const opens = line.at(start + 1) === AMPERSAND;
    const order = line.at(start) - ZERO_DIGIT;
    let column = opens ? start + 2 : start;
    const negative = line.at(column) === MINUS;
    if (negative) column++;
    let number = line.at(column) === BLANK || (opens && (order < 0 || order > MAX_ORDER)) ? NaN : 0;
    for (let byte = line.at(column); byte !== BLANK; byte = line.at(++column)) {
      const digit = byte - ZERO_DIGIT;
      number = digit >= 0 && digit <= 9 ? number * 10 + digit : NaN;
    }
    if (negative) number = -number;
    const value = opens ? arcs.open(field, order, number) : arcs.advance(field, number);
    if (!(Math.abs(value) < MAX_THOUSANDTHS))
      throw line.fault(start, column - start, 'does not continue a measurement');
    this.fields.thousandths[field] = value;
    return column;
  }
}
