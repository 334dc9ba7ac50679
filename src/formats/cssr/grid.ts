// The grid definition of CLAS: a line for each point, with its network, number, latitude, longitude and height.
import { RAD_PER_DEG, type Geodetic } from '../../gnss/geodesy';
import { InputError } from '../input-error';
import { type Line, LineFault } from '../text/line';
import { refuse, TextFileDecoder, type TextFormat, type Warn } from '../text/text-file-decoder';

/** One network's points, in the order in which the corrections run through them. */
export interface GridNetwork {
  readonly network: number;
  readonly points: readonly Geodetic[];
}

export const WHERE_TO_GET_THE_GRID =
  'It is the file data/clas_grid.def in CLASLIB, at https://sys.qzss.go.jp/dod/en/downloads/clas.html and ' +
  'https://github.com/QZSS-Strategy-Office/claslib.';

const GRID: TextFormat = {
  name: 'a CLAS grid definition (clas_grid.def)',
  signature: /Compact\W+Network\W+ID|<CSSR Grid Definition>|^\W*1\W+1\W+\d\d[.,]\d+\W+1\d\d[.,]\d/im,
  mostMiB: 1,
};
const COLUMNS = ['network', 'number', 'latitude', 'longitude', 'height'] as const;
/** What the messages' fields can count. */
const MOST = { network: 31, number: 63 } as const;
const HIGHEST_M = 10_000;
/** Past this, a line can have only a spreadsheet's empty columns. */
const LONGEST_LINE = 300;
const NUMBER = /^[-+]?\d+([.,]\d*)?(e[-+]?\d+)?$/i;

/** Blanks separate the columns as published. A spreadsheet may have put tabs, semicolons or commas in their place. */
function cellsOf(text: string): string[] {
  const plain = text.normalize('NFKC').replace(/^[\s,;|]+|[\s,;|]+$/g, '');
  const quoted = /^"[^"]*"([\s,;|]+"[^"]*")*$/.test(plain) ? plain.match(/(?<=(?:^|"[\s,;|]+)")[^"]*(?=")/g) : null;
  const cells = plain.split(/[\s;|]+/);
  return (quoted ?? (cells.length < COLUMNS.length || /,\s/.test(plain) ? plain.split(/[\s,;|]+/) : cells)).map(
    (cell) => cell.trim(),
  );
}

export class GridDecoder extends TextFileDecoder<GridNetwork> {
  private readonly networks = new Map<number, Map<number, Geodetic>>();
  private unfinishedLine?: number;
  protected readonly warn: Warn = refuse;

  constructor(sourceName: string) {
    super(sourceName, GRID);
  }

  protected read(line: Line): void {
    const text = line.text();
    if (text.startsWith('<CSSR')) {
      throw new InputError(
        `${this.sourceName} is a grid definition in the form of 2018. The present one is needed. ${WHERE_TO_GET_THE_GRID}`,
      );
    }
    const cells = cellsOf(text.slice(0, LONGEST_LINE));
    const isHeading = !NUMBER.test(cells[0]) && (this.networks.size === 0 || /^(#|Compact|$)/i.test(cells[0]));
    if (isHeading) return;
    this.unfinishedLine = line.ordinal;
    this.readPoint(cells);
    this.unfinishedLine = undefined;
  }

  protected finish(): void {
    const { sourceName, unfinishedLine } = this;
    if (unfinishedLine)
      throw new InputError(`${sourceName} is cut off or damaged in its last line, ${unfinishedLine}.`);
    if (this.networks.size === 0) throw new InputError(`${sourceName} has no grid point. ${WHERE_TO_GET_THE_GRID}`);
    for (const [network, byNumber] of [...this.networks].sort(([a], [b]) => a - b)) {
      const points = Array.from({ length: byNumber.size }, (_, index) => {
        const point = byNumber.get(index + 1);
        if (!point) throw new InputError(`${sourceName} lacks point ${index + 1} of network ${network}.`);
        return point;
      });
      this.emit({ network, points });
    }
  }

  private readPoint(cells: readonly string[]): void {
    if (cells.length !== COLUMNS.length) {
      throw new LineFault(`a grid point has ${COLUMNS.length} numbers (${COLUMNS.join(', ')}), not ${cells.length}`);
    }
    const [network, number, latitudeDeg, longitudeDeg, heightM] = cells.map((cell, column) => {
      if (!NUMBER.test(cell)) throw new LineFault(`the ${COLUMNS[column]} "${cell}" is not a number`);
      return Number(cell.replace(',', '.'));
    });
    const counts = (value: number, most: number): boolean => Number.isInteger(value) && value >= 1 && value <= most;
    if (!counts(network, MOST.network) || !counts(number, MOST.number)) {
      throw new LineFault(`networks count from 1 to ${MOST.network}, and their points from 1 to ${MOST.number}`);
    }
    if (Math.abs(latitudeDeg) > 90 || Math.abs(longitudeDeg) > 360) {
      throw new LineFault(`${latitudeDeg}, ${longitudeDeg} is not a latitude and a longitude in degrees`);
    }
    if (!(Math.abs(heightM) < HIGHEST_M)) throw new LineFault(`${cells[4]} is not a height in metres`);
    const point = { latitudeRad: latitudeDeg * RAD_PER_DEG, longitudeRad: longitudeDeg * RAD_PER_DEG, heightM };
    const byNumber = this.networks.get(network) ?? new Map<number, Geodetic>();
    if (JSON.stringify(byNumber.get(number) ?? point) !== JSON.stringify(point)) {
      throw new LineFault(`point ${number} of network ${network} was given before, at another place`);
    }
    this.networks.set(network, byNumber.set(number, point));
  }
}
