import type { AntennaCalibration, BandCalibration } from '../gnss/antenna';
import { type Band, isSystem, type SatelliteId } from '../gnss/signals';
import { InputError } from './input-error';
import { readTime } from './text/calendar';
import { type Line, LineFault } from './text/line';
import { refuse, TextFileDecoder, type TextFormat, type Warn } from './text/text-file-decoder';

const ANTEX: TextFormat = { name: 'an ANTEX antenna file', signature: /^\s*.*ANTEX VERSION/, mostMiB: 256 };
const DATE = { column: 0, yearWidth: 6, partWidth: 6, secondWidth: 13 } as const;
const MM_PER_M = 1000;
const LONGEST_M = 100;
const ROW_FIELD_WIDTH = 8;
const LETTER_A = 0x41;
/** The memory that the wanted antennas may take, and about what a line and each number of a row need of it. */
const KEPT = { mostMiB: 128, lineBytes: 64, numberBytes: 8 } as const;

export interface AntexOptions {
  /** Entries that are not wanted are passed over unparsed, which is most of the work in a large file. */
  readonly wanted?: (type: string, satellite?: SatelliteId) => boolean;
  /** Told of a file that is cut off. Without it, such a file is refused. */
  readonly warn?: Warn;
}

type Draft<Value> = { -readonly [Key in keyof Value]?: Value[Key] };

interface OpenAntenna {
  readonly calibration: Draft<AntennaCalibration> & { readonly type: string; readonly bands: BandCalibration[] };
  zenithCount: number;
  azimuthCount: number;
  band?: Draft<BandCalibration> & { readonly name: string; readonly rows: number[][] };
}

function lengthM(line: Line, column: number, width: number): number {
  const valueM = line.number(column, width) / MM_PER_M;
  if (Math.abs(valueM) > LONGEST_M) throw line.fault(column, width, 'is more millimetres than any antenna has');
  return valueM;
}

/** Moves on to the first line that may start or end an antenna, or else to the last one at hand. */
function skipToMark(line: Line): void {
  // Both labels have an A at one of these columns, where rows of numbers have none.
  while (line.at(67) !== LETTER_A && line.at(69) !== LETTER_A && line.advance());
}

/** ANTEX 1.x, absolute calibrations of receiver and satellite antennas. */
export class AntexDecoder extends TextFileDecoder<AntennaCalibration> {
  protected readonly warn: Warn;
  private place: 'header' | 'between' | 'opened' | 'skipping' | 'deviations' | 'reading' = 'header';
  private antenna?: OpenAntenna;
  private entries = 0;
  private keptBytes = 0;

  constructor(
    sourceName: string,
    private readonly options: AntexOptions = {},
  ) {
    super(sourceName, ANTEX);
    this.warn = options.warn ?? refuse;
  }

  protected read(line: Line): void {
    if (this.place === 'skipping') skipToMark(line);
    if (this.antenna) this.keep(KEPT.lineBytes);
    if (line.has(60, 'START OF ANTENNA')) {
      if (this.place !== 'between' && this.place !== 'header') throw new LineFault('the antenna before has no end');
      this.place = 'opened';
    } else if (line.has(60, 'END OF ANTENNA')) this.closeAntenna(line);
    else if (this.place === 'skipping' || line.isBlank()) return;
    else if (this.place === 'deviations') {
      if (line.has(60, 'END OF FREQ RMS')) this.place = 'reading';
    } else if (this.antenna?.band) this.readBand(this.antenna, this.antenna.band, line);
    else if (this.antenna) this.readAntenna(this.antenna, line);
    else if (this.place === 'opened') this.openAntenna(line);
    else this.readHeader(line);
  }

  protected finish(): void {
    const isCut = this.place !== 'between';
    if (this.entries === 0) throw new InputError(`${this.sourceName} ${isCut ? 'is cut off and ' : ''}has no antenna.`);
    if (isCut) this.warn(`${this.sourceName} is cut off: its last antenna is incomplete.`);
  }

  private keep(bytes: number): void {
    if ((this.keptBytes += bytes) <= KEPT.mostMiB * 2 ** 20) return;
    throw new InputError(
      `${this.sourceName} holds more than ${KEPT.mostMiB} MiB of calibrations. Give a file with only the antennas in use.`,
    );
  }

  private readHeader(line: Line): void {
    const { label } = line;
    if (label === 'END OF HEADER') this.place = 'between';
    else if (label.startsWith('ANTEX VERSION') && Math.floor(line.number(0, 8)) !== 1) {
      throw new LineFault(`ANTEX ${line.text(0, 8)} is not read, only version 1`);
    } else if (label.startsWith('PCV TYPE') && line.has(0, 'R')) {
      throw new LineFault('its calibrations are relative to another antenna, and absolute ones are needed');
    } else if (label === 'TYPE / SERIAL NO') throw new LineFault('START OF ANTENNA is missing');
  }

  private openAntenna(line: Line): void {
    if (line.label === 'COMMENT') return;
    if (line.label !== 'TYPE / SERIAL NO') throw new LineFault('the antenna has no TYPE / SERIAL NO');
    const type = line.text(0, 20);
    const serial = line.text(20, 20);
    const satellite = /^[A-Z]\d\d$/.test(serial) && isSystem(serial[0]) ? (serial as SatelliteId) : undefined;
    this.place = (this.options.wanted?.(type, satellite) ?? true) ? 'reading' : 'skipping';
    if (this.place === 'skipping') return;
    this.keep(2 * KEPT.lineBytes);
    this.antenna = { calibration: { type, satellite, bands: [] }, zenithCount: 0, azimuthCount: 0 };
  }

  private readAntenna(antenna: OpenAntenna, line: Line): void {
    const { calibration } = antenna;
    switch (line.label) {
      case 'DAZI': {
        const stepDeg = line.number(0, 8);
        antenna.azimuthCount = stepDeg > 0 ? Math.round(360 / stepDeg) + 1 : 0;
        break;
      }
      case 'ZEN1 / ZEN2 / DZEN': {
        const [firstDeg, lastDeg, stepDeg] = [line.number(2, 6), line.number(8, 6), line.number(14, 6)];
        if (stepDeg <= 0 || lastDeg < firstDeg) throw new LineFault('its zenith angles do not increase');
        calibration.firstZenithDeg = firstDeg;
        calibration.zenithStepDeg = stepDeg;
        antenna.zenithCount = Math.round((lastDeg - firstDeg) / stepDeg) + 1;
        break;
      }
      case 'VALID FROM':
        calibration.validFrom = readTime(line, DATE, 'GPS');
        break;
      case 'VALID UNTIL':
        calibration.validUntil = readTime(line, DATE, 'GPS');
        break;
      case 'START OF FREQUENCY':
        if (antenna.zenithCount === 0) throw new LineFault('the antenna has no ZEN1 / ZEN2 / DZEN');
        antenna.band = { name: `${line.text(3, 1) || 'G'}${line.integer(4, 2, 1, 9)}`, rows: [] };
        break;
      case 'START OF FREQ RMS':
        this.place = 'deviations';
        break;
      case 'END OF FREQUENCY':
        throw new LineFault('START OF FREQUENCY is missing');
    }
  }

  private readBand(antenna: OpenAntenna, band: NonNullable<OpenAntenna['band']>, line: Line): void {
    if (line.has(60, 'COMMENT')) return;
    if (line.has(60, 'NORTH / EAST / UP')) {
      band.offsetM = [lengthM(line, 0, 10), lengthM(line, 10, 10), lengthM(line, 20, 10)];
    } else if (line.has(60, 'END OF FREQUENCY')) {
      const { name, offsetM, variationM, rows } = band;
      if (!offsetM || !variationM || rows.length !== antenna.azimuthCount) {
        throw new LineFault(`frequency ${name} of ${antenna.calibration.type} lacks some of its lines`);
      }
      const [system, digit] = name;
      const variationByAzimuthM = rows.length > 0 ? rows : undefined;
      if (isSystem(system)) {
        antenna.calibration.bands.push({ system, band: digit as Band, offsetM, variationM, variationByAzimuthM });
      }
      antenna.band = undefined;
    } else {
      const row: number[] = [];
      for (let index = 1; index <= antenna.zenithCount; index++) {
        row.push(lengthM(line, index * ROW_FIELD_WIDTH, ROW_FIELD_WIDTH));
      }
      this.keep(KEPT.numberBytes * row.length);
      // A copy has no room to grow, which halves its memory.
      if (line.has(3, 'NOAZI')) band.variationM = row.slice();
      else band.rows.push(row.slice());
    }
  }

  private closeAntenna(line: Line): void {
    if (this.place !== 'skipping') {
      const calibration = this.antenna?.band ? undefined : this.antenna?.calibration;
      if (calibration?.firstZenithDeg === undefined || calibration.zenithStepDeg === undefined) {
        throw line.fault(60, 20, 'comes before the antenna is complete');
      }
      this.emit({
        ...calibration,
        firstZenithDeg: calibration.firstZenithDeg,
        zenithStepDeg: calibration.zenithStepDeg,
      });
    }
    this.entries++;
    this.antenna = undefined;
    this.place = 'between';
  }
}
