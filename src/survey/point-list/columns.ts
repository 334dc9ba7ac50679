// What each column of a point list holds, from its heading or its place.
import type { LinearUnit } from '../coordinates/units';
import { looksNumeric } from './numbers';
import type { Row } from './table';

export const ROLES = ['name', 'northing', 'easting', 'height', 'code', 'note', 'ignore'] as const;
export type Role = (typeof ROLES)[number];

export const ORDERS = {
  pnezd: ['name', 'northing', 'easting', 'height', 'code'],
  penzd: ['name', 'easting', 'northing', 'height', 'code'],
} as const satisfies Record<string, readonly Role[]>;
export type Order = keyof typeof ORDERS;

/** X is the easting in some countries and the northing in others, so the heading alone does not tell. */
type Meaning = Role | 'axis' | 'angle';

const HEADINGS: readonly (readonly [Meaning, RegExp])[] = [
  ['name', /^(p|pt|pnt|point|punkt|punt|punto|station)?(name|id|no|nr|num|number|nummer)?$|^(nom|nombre|matricule)$/],
  ['northing', /^(grid)?(n|north|northings?|southing|nord|norte|noord|hoch|hochwert)$/],
  ['easting', /^(grid)?(e|east|eastings?|westing|est|este|ost|oost|rechts|rechtswert)$/],
  ['height', /^(z|h|ht|el|elev|elevation|height|level|rl|alt|altitude|hohe|hoehe|hoogte|cota)$/],
  ['code', /^(d|desc|descr|description|rawdescription|code|featurecode|beschreibung|codigo|descripcion)$/],
  ['note', /^(notes?|remarks?|comments?|bemerkung)$/],
  ['axis', /^[xy]$/],
  ['angle', /^(lat|latitude|lon|long|longitude)(deg)?$/],
];

const UNIT_SUFFIX =
  /[\s_([]+(us[\s_-]*(?:survey[\s_]*)?(?:ft|feet|foot)|ftus|sft|i?ft|feet|mm|cm|km|m|met(?:re|er)s?)[)\]]?$/i;

function meaningOf(heading: string): Meaning {
  const word = heading
    .replace(UNIT_SUFFIX, '')
    .replace(/\(.*\)/, '')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z]/g, '');
  return (word && HEADINGS.find(([, pattern]) => pattern.test(word))?.[0]) || 'ignore';
}

/** The unit that a heading such as "Northing (ft)" names, if the job's is not that. Plain feet may be either foot. */
export function otherUnitIn(heading: string, unit: LinearUnit): string | undefined {
  const named = UNIT_SUFFIX.exec(heading)?.[1].toLowerCase();
  if (!named) return undefined;
  const fitting = { m: /^m$|^met/, ft: /^(i?ft|feet)$/, 'us-ft': /us|^(s?ft|feet)$/ }[unit];
  return fitting.test(named) ? undefined : named;
}

export const isHeader = ({ cells }: Row): boolean =>
  !cells.some(looksNumeric) &&
  cells.map(meaningOf).filter((meaning) => ['northing', 'easting', 'axis', 'angle'].includes(meaning)).length >= 2;

export const hasOnlyAngles = ({ cells }: Row): boolean =>
  cells.map(meaningOf).includes('angle') &&
  !cells.map(meaningOf).some((meaning) => meaning === 'northing' || meaning === 'axis');

/** Where two headings mean the same, as "height_m" and "height" do, the one with no other unit and then the first wins. */
export function rolesFromHeader({ cells }: Row, order: Order, unit: LinearUnit): Role[] {
  const meanings = cells.map(meaningOf);
  const roles = cells.map((): Role => 'ignore');
  const columnsOf = (meaning: Meaning): number[] =>
    meanings.flatMap((each, index) => (each === meaning ? [index] : []));
  for (const role of ROLES) {
    const column = columnsOf(role).find((index) => !otherUnitIn(cells[index], unit)) ?? columnsOf(role).at(0);
    if (column !== undefined) roles[column] = role;
  }
  if (!roles.includes('northing') && !roles.includes('easting')) {
    columnsOf('axis')
      .slice(0, 2)
      .forEach((column, index) => (roles[column] = ORDERS[order][index + 1]));
  }
  const secondCode = columnsOf('code').at(1);
  if (secondCode !== undefined && !roles.includes('note')) roles[secondCode] = 'note';
  // A heading that is not known keeps the meaning of its usual place.
  ORDERS[order].forEach((role, column) => {
    if (roles[column] === 'ignore' && meanings[column] === 'ignore' && !roles.includes(role)) roles[column] = role;
  });
  return roles;
}

/** What follows the description is kept as the note, or with blanks for separators as the rest of the description. */
export const rolesByPlace = (order: Order, width: number, rest: Role): Role[] =>
  Array.from({ length: Math.max(3, width) }, (_, column) => ORDERS[order].at(column) ?? rest);
