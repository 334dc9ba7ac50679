import type { ObservationEpoch, ReceiverDescription, SatelliteObservation } from '../../gnss/observations';
import { gpsTime } from '../../gnss/time';
import { readTime } from '../text/calendar';
import { BLANK, type Line, LineFault } from '../text/line';
import type { Emit, RinexBody } from './body';
import type { ObservationHeader } from './observation-header';
import { RecordFields, SatelliteReader } from './satellite-reader';

const EPOCH_LINES = {
  2: { date: { column: 0, yearWidth: 3, partWidth: 3, secondWidth: 11 }, flagColumn: 26 },
  3: { date: { column: 1, yearWidth: 5, partWidth: 3, secondWidth: 11 }, flagColumn: 29 },
} as const;
const FLAG = { powerFailure: 1, firstEvent: 2, lastEvent: 5, cycleSlips: 6 } as const;

/** What plain and Hatanaka observation records share: epoch lines, events, and gathering satellites into epochs. */
export abstract class ObservationBody implements RinexBody {
  readonly recordName = 'epoch';
  protected readonly fields = new RecordFields();
  /** Of the epoch in progress. */
  protected satellitesLeft = 0;
  /** The records in progress report slips that were already repaired, and are not measurements. */
  protected inSlipReport = false;
  /** Counts epoch lines, those of events too. */
  protected epochCount = 0;
  private eventLinesLeft = 0;
  private time = gpsTime(0);
  private satellites: SatelliteObservation[] = [];
  /** The receiver lost power, or the flags of a damaged epoch were lost, since the last epoch given. */
  private interrupted = false;
  private readonly readers = new Map<string, SatelliteReader>();
  /** By the three bytes of a name, which then need no parsing. */
  private readonly readersBySpelling = new Map<number, SatelliteReader>();
  private readersRevision: number;
  /** Held until the next epoch begins where it should. If not, lines were lost or added, and it may hold wrong ones. */
  private unconfirmed?: ObservationEpoch;
  private announced?: ReceiverDescription;

  constructor(
    protected readonly header: ObservationHeader,
    protected readonly emit: Emit,
  ) {
    this.readersRevision = header.revision;
    this.applyHeader();
  }

  abstract startsRecord(line: Line): boolean;
  abstract doubtAbout(line: Line): string | undefined;
  /** A line between epochs. */
  protected abstract readEpochLine(line: Line): void;
  /** A line of the epoch in progress. */
  protected abstract readData(line: Line): void;

  get inEvent(): boolean {
    return this.eventLinesLeft > 0;
  }

  get inRecord(): boolean {
    return this.satellitesLeft > 0 || this.inEvent;
  }

  read(line: Line): void {
    if (this.inEvent) return this.readEvent(line);
    if (this.satellitesLeft === 0) this.readEpochLine(line);
    else this.readData(line);
    while (this.satellitesLeft > 0 && !this.inSlipReport && line.advance()) this.readData(line);
  }

  flush(): void {
    if (this.unconfirmed) this.emit({ kind: 'epoch', epoch: this.unconfirmed });
    this.unconfirmed = undefined;
  }

  abandon(line: Line): void {
    if (!line.terminated || this.startsRecord(line)) this.flush();
    this.unconfirmed = undefined;
    this.satellitesLeft = this.eventLinesLeft = 0;
    this.interrupted = true;
  }

  /** Reads an epoch line up to its list of satellites. Returns false for an event, which has none. */
  protected beginEpoch(line: Line): boolean {
    const { date, flagColumn } = EPOCH_LINES[this.header.version < 3 ? 2 : 3];
    const flag = line.isBlank(flagColumn, 3) ? 0 : line.integer(flagColumn, 3, 0, FLAG.cycleSlips);
    const isEvent = flag >= FLAG.firstEvent && flag <= FLAG.lastEvent;
    // Some writers do not pad a count that ends its line.
    const countWidth = line.terminated ? Math.min(3, line.length - flagColumn - 3) : 3;
    const count = isEvent && line.isBlank(flagColumn + 3, 3) ? 0 : line.integer(flagColumn + 3, countWidth, 0, 999);
    if (!isEvent) this.time = readTime(line, date, this.header.timeSystem);
    this.flush();
    this.epochCount++;
    if (isEvent) {
      this.eventLinesLeft = count;
      return false;
    }
    this.inSlipReport = flag === FLAG.cycleSlips;
    this.interrupted ||= flag === FLAG.powerFailure;
    this.satellites = [];
    this.satellitesLeft = count;
    if (count === 0) this.endEpoch();
    return true;
  }

  /** The reader for the satellite named at a column, such as `G05`, `G 5` or ` 5`. */
  protected readerAt(line: Line, column: number): SatelliteReader {
    const { bytes } = line;
    const at = line.start + column;
    const spelling = column + 3 > line.length ? 0 : (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
    return this.readersBySpelling.get(spelling) ?? this.readerOfNew(spelling, line, column);
  }

  /** Takes `fields` as the next satellite of the epoch. */
  protected addSatellite(reader: SatelliteReader): void {
    const observation = this.inSlipReport ? undefined : reader.read(this.fields, this.interrupted);
    if (observation) {
      if (reader.lastEpoch === this.epochCount)
        throw new LineFault(`${observation.satellite} appears twice in one epoch`);
      reader.lastEpoch = this.epochCount;
      this.satellites.push(observation);
    }
    if (--this.satellitesLeft === 0) this.endEpoch();
  }

  private readerOfNew(spelling: number, line: Line, column: number): SatelliteReader {
    const { header } = this;
    const number = line.integer(column + 1, 2, 0, 99);
    const unlettered = header.systemLetter === 'M' || header.systemLetter === ' ' ? 'G' : header.systemLetter;
    const letter = line.at(column) === BLANK ? unlettered : line.letter(column);
    const columns = letter >= 'A' && letter <= 'Z' ? header.columnsOf(letter) : undefined;
    if (!columns) throw line.fault(column, 3, 'is not a satellite of a system that the header lists');
    const reader = this.readers.get(letter + number) ?? new SatelliteReader(header, columns, number);
    this.readers.set(letter + number, reader);
    this.readersBySpelling.set(spelling, reader);
    return reader;
  }

  private readEvent(line: Line): void {
    if (line.isBlank(60) && this.startsRecord(line)) throw new LineFault('the event before it lacks some of its lines');
    this.header.read(line);
    if (--this.eventLinesLeft === 0) this.applyHeader();
  }

  private endEpoch(): void {
    if (this.inSlipReport) return;
    this.unconfirmed = { time: this.time, satellites: this.satellites };
    if (this.satellites.length > 0) this.interrupted = false;
  }

  private applyHeader(): void {
    const { header } = this;
    header.check();
    if (header.revision !== this.readersRevision) {
      this.readers.clear();
      this.readersBySpelling.clear();
    }
    this.readersRevision = header.revision;
    if (header.receiver !== this.announced) this.emit({ kind: 'receiver', receiver: header.receiver });
    this.announced = header.receiver;
  }
}
