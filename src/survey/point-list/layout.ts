// Works out how a point list is laid out, wherever the user has not said.
import { isUnicode } from '../../formats/text/encoding';
import type { LinearUnit } from '../coordinates/units';
import { isHeader, rolesByPlace, rolesFromHeader, type Order, type Role } from './columns';
import { likelyDecimalMark, looksNumeric, type DecimalMark } from './numbers';
import { likelySeparator, looksLikePoint, rowsOf, textOf, type Row, type Separator } from './table';

export interface ListChoices {
  /** Of the columns, where no header names them. */
  readonly order: Order;
  /** Of a file that is not Unicode. */
  readonly encoding?: string;
  readonly separator?: Separator;
  readonly decimal?: DecimalMark;
  readonly roles?: readonly Role[];
}

export interface Layout {
  readonly isUnicode: boolean;
  readonly separator: Separator;
  readonly decimal: DecimalMark | 'ambiguous';
  readonly isDecimalChosen: boolean;
  readonly roles: readonly Role[];
  readonly header?: Row;
  /** Titles, comments and a spreadsheet's row of totals. */
  readonly skipped: readonly Row[];
  readonly rows: readonly Row[];
}

export const NUMBER_ROLES = ['northing', 'easting', 'height'] as const;

const isComment = ({ cells }: Row): boolean => /^(#|\/\/)/.test(cells[0]);
const isTotal = ({ cells }: Row): boolean => /^(grand )?(totals?|sum|summe|average):?$/i.test(cells[0]);
/** Enough like a point that leaving it out as a title could lose one. */
const mayBePoint = (row: Row): boolean =>
  looksLikePoint(row) ||
  (row.cells.length >= 3 && row.cells.slice(1).some((cell) => looksNumeric(cell) || /^\W*\d{3}.*\d[.,]\d/.test(cell)));

export function layoutOf(bytes: Uint8Array, sourceName: string, choices: ListChoices, unit: LinearUnit): Layout {
  const text = textOf(bytes, sourceName, choices.encoding);
  const separator = choices.separator ?? likelySeparator(text);
  const all = rowsOf(text, separator, sourceName);

  const firstPoint = all.findIndex((row) => mayBePoint(row) && !isComment(row));
  const headerIndex = all.slice(0, 50).findIndex(isHeader);
  const header = headerIndex < 0 ? undefined : all[headerIndex];
  const isRepeatedHeader = ({ cells }: Row): boolean => cells.join() === header?.cells.join();
  const isUnits = (index: number, { cells }: Row): boolean =>
    index === headerIndex + 1 && !cells.some((cell) => /\d/.test(cell)) && cells.every((cell) => cell.length <= 8);
  // Under a header every row has to be a point. Above it, only one that could pass for a point with coordinates.
  const isData = (row: Row, index: number): boolean => {
    if (isComment(row) || isRepeatedHeader(row) || (index === all.length - 1 && isTotal(row))) return false;
    if (!header) return firstPoint >= 0 && index >= firstPoint;
    return index > headerIndex
      ? !isUnits(index, row)
      : row.cells.length >= 3 && looksLikePoint(row) && row.cells.length >= header.cells.length - 2;
  };
  const rows = all.filter(isData);
  const skipped = all.filter((row, index) => !isData(row, index) && !isRepeatedHeader(row));

  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const rest = separator === 'space' ? 'code' : 'note';
  const roles =
    choices.roles ?? (header ? rolesFromHeader(header, choices.order, unit) : rolesByPlace(choices.order, width, rest));
  const numbers = rows.flatMap(({ cells }) => NUMBER_ROLES.map((role) => cells[roles.indexOf(role)] ?? ''));
  const decimal = choices.decimal ?? likelyDecimalMark(numbers);
  return {
    isUnicode: isUnicode(bytes),
    separator,
    decimal,
    isDecimalChosen: choices.decimal !== undefined,
    roles,
    header,
    skipped,
    rows,
  };
}
