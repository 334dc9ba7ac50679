import { CsvError, parse } from 'csv-parse/sync';
import { wrongKind } from '../formats/file-kind';
import { InputError } from '../formats/input-error';
import { parseMetres } from '../formats/stations';
import { decodeEightBit } from '../formats/text/encoding';
import { MAX_LINE_BYTES } from '../formats/text/line';
import { LineSplitter } from '../formats/text/line-splitter';
import type { Warn } from '../formats/text/text-file-decoder';
import { parseGpsTime } from '../gnss/time';
import { SolvedEpochs, STATUSES, type SolvedEpoch } from './solved-epochs';

export interface SolvedFile {
  readonly name: string;
  /** Whether it was solved in the paper's regional PPP mode. */
  readonly ppp: boolean;
  readonly epochs: Iterable<SolvedEpoch> & { readonly length: number };
}

const NEEDED = ['time_gps', 'status', 'x_m', 'y_m', 'z_m'] as const;
const EXPECTED = 'a file of solutions';
const MISQUOTED = 'a quotation mark is misplaced or never closed';

function readEpoch(cell: (column: string) => string, refusal: (cause: string) => InputError): SolvedEpoch {
  const time = parseGpsTime(cell('time_gps'));
  if (time === undefined) throw refusal(`"${cell('time_gps')}" is not a time such as 2018-01-21T21:03:00`);
  const status = STATUSES.find((each) => each === cell('status').toLowerCase());
  if (!status) throw refusal(`the status "${cell('status')}" is not one of ${STATUSES.join(', ')}`);
  if (status === 'none') return { time, status };
  const [x, y, z] = ['x_m', 'y_m', 'z_m'].map((column) => {
    const metres = parseMetres(cell(column));
    if (Number.isFinite(metres)) return metres;
    throw refusal(`${column} is "${cell(column)}", where metres such as 1234.567 are needed`);
  });
  return { time, status, ecef: [x, y, z] };
}

/** Takes a file's lines in their order. What comes before the header is passed over. */
class SolvedReader {
  readonly epochs = new SolvedEpochs();
  ppp = false;
  hasPosition = false;
  delimiter?: string;
  private columns: readonly string[] = [];
  /** The lines so far of a row that has a line break within quotes. */
  private open = '';
  private line = 0;

  constructor(
    private readonly name: string,
    private readonly warn: Warn,
  ) {}

  read(text: string, line: number, isWhole: boolean): void {
    if (this.delimiter === undefined && !/time_gps/i.test(text)) return;
    this.delimiter ??= /[,;\t|]/.exec(text)?.[0] ?? ',';
    if (this.open === '') this.line = line;
    const row = this.open + text;
    const quotes = row.split('"').length - 1;
    this.open = quotes % 2 === 1 ? `${row}\n` : '';
    if (this.open.length > MAX_LINE_BYTES) throw this.refusal(MISQUOTED);
    if (this.open !== '') return;
    const cells = quotes === 0 ? row.split(this.delimiter) : this.quotedCells(row);
    this.readRow(
      cells.map((cell) => cell.trim()),
      isWhole,
    );
  }

  end(): void {
    if (this.open !== '') throw this.refusal(MISQUOTED);
  }

  private readonly refusal = (cause: string): InputError =>
    new InputError(`${this.name}, line ${this.line}: ${cause}.`);

  private quotedCells(row: string): string[] {
    try {
      return parse(row, { delimiter: this.delimiter, trim: true })[0] ?? [];
    } catch (error) {
      throw error instanceof CsvError ? this.refusal(MISQUOTED) : error;
    }
  }

  private readRow(cells: readonly string[], isWhole: boolean): void {
    if (cells.some((cell) => /^time_gps$/i.test(cell))) {
      this.columns = cells.map((cell) => cell.toLowerCase());
      const missing = NEEDED.find((column) => !this.columns.includes(column));
      if (missing) throw this.refusal(`the column ${missing} is missing`);
      return;
    }
    const { columns } = this;
    if (columns.length === 0 || !cells.some(Boolean)) return;
    if (cells.slice(columns.length).some(Boolean))
      throw this.refusal('the row has more values than the header has columns');
    if (!isWhole && cells.length < columns.length) {
      return this.warn(`${this.name} is cut off in line ${this.line}. What came before was used.`);
    }
    const cell = (column: string): string => cells[columns.indexOf(column)] ?? '';
    const epoch = readEpoch(cell, this.refusal);
    this.epochs.push(epoch);
    this.hasPosition ||= epoch.ecef !== undefined;
    this.ppp ||= cell('reason') === 'ppp-mode';
  }
}

/** Reads what `solve`, `rover` and `replay` print, also after a shell or a spreadsheet has saved it its own way. */
export function readSolvedFile(content: Uint8Array | Iterable<Uint8Array>, name: string, warn: Warn): SolvedFile {
  const reader = new SolvedReader(name, warn);
  const lines = new LineSplitter(name, ({ bytes, start, length, ordinal, terminated }) =>
    reader.read(decodeEightBit(bytes.subarray(start, start + length)), ordinal, terminated),
  );
  let head: Uint8Array | undefined;
  try {
    for (const chunk of content instanceof Uint8Array ? [content] : content) {
      head ??= Uint8Array.from(chunk);
      lines.push(chunk);
    }
    lines.end();
  } catch (error) {
    // A file of another kind need not have lines at all.
    if (reader.delimiter !== undefined || !head || !(error instanceof InputError)) throw error;
  }
  if (reader.delimiter === undefined) throw wrongKind(name, head ?? new Uint8Array(), EXPECTED);
  reader.end();
  if (!reader.hasPosition) throw new InputError(`${name} has no row with a position.`);
  return { name, ppp: reader.ppp, epochs: reader.epochs };
}
