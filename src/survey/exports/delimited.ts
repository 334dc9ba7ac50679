import { stringify } from 'csv-stringify/sync';
import { fixed } from './listing';
import type { Passage, Passages } from './passage';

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

const SECTIONS = { byteOrderMark: 0, rows: 1 };
/** The library checks its options at each call, so it is given many rows at once. */
const BATCH_ROWS = 100;

/** A whole file, as spreadsheets expect it. */
export function* delimited(rows: Iterable<readonly Cell[]>, decimalsOf: (column: number) => number): Passages {
  const batch: (readonly Cell[])[] = [];
  let isAscii = true;
  const passage = (): Passage => {
    const csv = csvLines(batch.splice(0), decimalsOf, 'windows');
    isAscii &&= !/\P{ASCII}/u.test(csv);
    return [SECTIONS.rows, csv];
  };
  for (const row of rows) if (batch.push(row) === BATCH_ROWS) yield passage();
  yield passage();
  // Excel reads UTF-8 only after a byte-order mark, which some other programs trip on. ASCII needs none.
  if (!isAscii) yield [SECTIONS.byteOrderMark, '\uFEFF'];
}
