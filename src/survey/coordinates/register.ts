// Finds a coordinate system by code or name in the register, or reads it from WKT or a PROJ string.
import { InputError } from '../../formats/input-error';
import type { CoordinateSystem } from '../job';
import { registeredShift } from './datum-shifts';
import { derive } from './derived';
import { codeOf, loadEntries, loadProjected, numberInCode, type EpsgEntry } from './epsg-entries';
import { datumKey } from './frames';
import { checkedProjString, projParameters } from './proj-string';
import { Projection } from './projection';
import { searchSystems } from './search';
import { unitOfLength } from './units';
import { GEOID_APART, NOT_PROJECTED, unusable } from './unusable';
import { readWkt, wktDatum } from './wkt';

/** WKT of the register's systems has under 3,000 characters on one line. */
const LONGEST_DEFINITION = 20_000;
/** The register has lost the axes of the Gusterberg and St. Stephen grids, which point south and west. */
const SOUTH_ORIENTED = ['8044', '8045'];
const PROJ_DATUMS: Record<string, string | undefined> = {
  WGS84: 'WGS 84',
  NAD83: 'NAD83',
  NAD27: 'NAD27',
  OSGB36: 'OSGB36',
};

/** `text` is a code, a name, WKT or a PROJ string. A system that cannot be done right is refused by name. */
export async function findSystem(text: string): Promise<CoordinateSystem> {
  const given = text.trim();
  if (given.length > LONGEST_DEFINITION) {
    throw new InputError(`This is no coordinate system: it is longer than ${LONGEST_DEFINITION} characters.`);
  }
  const code = numberInCode(given);
  if (code) {
    const entry = (await loadEntries())[code];
    if (!entry) throw new InputError(`Trigpoint's register has no system ${given}. Give it as WKT or a PROJ string.`);
    return fromEntry(entry);
  }
  if (/^(epsg:)?\d+\s*\+\s*(epsg:)?\d+$/i.test(given))
    throw new InputError(`${given} includes heights. ${GEOID_APART}.`);
  if (/(^|[\s+])proj\s*=/.test(given)) return fromProjString(given);
  if (/^[A-Z_]+\s*\[/i.test(given)) return fromWkt(given);
  return fromName(given);
}

async function fromName(name: string): Promise<CoordinateSystem> {
  const matches = await searchSystems(name);
  const exact = matches.filter((match) => datumKey(match.name) === datumKey(name));
  const found = exact.length > 0 ? exact : matches;
  if (found.length === 1) return findSystem(found[0].code);
  if (found.length === 0)
    throw new InputError(`No coordinate system is named "${name}". Give its EPSG code, WKT or a PROJ string.`);
  const examples = found.slice(0, 4).map((match) => `${match.code} (${match.name})`);
  throw new InputError(`"${name}" fits ${found.length} systems, such as ${examples.join(', ')}. Give one code.`);
}

function usable(name: string, projString: string, label = name): { system: CoordinateSystem; projection: Projection } {
  const definition = checkedProjString(projString, label);
  const projection = new Projection(definition, label);
  const unit = unitOfLength(projection.metresPerUnit);
  if (!unit) throw unusable(label, 'its unit is not the metre, the international foot or the US survey foot');
  return { system: { name, definition, unit }, projection };
}

/** Some entries have no WKT, but their names begin with the datum's. */
const datumOf = ({ wkt, name }: EpsgEntry): string | undefined => wktDatum(wkt ?? '') ?? /^(.+) \/ /.exec(name)?.[1];

/** The register's account of the way from an entry's datum to WGS 84. */
function shiftOf(entry: EpsgEntry): CoordinateSystem['toWgs84'] {
  const { proj4, accuracy } = entry;
  const parameters = projParameters(proj4 ?? '');
  const isNull = ['WGS84', 'NAD83'].includes(parameters.get('datum') ?? '');
  const listed = parameters.get('towgs84')?.split(',').map(Number) ?? (isNull ? [0, 0, 0] : undefined);
  return registeredShift(datumOf(entry) ?? '', listed, Number(accuracy) || undefined);
}

function fromEntry(entry: EpsgEntry): CoordinateSystem {
  const { name, kind, proj4, wkt, bbox } = entry;
  const label = `${codeOf(entry)} (${name})`;
  if (kind === 'CRS-COMPOUNDCRS') {
    const horizontal = /AUTHORITY\["EPSG","(\d+)"\]\],VERT_CS/.exec(wkt ?? '')?.[1];
    throw new InputError(
      `${label} includes heights. ${GEOID_APART}.${horizontal ? ` That system is EPSG:${horizontal}.` : ''}`,
    );
  }
  if (kind !== 'CRS-PROJCRS') throw new InputError(`${label} ${NOT_PROJECTED}.`);
  const projString = proj4 || (wkt && readWkt(wkt).projString);
  if (!projString) throw unusable(label, 'the register does not hold its definition');
  // The shift is kept apart, and corrected, in `toWgs84`.
  const unshifted = projString.replace(/\+towgs84=\S+/, '');
  const axes = SOUTH_ORIENTED.includes(entry.code) ? ' +axis=swu' : '';
  const { system } = usable(name, unshifted + axes, label);
  return {
    ...system,
    code: codeOf(entry),
    datum: datumOf(entry),
    bounds: bbox ? { northDeg: bbox[0], westDeg: bbox[1], southDeg: bbox[2], eastDeg: bbox[3] } : undefined,
    toWgs84: shiftOf(entry),
  };
}

function fromProjString(text: string): CoordinateSystem {
  const parameters = projParameters(text);
  const name = `Custom ${parameters.get('proj')} system`;
  const { system, projection } = usable(name, text, 'The PROJ string');
  const datum = parameters.get('datum');
  const isStated = parameters.has('towgs84') || (datum !== undefined && datum !== 'NAD27');
  const helmert = projection.helmert ?? [0, 0, 0];
  return { ...system, datum: datum && (PROJ_DATUMS[datum] ?? datum), toWgs84: isStated ? { helmert } : undefined };
}

/** The entry's system, if it gives the same coordinates as this projection. WKT 1 has no area, but its twin does. */
function twinOf(projection: Projection, entry: EpsgEntry): CoordinateSystem | undefined {
  const compared = derive(() => {
    const system = fromEntry(entry);
    const corner = { latitudeDeg: system.bounds?.southDeg ?? NaN, longitudeDeg: system.bounds?.westDeg ?? NaN };
    const [ours, theirs] = [projection, new Projection(system.definition, system.name)].map((each) =>
      each.forward(corner),
    );
    return { system, apartM: Math.hypot(ours.northingM - theirs.northingM, ours.eastingM - theirs.eastingM) };
  });
  return compared.ok && compared.apartM < 0.01 ? compared.system : undefined;
}

/** WKT that states no shift takes that of its datum, if the register has just one. */
async function fromWkt(text: string): Promise<CoordinateSystem> {
  const { name, datum, projString, helmert: stated } = readWkt(text);
  const { system, projection } = usable(name, projString);
  const kin = (await loadProjected()).filter((entry) => datum && datumKey(datumOf(entry) ?? '') === datumKey(datum));
  const twin = kin.flatMap((entry) => twinOf(projection, entry) ?? []).at(0);
  const shifts = twin ? [twin.toWgs84] : kin.map(shiftOf);
  const registered = new Set(shifts.map((shift) => JSON.stringify(shift?.helmert))).size === 1 ? shifts[0] : undefined;

  // WKT from the register's source carries the same unconverted rotations, so the same shifts mean the same transformation.
  const isRegistered = stated?.slice(0, 3).every((value, index) => value === registered?.helmert[index]) ?? true;
  return {
    ...system,
    datum,
    bounds: twin?.bounds,
    toWgs84: stated && !isRegistered ? { helmert: stated } : registered,
  };
}
