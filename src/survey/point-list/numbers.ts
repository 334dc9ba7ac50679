// Coordinates as people and spreadsheets write them.

export type DecimalMark = 'point' | 'comma';

/** Wide digits, the true minus sign, a spreadsheet's marks for text, and the blanks or apostrophes between thousands. */
const plain = (cell: string): string =>
  cell
    .normalize('NFKC')
    .replace(/^="(.*)"$|^'(.*)$/, '$1$2')
    .replace(/^[−–]/, '-')
    .replace(/(?<=^[-+]?\d{1,3}(?:[ '’]\d{3})*)[ '’](?=\d{3}(?!\d))/g, '');

const SYNTAX: Record<DecimalMark, RegExp> = {
  point: /^[-+]?((\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i,
  comma: /^[-+]?((\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?|,\d+)(e[-+]?\d+)?$/i,
};

const fits = (cell: string, mark: DecimalMark): boolean => SYNTAX[mark].test(plain(cell));

export const looksNumeric = (cell: string): boolean => fits(cell, 'point') || fits(cell, 'comma');

export function numberOf(cell: string, mark: DecimalMark): number | undefined {
  if (!fits(cell, mark)) return undefined;
  const digits = mark === 'point' ? plain(cell).replaceAll(',', '') : plain(cell).replaceAll('.', '').replace(',', '.');
  return Number.isFinite(Number(digits)) ? Number(digits) : undefined;
}

/** A spreadsheet shows 5412345.678 as 5.41E+06 or 5.41235E+06, and saves it so. */
export function hasLostDigits(cell: string): boolean {
  const [, decimals = '', exponent] = /(?:[.,](\d*))?e\+?(\d+)$/i.exec(cell) ?? [];
  return exponent !== undefined && decimals.length <= 5 && decimals.length - Number(exponent) < 2;
}

/**
 * The mark that most cells prove, as "12,5" does and "1,234" does not. With no proof it is the point, unless a comma
 * could be either mark.
 */
export function likelyDecimalMark(cells: readonly string[]): DecimalMark | 'ambiguous' {
  const proofs = (mark: DecimalMark, other: DecimalMark): number =>
    cells.filter((cell) => fits(cell, mark) && !fits(cell, other)).length;
  const [points, commas] = [proofs('point', 'comma'), proofs('comma', 'point')];
  if (points + commas > 0) return commas > points ? 'comma' : 'point';
  return cells.some((cell) => cell.includes(',') && looksNumeric(cell)) ? 'ambiguous' : 'point';
}
