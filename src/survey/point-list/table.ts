// From the bytes of a delimited text file to rows of cells.
import { CsvError, parse } from 'csv-parse/sync';
import { kindOf } from '../../formats/file-kind';
import { InputError } from '../../formats/input-error';
import { decodeText, isUnicode, withPlainLineEnds } from '../../formats/text/encoding';
import { MAX_LINE_BYTES } from '../../formats/text/line';
import { checkTableSize } from '../../formats/text/table-limits';
import { looksNumeric } from './numbers';

/** In the order that settles a tie. */
export const SEPARATORS = { tab: '\t', semicolon: ';', bar: '|', comma: ',', space: ' ' } as const;
export type Separator = keyof typeof SEPARATORS;
export const SEPARATOR_NAMES = Object.keys(SEPARATORS) as Separator[];

export interface Row {
  /** Where it starts, from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

const SPREADSHEET = /^(PK\x03\x04|ÐÏ\x11à)/; // eslint-disable-line no-control-regex -- the signatures of ZIP and OLE
const MAX_LINES = 500_000;
const SAMPLE_CHARACTERS = 20_000;

export function textOf(bytes: Uint8Array, sourceName: string, encoding?: string): string {
  const text = encoding && !isUnicode(bytes) ? decodeAs(bytes, encoding, sourceName) : decodeText(bytes);
  if (SPREADSHEET.test(text)) throw new InputError(`${sourceName} is a workbook or an archive. Save the list as CSV.`);
  const plain = withPlainLineEnds(text.replaceAll('\uFEFF', ''));
  if (plain.trim() === '') throw new InputError(`${sourceName} is empty.`);
  if (plain.includes('\0') || /^\s*(<[?!]|%PDF|[[{]\s*["{])/.test(plain)) {
    throw new InputError(`${sourceName} is not a list of points: it is ${kindOf(bytes) ?? 'not delimited text'}.`);
  }
  checkTableSize(plain, sourceName, MAX_LINES);
  return plain;
}

function decodeAs(bytes: Uint8Array, encoding: string, sourceName: string): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof RangeError)
      throw new InputError(`There is no encoding "${encoding}". Give one such as windows-1250.`);
    throw new InputError(`${sourceName} is not in the encoding ${encoding}.`);
  }
}

/** Blank rows are left out, and so are the empty cells that end a row. */
export function rowsOf(text: string, separator: Separator, sourceName: string): Row[] {
  const rows: Row[] = [];
  let line = 1;
  // Columns that are lined up with blanks have any number of them, but quoted text keeps its own.
  const spaced = (): string =>
    text.replace(/("[^"]*")|^[ \t]+|([ \t]+)/gm, (_, quoted, gap) => quoted ?? (gap ? ' ' : ''));
  try {
    parse(separator === 'space' ? spaced() : text, {
      delimiter: SEPARATORS[separator],
      record_delimiter: '\n',
      ltrim: separator !== 'space' && separator !== 'tab',
      relax_column_count: true,
      relax_quotes: true,
      // A line is shorter, so only a quotation that runs on for lines can reach this.
      max_record_size: 4 * MAX_LINE_BYTES,
      on_record: (record, context) => {
        const cells = record.map((cell) => cell.trim().normalize());
        const used = cells.slice(0, cells.findLastIndex(Boolean) + 1);
        if (used.length > 0) rows.push({ line, cells: used });
        line = context.lines + 1;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`${sourceName}, line ${line}: a quotation mark is misplaced or never closed.`);
  }
  return rows;
}

export const looksLikePoint = ({ cells }: Row): boolean => cells.filter(looksNumeric).length >= 2;

/** The separator that turns the most lines into points. */
export function likelySeparator(text: string): Separator {
  const lines = text.slice(0, SAMPLE_CHARACTERS).split('\n');
  const scores = SEPARATOR_NAMES.map((name) => {
    const cellsOf = (line: string): string[] =>
      line
        .replace(/"[^"]*"/g, (quoted) => (looksNumeric(quoted.slice(1, -1)) ? '0' : 'text'))
        .split(SEPARATORS[name])
        .map((cell) => cell.trim());
    return lines.filter((line) => looksLikePoint({ line: 0, cells: cellsOf(line) })).length;
  });
  return SEPARATOR_NAMES[scores.indexOf(Math.max(...scores))];
}
