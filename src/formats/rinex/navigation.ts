import { isSystem, satelliteId, type System, systemOf } from '../../gnss/signals';
import { readTime, type TimeSystem } from '../text/calendar';
import { type Line, LineFault } from '../text/line';
import { type Emit, NO_LINE_END, type RinexBody } from './body';
import { glonassEphemeris, keplerEphemeris, NavigationRecord, PLACES } from './ephemeris-records';

const FIELD_WIDTH = 19;
/** A line has 80 columns. Some writers add a little. */
const RUN_ON_BYTES = 100;
const ROWS = { glonass: 4, kepler: 8 } as const;
const LAYOUTS = {
  2: { indent: 3, numberColumn: 0, date: { column: 2, yearWidth: 3, partWidth: 3, secondWidth: 5 } },
  3: { indent: 4, numberColumn: 1, date: { column: 3, yearWidth: 5, partWidth: 3, secondWidth: 3 } },
} as const;
/** The systems whose records are read, and the time that dates them. */
const TIME_SYSTEMS: Partial<Record<System, TimeSystem>> = { G: 'GPS', R: 'UTC', E: 'GAL', C: 'BDT', J: 'QZS' };
/** RINEX 4's names for the messages that RINEX 3 holds. */
const LEGACY_EPHEMERIS = /^> EPH \S..\s+(LNAV|FDMA|INAV|FNAV|D1|D2)\b/;

/** The records of a navigation file. */
export class NavigationBody implements RinexBody {
  readonly recordName = 'record';
  private readonly layout: (typeof LAYOUTS)[2 | 3];
  private readonly values = new Float64Array(ROWS.kepler * PLACES);
  private record?: NavigationRecord;
  /** Lines until the next record belong to one that is not read, or are additions to one that has been. */
  private skipping = false;

  /** `fileSystem` is that of all records in RINEX 2, which do not name theirs. */
  constructor(
    private readonly version: number,
    private readonly fileSystem: string,
    private readonly emit: Emit,
  ) {
    this.layout = LAYOUTS[version < 3 ? 2 : 3];
  }

  get inRecord(): boolean {
    return this.record !== undefined;
  }

  startsRecord(line: Line): boolean {
    return this.version >= 4 ? line.has(0, '>') : !line.isBlank(0, 2);
  }

  /** Writers leave out a record's spare fields, so a last line may end after any of its numbers. */
  doubtAbout(line: Line): string | undefined {
    return this.startsRecord(line) ? NO_LINE_END : undefined;
  }

  abandon(): void {
    this.record = undefined;
  }

  read(line: Line): void {
    do this.readLine(line);
    while (this.record && line.advance());
  }

  private readLine(line: Line): void {
    if (line.isBlank()) return;
    if (this.startsRecord(line)) {
      if (this.record) throw new LineFault(`${this.record.satellite}'s record before it lacks some of its lines`);
      if (this.version >= 4) this.skipping = !LEGACY_EPHEMERIS.test(line.text());
      else this.begin(line);
    } else if (this.record) this.addRow(this.record, line);
    else if (this.skipping) return;
    else if (this.version >= 4) this.begin(line);
    else throw new LineFault('a record should begin here');
  }

  private begin(line: Line): void {
    const system = this.version < 3 ? this.fileSystem : line.letter(0);
    if (!isSystem(system)) throw line.fault(0, 3, 'is not a satellite');
    const timeSystem = TIME_SYSTEMS[system];
    this.skipping = !timeSystem;
    if (!timeSystem) return;
    const satellite = satelliteId(system, line.integer(this.layout.numberColumn, 2, 1, 99));
    this.record = new NavigationRecord(satellite, readTime(line, this.layout.date, timeSystem), this.values);
    this.addRow(this.record, line);
  }

  private addRow(record: NavigationRecord, line: Line): void {
    const row = record.rowCount;
    if (line.length > RUN_ON_BYTES && !line.isBlank(RUN_ON_BYTES)) throw new LineFault('it runs on into another line');
    for (let place = row === 0 ? 1 : 0; place < PLACES; place++) {
      const column = this.layout.indent + place * FIELD_WIDTH;
      this.values[row * PLACES + place] = line.optionalNumber(column, FIELD_WIDTH) ?? NaN;
    }

    const isGlonass = systemOf(record.satellite) === 'R';
    if (++record.rowCount < (isGlonass ? ROWS.glonass : ROWS.kepler)) return;
    this.emit({ kind: 'ephemeris', ephemeris: isGlonass ? glonassEphemeris(record) : keplerEphemeris(record) });
    this.record = undefined;
    // RINEX 3.05 gave GLONASS a fifth line, of status flags.
    this.skipping = isGlonass && this.version >= 3;
  }
}
