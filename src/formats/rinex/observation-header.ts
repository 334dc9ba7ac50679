import type { ReceiverDescription } from '../../gnss/observations';
import { norm, type Vector3 } from '../../gnss/vector';
import { type TimeSystem, timeSystemNamed } from '../text/calendar';
import { decodeEightBit } from '../text/encoding';
import { LABEL_COLUMN, type Line, LineFault } from '../text/line';
import { MAX_TYPES, SystemColumns } from './signal-columns';

const DEFAULT_TIME_SYSTEMS: Readonly<Record<string, TimeSystem | undefined>> = { R: 'GLO', C: 'BDT' };
/** The key of what holds for every system, satellite or type. */
const ALL = '';

const LABELS = [
  'MARKER NAME',
  'ANT # / TYPE',
  'ANTENNA: DELTA H/E/N',
  'APPROX POSITION XYZ',
  'TIME OF FIRST OBS',
  '# / TYPES OF OBSERV',
  'SYS / # / OBS TYPES',
  'SYS / SCALE FACTOR',
  'OBS SCALE FACTOR',
  'WAVELENGTH FACT L1/2',
] as const;
/** Past even the marks for "unknown", such as 9999.9999, which the user's own height can outrank. */
const MAX_OFFSET_M = 100_000;
const TYPE = /^[A-Z][\dA-Z]{1,2}$/;

/** Three F14.4 fields. Writers that misplace them still keep them apart, so blanks are the safer guide. */
function readTriple(line: Line): Vector3 {
  const numbers = line.text().split(/\s+/).map(Number);
  const field = (column: number): number => line.optionalNumber(column, 14) ?? 0;
  if (numbers.length === 3 && numbers.every(Number.isFinite)) return [numbers[0], numbers[1], numbers[2]];
  return [field(0), field(14), field(28)];
}

/** A serial number with accents takes more bytes than columns, if the file was saved again as UTF-8. */
function readAntennaType(line: Line): string {
  const isShifted = line.length > LABEL_COLUMN;
  const text = decodeEightBit(line.bytes.subarray(line.start, line.start + line.length));
  return isShifted ? text.slice(20, 40).trim() : line.text(20, 20);
}

const words = (line: Line, column: number): string[] => line.text(column).match(/\S+/g) ?? [];

/** What the header of an observation file says, as amended by its event records. */
export class ObservationHeader {
  timeSystem: TimeSystem;
  /** Replaced whenever a line changes it. */
  receiver: ReceiverDescription = {};
  /** Counts the changes to how values are to be read. */
  revision = 0;
  private readonly types = new Map<string, { readonly count: number; readonly names: string[] }>();
  private readonly scales = new Map<string, number>();
  private readonly wavelengthFactors = new Map<string, readonly number[]>();
  private readonly columns = new Map<string, SystemColumns>();
  /** What a continuation line continues. */
  private lastSystem = ALL;
  private lastScale = 1;

  constructor(
    readonly version: number,
    readonly systemLetter: string,
  ) {
    this.timeSystem = DEFAULT_TIME_SYSTEMS[systemLetter] ?? 'GPS';
  }

  read(whole: Line): void {
    const label = LABELS.find((each) => whole.labelColumn(each) >= 0);
    if (!label) return;
    const line = whole.part(0, whole.labelColumn(label));
    switch (label) {
      case 'MARKER NAME':
        return this.describe({ markerName: line.text() || undefined });
      case 'ANT # / TYPE':
        return this.describe({ antennaType: readAntennaType(line) || undefined });
      case 'ANTENNA: DELTA H/E/N': {
        const [up, east, north] = readTriple(line);
        if (norm([up, east, north]) > MAX_OFFSET_M)
          throw new LineFault(`its antenna is over ${MAX_OFFSET_M} m from the marker`);
        return this.describe({ antennaOffsetM: { east, north, up } });
      }
      case 'APPROX POSITION XYZ': {
        const positionEcef = readTriple(line);
        return this.describe({ markerEcef: norm(positionEcef) > 0 ? positionEcef : undefined });
      }
      case 'TIME OF FIRST OBS':
        this.timeSystem = timeSystemNamed(/[A-Z]+/.exec(line.text(43, 17))?.[0] ?? this.timeSystem);
        return;
      case '# / TYPES OF OBSERV':
        return this.readTypes(line, ALL, 0);
      case 'SYS / # / OBS TYPES':
        return this.readTypes(line, line.letter(0), 1);
      case 'SYS / SCALE FACTOR':
        if (!line.isBlank(0, 1)) [this.lastSystem, this.lastScale] = [line.letter(0), line.integer(1, 5, 1, 1000)];
        return this.setScale(words(line, 10));
      case 'OBS SCALE FACTOR':
        if (!line.isBlank(0, 6)) [this.lastSystem, this.lastScale] = [ALL, line.integer(0, 6, 1, 1000)];
        return this.setScale(words(line, 12));
      case 'WAVELENGTH FACT L1/2':
        return this.readWavelengthFactors(line);
    }
  }

  /** Call after the last line of the header or of an event. */
  check(): void {
    if (this.types.size === 0) throw new LineFault('the header lists no observation types');
    for (const { count, names } of this.types.values()) {
      if (names.length === count) continue;
      throw new LineFault(`the header announces ${count} observation types but lists ${names.length}`);
    }
  }

  /** Undefined for a system that has no types. */
  columnsOf(systemLetter: string): SystemColumns | undefined {
    const { scales, columns } = this;
    const system = this.version < 3 ? ALL : systemLetter;
    const types = this.types.get(system)?.names;
    if (types && !columns.has(systemLetter)) {
      const divisors = types.map((type) => 1000 * (scales.get(system + type) ?? scales.get(system) ?? 1));
      columns.set(systemLetter, new SystemColumns(systemLetter, this.version, types, divisors));
    }
    return columns.get(systemLetter);
  }

  /** The phases that a squaring receiver tracked, whose ambiguities are in half cycles. */
  halfWavelengthTypes(satellite: string): string[] {
    if (this.version >= 3 || satellite[0] !== 'G') return [];
    const factors = this.wavelengthFactors.get(satellite) ?? this.wavelengthFactors.get(ALL);
    return ['L1', 'L2'].filter((_, band) => factors?.[band] === 2);
  }

  private revise(): void {
    this.revision++;
    this.columns.clear();
  }

  private describe(change: ReceiverDescription): void {
    const entries = Object.entries({ ...this.receiver, ...change });
    this.receiver = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  private readTypes(line: Line, system: string, countColumn: number): void {
    if (!line.isBlank(0, 6)) {
      this.lastSystem = system;
      this.types.set(system, { count: line.integer(countColumn, 6 - countColumn, 0, MAX_TYPES), names: [] });
    }
    const list = this.types.get(this.lastSystem);
    if (!list) throw new LineFault('the number of observation types is missing');
    list.names.push(...words(line, 6));
    if (list.names.length > list.count) this.check();
    this.revise();
  }

  private setScale(types: readonly string[]): void {
    for (const type of types.length > 0 ? types.filter((each) => TYPE.test(each)) : [ALL])
      this.scales.set(this.lastSystem + type, this.lastScale);
    this.revise();
  }

  private readWavelengthFactors(line: Line): void {
    const factors = [line.optionalNumber(0, 6) ?? 1, line.optionalNumber(6, 6) ?? 1];
    const count = line.isBlank(12, 6) ? 0 : line.integer(12, 6, 0, 7);
    if (count === 0) {
      this.wavelengthFactors.clear();
      this.wavelengthFactors.set(ALL, factors);
    }
    for (let index = 0; index < count; index++) {
      this.wavelengthFactors.set(`G${line.text(22 + 6 * index, 2).padStart(2, '0')}`, factors);
    }
    this.revise();
  }
}
