import { stringify } from 'csv-stringify/sync';
import { fixed } from './listing';

export type Cell = string | number | undefined;
type Rows = readonly (readonly Cell[])[];

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function csvLines(rows: Rows, decimalsOf: (column: number) => number, lineEnds: 'windows' | 'unix'): string {
  return stringify([...rows], {
    record_delimiter: lineEnds,
    // Spreadsheets in many countries split at semicolons or tabs too, and a formula could start after one.
    quoted_match: /[;\t\r\n]/,
    cast: {
      string: (text) => (/^[-+=@\t\r＋－＝＠]/.test(text) ? `'${text}` : text),
      number: (value, { index }) => fixed(value, decimalsOf(index)),
    },
  });
}

/** A whole file, as spreadsheets expect it. */
export function delimited(rows: Rows, decimalsOf: (column: number) => number): string {
  const csv = csvLines(rows, decimalsOf, 'windows');
  // Excel reads UTF-8 only after a byte-order mark, which some other programs trip on. ASCII needs none.
  return /\P{ASCII}/u.test(csv) ? `\uFEFF${csv}` : csv;
}
