import type { PreciseEpoch, PreciseState } from '../gnss/precise-epoch';
import { isSystem, satelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { norm, type Vector3 } from '../gnss/vector';
import { InputError } from './input-error';
import { readTime, type TimeSystem, timeSystemNamed } from './text/calendar';
import { type Line, LineFault } from './text/line';
import { refuse, TextFileDecoder, type TextFormat, type Warn } from './text/text-file-decoder';

export const SP3: TextFormat = { name: 'an SP3 orbit file', signature: /^(\s*[\r\n])?#[a-d][PV ]\d{4}/, mostMiB: 128 };
const DATE = { column: 2, yearWidth: 5, partWidth: 3, secondWidth: 12 } as const;
/** A clock that is not known is written as 999999.999999 µs. */
const UNKNOWN_CLOCK_US = 999_999;
const FARTHEST_M = 1e8;
const CLOCK_EVENT_COLUMN = 74;
const MANOEUVRE_COLUMN = 78;
/** Header lines, comments, velocities and correlations. */
const UNUSED_LINES = ['##', '+', '%', '/*', 'V', 'EP', 'EV'];

/** SP3-a to SP3-d orbits and clocks. The header's span and count of epochs are not relied on. */
export class Sp3Decoder extends TextFileDecoder<PreciseEpoch> {
  private timeSystem?: TimeSystem;
  private epoch?: { readonly time: GpsTime; readonly satellites: PreciseState[] };
  private hasEpochs = false;
  private closed = false;

  /** `warn` is told of a file that is cut off. Without it, such a file is refused. */
  constructor(
    sourceName: string,
    protected readonly warn: Warn = refuse,
  ) {
    super(sourceName, SP3);
  }

  protected read(line: Line): void {
    if (line.has(0, 'P')) this.readPosition(line);
    else if (line.has(0, '*')) {
      this.closeEpoch();
      this.epoch = { time: readTime(line, DATE, this.timeSystem ?? 'GPS'), satellites: [] };
    } else if (line.has(0, '%c')) {
      this.timeSystem ??= timeSystemNamed(line.has(9, 'ccc') || line.isBlank(9, 3) ? 'GPS' : line.text(9, 3));
    } else if (line.has(0, 'EOF')) this.closed = true;
    else if (line.has(0, '#') && !line.has(1, '#')) {
      // The first line of a file, which may follow another.
      this.closeEpoch();
      this.timeSystem = undefined;
      this.closed = false;
    } else if (!line.isBlank() && !UNUSED_LINES.some((start) => line.has(0, start))) {
      throw new LineFault('it is not an SP3 record');
    }
  }

  protected finish(): void {
    this.closeEpoch();
    if (!this.hasEpochs)
      throw new InputError(`${this.sourceName} ${this.closed ? '' : 'is cut off and '}has no orbits.`);
    if (!this.closed) this.warn(`${this.sourceName} is cut off: it has no EOF line.`);
  }

  private readPosition(line: Line): void {
    if (!this.epoch) throw new LineFault('a position comes before any epoch');
    const system = line.text(1, 1) || 'G';
    if (!isSystem(system)) return;
    const satellite = satelliteId(system, line.integer(2, 2, 0, 99));
    if (this.epoch.satellites.some((state) => state.satellite === satellite)) {
      throw new LineFault(`${satellite} appears twice in one epoch`);
    }
    const positionM: Vector3 = [line.number(4, 14) * 1000, line.number(18, 14) * 1000, line.number(32, 14) * 1000];
    if (norm(positionM) > FARTHEST_M) throw new LineFault(`${satellite} is farther away than any satellite`);
    const clockUs = line.optionalNumber(46, 14) ?? UNKNOWN_CLOCK_US;
    if (positionM.every((coordinate) => coordinate === 0) || line.has(MANOEUVRE_COLUMN, 'M')) return;
    const hasClock = clockUs !== 0 && Math.abs(clockUs) < UNKNOWN_CLOCK_US && !line.has(CLOCK_EVENT_COLUMN, 'E');
    this.epoch.satellites.push({ satellite, positionM, clockS: hasClock ? clockUs / 1e6 : undefined });
  }

  private closeEpoch(): void {
    if (this.epoch && this.epoch.satellites.length > 0) {
      // A copy has no room to grow, which in a short list is most of its memory.
      this.emit({ ...this.epoch, satellites: this.epoch.satellites.slice() });
      this.hasEpochs = true;
    }
    this.epoch = undefined;
  }
}
