import { RAD_PER_DEG } from '../gnss/geodesy';
import type { OceanLoadingRecord } from '../gnss/ocean-loading-record';
import { InputError } from './input-error';
import { type Line, LineFault } from './text/line';
import { refuse, TextFileDecoder, type TextFormat, type Warn } from './text/text-file-decoder';

/** The provider's file begins with comments. A site cut out of one begins with its name. */
const BLQ: TextFormat = {
  name: 'a BLQ ocean loading file',
  signature: /^[ \t]*\$\$|^[ \t]*(0?\.\d{5}[ \t]+){10}0?\.\d{5}/m,
  mostMiB: 16,
};
const TIDES = 11;
const AMPLITUDE_ROWS = 3;
const ROWS = 6;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)$/;
/** The largest on Earth are about 0.1 m. */
const MAX_AMPLITUDE_M = 0.5;

interface OpenSite {
  readonly name: string;
  place?: { readonly longitudeRad: number; readonly latitudeRad: number };
  readonly rows: number[][];
}

/** Ocean loading in Onsala's BLQ form: a site's name, three rows of amplitudes and three of phases. */
export class BlqDecoder extends TextFileDecoder<OceanLoadingRecord> {
  private site?: OpenSite;
  private hasSites = false;

  /** `warn` is told of a file that is cut off. Without it, such a file is refused. */
  constructor(
    sourceName: string,
    protected readonly warn: Warn = refuse,
  ) {
    super(sourceName, BLQ);
  }

  protected read(line: Line): void {
    const text = line.text();
    if (text.startsWith('$$')) {
      const place = /lon\/lat:\s*(-?\d+\.\d+)\s*(-?\d+\.\d+)/.exec(text);
      if (!place || !this.site) return;
      this.site.place = { longitudeRad: Number(place[1]) * RAD_PER_DEG, latitudeRad: Number(place[2]) * RAD_PER_DEG };
    } else if (text === '') return;
    else if (this.site) this.readRow(this.site, text, line.terminated);
    else if (text.split(/\s+/).length === TIDES) throw new LineFault('a row of tides stands where a name should');
    else this.site = { name: text, rows: [] };
  }

  protected finish(): void {
    const { sourceName, site } = this;
    if (!this.hasSites) throw new InputError(`${sourceName} ${site ? 'is cut off and ' : ''}has no site.`);
    if (site) this.warn(`${sourceName} is cut off: site ${site.name} is incomplete.`);
  }

  private readRow({ name, place, rows }: OpenSite, text: string, terminated: boolean): void {
    const words = text.split(/\s+/);
    if (words.length !== TIDES || !words.every((word) => NUMBER.test(word)) || !(terminated || /\.\d+$/.test(text))) {
      throw new LineFault(`site ${name} needs a row of ${TIDES} numbers here`);
    }
    const values = words.map(Number);
    if (rows.length >= AMPLITUDE_ROWS) rows.push(values.map((phaseDeg) => phaseDeg * RAD_PER_DEG));
    else if (values.every((amplitudeM) => amplitudeM >= 0 && amplitudeM < MAX_AMPLITUDE_M)) rows.push(values);
    else throw new LineFault(`site ${name} needs a row of amplitudes in metres here`);
    if (rows.length < ROWS) return;

    this.emit({
      name,
      ...place,
      amplitudesM: { up: rows[0], west: rows[1], south: rows[2] },
      phasesRad: { up: rows[3], west: rows[4], south: rows[5] },
    });
    this.hasSites = true;
    this.site = undefined;
  }
}
