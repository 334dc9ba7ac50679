import type { GnssMessage } from '../decoder';
import { InputError } from '../input-error';
import { DOS_END_OF_FILE, LABEL_COLUMN, type Line, LineFault } from '../text/line';
import { TextFileDecoder, type TextFormat } from '../text/text-file-decoder';
import type { Emit, RinexBody } from './body';
import { HatanakaObservations } from './hatanaka';
import { JoinedSpans } from './joined-spans';
import { NavigationBody } from './navigation';
import { ObservationHeader } from './observation-header';
import { Rinex2Observations, Rinex3Observations } from './plain-observations';

export const RINEX: TextFormat = {
  name: 'a RINEX observation or navigation file',
  signature: /^(\s*[\r\n])?(.{60}CRINEX VERS|.{20}[ONGHLEJ].{39}RINEX VERSION)/,
};

/** A RINEX 2 navigation file's type letter names its system. */
const NAVIGATION_SYSTEMS: Readonly<Record<string, string | undefined>> = {
  N: 'G',
  G: 'R',
  H: 'S',
  L: 'E',
  E: 'E',
  J: 'J',
};
const MAX_DAMAGE_WARNINGS = 10;
const ENDS_EARLY = 'another file begins before the last one has ended';

const opensFile = (line: Line, column = 0): boolean =>
  line.has(column + LABEL_COLUMN, 'RINEX VERSION') || line.has(column + LABEL_COLUMN, 'CRINEX VERS');

/** Where the next file begins in a line, if it was joined to one that has no last line end. */
function seamIn(line: Line): number | undefined {
  for (let column = line.length - 'CRINEX VERS'.length - LABEL_COLUMN; column > 0; column--) {
    if (opensFile(line, column)) return column;
  }
  return undefined;
}

/** A header being read, and how to go on after it. */
interface OpenHeader {
  read(line: Line): void;
  body(): RinexBody;
}

/** RINEX 2, 3 and 4 observations (also Hatanaka) and navigation, and several such files joined end to end. */
export class RinexDecoder extends TextFileDecoder<GnssMessage> {
  private readonly spans = new JoinedSpans();
  private compact = false;
  private header?: OpenHeader;
  private body?: RinexBody;
  private recovering = false;
  private damagedPlaces = 0;
  private firstDamage?: string;
  private records = 0;
  private lastLineIsBroken = false;
  private lastLineDoubt?: string;

  constructor(sourceName: string) {
    super(sourceName, RINEX);
  }

  protected warn(text: string): void {
    this.emit({ kind: 'warning', text });
  }

  protected read(line: Line): void {
    if (opensFile(line) && !this.body?.inEvent) this.openFile(line);
    else if (this.body) this.readBody(this.body, line);
    else if (this.header && line.labelColumn('END OF HEADER') >= 0) {
      this.body = this.header.body();
      this.compact = this.recovering = false;
    } else this.header?.read(line);
  }

  protected finish(): void {
    const { sourceName, body } = this;
    body?.flush?.();
    if (this.records === 0 && !body) throw new InputError(`${sourceName} is cut off: its header has no end.`);
    const isCut = !body || body.inRecord || this.lastLineIsBroken;
    if (this.records === 0 && (isCut || this.firstDamage)) {
      const lack = `has no whole ${body?.recordName}`;
      throw new InputError(
        this.firstDamage ? `${this.firstDamage}. The file ${lack}.` : `${sourceName} is cut off: it ${lack}.`,
      );
    }
    if (this.records === 0 && body?.recordName === 'epoch') {
      throw new InputError(`${sourceName} has a header but no observations.`);
    }
    if (this.damagedPlaces > MAX_DAMAGE_WARNINGS) {
      this.warn(`${sourceName} is damaged in ${this.damagedPlaces - MAX_DAMAGE_WARNINGS} more places.`);
    }
    if (this.spans.repeated > 0) {
      const count = this.spans.repeated === 1 ? '1 epoch' : `${this.spans.repeated} epochs`;
      this.warn(`${sourceName} is joined from files that overlap. Of the later ones, ${count} had to be left out.`);
    }
    if (isCut) this.warn(`${sourceName} is cut off: its last ${body?.recordName ?? 'header'} is incomplete.`);
    else if (this.lastLineDoubt) this.warn(`${sourceName} may be cut off: ${this.lastLineDoubt}.`);
  }

  private openFile(line: Line): void {
    this.body?.flush?.();
    if (this.body?.inRecord) this.reportDamage(this.body, line, ENDS_EARLY);
    this.body = this.header = undefined;
    this.spans.beginFile();
    if (line.has(LABEL_COLUMN, 'CRINEX')) {
      this.compact = true;
      return;
    }
    const version = line.number(0, 20);
    if (version < 2 || version >= 5) throw new LineFault(`RINEX ${version} is not read, only versions 2, 3 and 4`);
    const emit: Emit = (message) => {
      if (message.kind === 'epoch' && !this.spans.isNew(message.epoch.time)) return;
      if (message.kind !== 'receiver') this.records++;
      this.emit(message);
    };
    if (line.has(20, 'O')) {
      const header = new ObservationHeader(version, line.letter(40));
      const Plain = version < 3 ? Rinex2Observations : Rinex3Observations;
      const Body = this.compact ? HatanakaObservations : Plain;
      this.header = { read: (next) => header.read(next), body: () => new Body(header, emit) };
      return;
    }
    const typeSystem = NAVIGATION_SYSTEMS[line.letter(20)];
    if (!typeSystem) throw new LineFault('this part holds neither observations nor navigation records');
    // RINEX 2.12 has one type letter for all, and names the system where observation files do.
    const system = typeSystem === 'G' && 'RECJS'.includes(line.letter(40)) ? line.letter(40) : typeSystem;
    this.header = { read: () => undefined, body: () => new NavigationBody(version, system, emit) };
  }

  private readBody(body: RinexBody, line: Line): void {
    if (this.recovering && (this.readSeam(body, line) || !body.startsRecord(line))) return;
    const { inRecord, inEvent } = body;
    const { ordinal } = line;
    try {
      body.read(line);
      this.recovering = false;
      if (!line.terminated && !line.isBlank()) this.lastLineDoubt = body.doubtAbout(line);
    } catch (error) {
      // An event's lines say how to read all that follows, so a fault in one cannot be skipped.
      if (!(error instanceof LineFault) || (inEvent && !body.startsRecord(line))) throw error;
      const hasAdvanced = line.ordinal > ordinal;
      if (hasAdvanced) this.recovering = false;
      if (opensFile(line) && !inEvent) return this.openFile(line);
      if (this.readSeam(body, line)) return;
      body.abandon(line);
      if (!line.terminated) this.lastLineIsBroken = true;
      else if (!this.recovering) this.reportDamage(body, line, error.message);
      this.recovering = true;
      if (inRecord || hasAdvanced) this.readBody(body, line);
    }
  }

  /** Reads a line that ends one file and begins the next. Returns false for any other. */
  private readSeam(body: RinexBody, line: Line): boolean {
    const seam = seamIn(line);
    if (seam === undefined) return false;
    const last = line.part(0, line.at(seam - 1) === DOS_END_OF_FILE ? seam - 1 : seam, false);
    if (last.length > 0) this.readBody(body, last);
    if (this.lastLineIsBroken) this.reportDamage(body, line, ENDS_EARLY);
    else if (this.lastLineDoubt)
      this.warn(
        `${this.sourceName}, line ${line.ordinal}: the file that ends here may be cut off: ${this.lastLineDoubt}.`,
      );
    this.lastLineIsBroken = false;
    this.lastLineDoubt = undefined;
    this.openFile(line.part(seam, line.length - seam));
    return true;
  }

  private reportDamage(body: RinexBody, line: Line, cause: string): void {
    if (++this.damagedPlaces > MAX_DAMAGE_WARNINGS) return;
    const loss =
      body instanceof HatanakaObservations
        ? 'Hatanaka epochs build on each other, so they are left out up to the next one written in full, if any'
        : `That ${body.recordName} is left out`;
    const damage = `${this.sourceName}, line ${line.ordinal}: ${cause}`;
    this.firstDamage ??= damage;
    this.warn(`${damage}. ${loss}.`);
  }
}
