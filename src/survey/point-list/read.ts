// From a laid-out list to points, or to the reasons why it cannot be imported.
import type { JobCoordinates } from '../coordinates/job-coordinates';
import type { NewKnownPoint } from '../known-point';
import { areaWarning } from './area';
import { hasOnlyAngles, ORDERS, otherUnitIn, type Role } from './columns';
import { layoutOf, NUMBER_ROLES, type Layout, type ListChoices } from './layout';
import { hasLostDigits, looksNumeric, numberOf } from './numbers';
import type { Row } from './table';

export type ListedPoint = Omit<NewKnownPoint, 'kind'> & { readonly line: number };

export interface Problem {
  /** Absent for one of the whole file. */
  readonly line?: number;
  /** A sentence that names the file. */
  readonly text: string;
}

export interface PointList {
  readonly layout: Layout;
  /** To be stored only if there are no problems. */
  readonly points: readonly ListedPoint[];
  readonly problems: readonly Problem[];
  readonly warnings: readonly string[];
}

class RowFault extends Error {}

const LONGEST = { name: 100, code: 2200, note: 2000 } as const;
const HEIGHTS_M = { least: -11_000, most: 9000 } as const;
/** Some grids put the number of the zone before the easting. */
const FARTHEST_M = 1e8;
/** What other code pages turn into when read as Western European: runs of accented letters, or symbols within words. */
const NOT_WESTERN = /\P{ASCII}{3}|[^\p{ASCII}\p{L}\s°±²³‘’“”–—€£§×½¼¾«»]|[²³£§×½¼¾]\p{L}/u;

/** As SQLite compares names. */
export const nameKey = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

const linesOf = (rows: readonly Row[]): string =>
  `${rows.length === 1 ? 'line' : 'lines'} ${rows
    .slice(0, 5)
    .map(({ line }) => line)
    .join(', ')}${rows.length > 5 ? ' and more' : ''}`;

/** Whole numbers and short runs of digits in turn, as in "CP1,6862035,125,652469,5". */
function hasSplitDecimals(cells: readonly string[]): boolean {
  const areWhole = (count: number): boolean =>
    cells.length > count && cells.slice(1, count + 1).every((cell) => /^-?\d+$/.test(cell));
  return areWhole(4) && cells[2].length <= 4 && (areWhole(6) || cells[1].length > 4);
}

const holdsPoints = (cell: string): boolean =>
  cell
    .split('\n')
    .slice(1)
    .some(
      (line) =>
        line
          .split(/[,;\t|]/)
          .slice(1, 3)
          .filter(looksNumeric).length === 2,
    );

/** Throws if the row's cells are not what its writer meant them to be. */
function checkCells(cells: readonly string[], { separator, header, roles, isDecimalChosen }: Layout): void {
  if (separator === 'comma' && !header && !isDecimalChosen && hasSplitDecimals(cells)) {
    throw new RowFault(
      'commas seem to be both the separator and the decimal mark. Save the list with semicolons, or choose the decimal point if they are not',
    );
  }
  if (header && cells.length > roles.length) {
    throw new RowFault('the row has more values than the header has columns. Put text with separators in quotes');
  }
  if (cells.some(holdsPoints)) throw new RowFault('a quotation mark is not closed, and takes in the points below it');
}

function pointOf({ line, cells }: Row, layout: Layout, metresPerUnit: number): ListedPoint {
  checkCells(cells, layout);
  const { roles, separator } = layout;
  const cell = (role: Role): string =>
    cells.filter((text, column) => text && roles[column] === role).join(separator === 'space' ? ' ' : ', ');
  const text = (role: keyof typeof LONGEST): string => {
    if (cell(role).length > LONGEST[role]) throw new RowFault(`the ${role} is longer than ${LONGEST[role]} characters`);
    // Exports put an apostrophe before text that a spreadsheet would run.
    return cell(role).replace(/^'(?=[-+=@])/, '');
  };
  const lengthM = (role: Role): number => {
    const value = numberOf(cell(role), layout.decimal === 'comma' ? 'comma' : 'point');
    if (cell(role) === '') throw new RowFault(`the ${role} is missing`);
    if (value === undefined) {
      const why = looksNumeric(cell(role))
        ? `does not have the decimal ${layout.decimal} that the other rows have`
        : 'is not a number';
      throw new RowFault(`the ${role} ${JSON.stringify(cell(role).slice(0, 40))} ${why}`);
    }
    if (hasLostDigits(cell(role)))
      throw new RowFault(
        `the ${role} ${cell(role)} has lost its last digits in a spreadsheet. Format the column as a number, and save again`,
      );
    if (Math.abs(value * metresPerUnit) > FARTHEST_M)
      throw new RowFault(`the ${role} ${cell(role)} is larger than any on Earth`);
    return value * metresPerUnit;
  };

  const [name, northingM, eastingM] = [text('name'), lengthM('northing'), lengthM('easting')];
  if (!name) throw new RowFault('the point has no name');
  const heightM = cell('height') === '' ? undefined : lengthM('height');
  if (heightM !== undefined && !(heightM > HEIGHTS_M.least && heightM < HEIGHTS_M.most)) {
    throw new RowFault(`${cell('height')} cannot be a height. Check the columns, and leave it empty if there is none`);
  }
  return { line, name, code: text('code'), note: text('note'), northingM, eastingM, heightM };
}

/** Each completes a sentence that begins with the name of the file. */
function fileFault(layout: Layout, choices: ListChoices, { settings, unit }: JobCoordinates): string | undefined {
  const { rows, roles, header, decimal } = layout;
  if (rows.length === 0) return 'has no row with a name, a northing and an easting';
  if (header && !choices.roles && hasOnlyAngles(header))
    return "has latitudes and longitudes. Give northings and eastings in the job's system";
  const missing = (['name', 'northing', 'easting'] as const).find((role) => !roles.includes(role));
  if (missing) return `has no column for the ${missing}`;
  const twice = NUMBER_ROLES.find((role) => roles.indexOf(role) !== roles.lastIndexOf(role));
  if (twice) return `has two columns for the ${twice}`;
  const otherUnit = NUMBER_ROLES.map((role) =>
    otherUnitIn(header?.cells[roles.indexOf(role)] ?? '', settings.unit),
  ).find(Boolean);
  if (otherUnit) return `is in "${otherUnit}" by its header, but the job is in ${unit.name}`;
  if (decimal === 'ambiguous')
    return 'has commas that could mark either decimals or thousands. Choose the decimal mark';
  const garbled =
    layout.isUnicode || choices.encoding ? undefined : rows.find(({ cells }) => NOT_WESTERN.test(cells.join()));
  return (
    garbled &&
    `is not in UTF-8, and line ${garbled.line} is not Western European text. Choose its encoding, or save it as UTF-8`
  );
}

function layoutWarnings(
  { isUnicode, rows, skipped, header, roles }: Layout,
  { encoding, order, roles: chosen }: ListChoices,
): string[] {
  const warnings = [];
  const accented =
    isUnicode || encoding ? undefined : rows.flatMap(({ cells }) => cells).find((cell) => /\P{ASCII}/u.test(cell));
  if (accented)
    warnings.push(
      `The file does not name its encoding, and was read as Western European. If "${accented}" is misspelt, choose another.`,
    );
  if (skipped.length > 0) warnings.push(`Left out as titles, comments or totals: ${linesOf(skipped)}.`);
  const first = roles.find((role) => role === 'northing' || role === 'easting');
  if (header && !chosen && first !== ORDERS[order][1])
    warnings.push(`The header puts the ${first} first, so it was read that way.`);
  const unused = chosen ? [] : (header?.cells.filter((heading, column) => heading && roles[column] === 'ignore') ?? []);
  if (unused.length > 0) warnings.push(`Columns that are not imported: ${unused.join(', ')}.`);
  return warnings;
}

/** Coordinates are taken to be in the job's system, unit and kind of height. A file that is not text throws. */
export function readPointList(
  bytes: Uint8Array,
  sourceName: string,
  choices: ListChoices,
  coordinates: JobCoordinates,
): PointList {
  const layout = layoutOf(bytes, sourceName, choices, coordinates.settings.unit);
  const fault = fileFault(layout, choices, coordinates);
  if (fault) return { layout, points: [], problems: [{ text: `${sourceName} ${fault}.` }], warnings: [] };

  const byName = new Map<string, ListedPoint>();
  const problems: Problem[] = [];
  for (const row of layout.rows) {
    try {
      const point = pointOf(row, layout, coordinates.unit.metres);
      const namesake = byName.get(nameKey(point.name));
      if (namesake) throw new RowFault(`the name ${point.name} is already on line ${namesake.line}`);
      byName.set(nameKey(point.name), point);
    } catch (error) {
      if (!(error instanceof RowFault)) throw error;
      problems.push({ line: row.line, text: `${sourceName}, line ${row.line}: ${error.message}.` });
    }
  }
  const points = [...byName.values()];
  const outside = areaWarning(points, coordinates);
  return { layout, points, problems, warnings: [...(outside ? [outside] : []), ...layoutWarnings(layout, choices)] };
}
