// WKT is turned into a PROJ string here, because proj4's own reading of it is silently wrong for the Swiss, Czech,
// oblique Mercator and Esri Mercator systems. Whatever is not understood is refused.
import { InputError } from '../../formats/input-error';
import { RAD_PER_DEG } from '../../gnss/geodesy';
import type { Helmert } from './helmert';
import { GEOID_APART, NOT_PROJECTED, unusable } from './unusable';
import { projMethod, projParameter } from './wkt-names';
import { childrenOf, findNode, parseWkt, type WktNode } from './wkt-tree';

export interface WktSystem {
  readonly name: string;
  readonly datum?: string;
  /** Without any shift. */
  readonly projString: string;
  /** The shift to WGS 84, if the WKT states one. */
  readonly helmert?: Helmert;
}

type Parameters = Partial<Record<string, number>>;
type Refuse = (why: string) => never;

const UNIT = ['UNIT', 'LENGTHUNIT', 'ANGLEUNIT', 'SCALEUNIT'];
const KROVAK_PARALLEL_DEG = 78.5;

/** The name of the geographic system, without parsing the rest. */
export const wktDatum = (wkt: string): string | undefined => /\bGEOGCS\["([^"]+)"/.exec(wkt)?.[1];

/** In metres or radians. */
function unitOf(node: WktNode | undefined): number | undefined {
  const unit = childrenOf(node, ...UNIT).at(0);
  return unit && Number(unit.values[1]);
}

/** Rounded, so that a degree given to fifteen digits is a degree. */
const degreesPer = (unitRad = RAD_PER_DEG): number => Number((unitRad / RAD_PER_DEG).toPrecision(12));

function parametersOf(
  conversion: WktNode,
  metresPerUnit: number,
  angleUnitRad: number | undefined,
  refuse: Refuse,
): Parameters {
  const entries = childrenOf(conversion, 'PARAMETER').map((node) => {
    const name =
      projParameter(node.values[0] ?? '') ?? refuse(`Trigpoint does not apply its parameter ${node.values[0]}`);
    const isScale = name === 'k_0' || name.endsWith('scale');
    const isLength = name === 'x_0' || name === 'y_0';
    const own = unitOf(node);
    const factor = isScale ? (own ?? 1) : isLength ? (own ?? metresPerUnit) : degreesPer(own ?? angleUnitRad);
    return [name, Number(node.values[1]) * factor];
  });
  return Object.fromEntries(entries);
}

/** Where PROJ's parameters are not simply those of the WKT under other names. */
function inProjTerms(method: string, given: Parameters, refuse: Refuse): [string, Parameters] {
  const { lon_0, lat_0, lat_1, alpha, gamma = alpha } = given;
  if (method === 'lcc') return [method, { ...given, lat_1: lat_1 ?? lat_0, lat_0: lat_0 ?? lat_1 }];
  if (method === 'merc') return [method, { ...given, lat_ts: lat_1, lat_1: undefined }];
  if (method === 'omerc' && alpha === 90 && gamma === 90)
    return ['somerc', { ...given, alpha: undefined, gamma: undefined }];
  if (method.startsWith('omerc')) return [method, { ...given, gamma, lonc: lon_0, lon_0: undefined }];
  if (method !== 'krovak') return [method, given];
  const { pseudo_parallel = KROVAK_PARALLEL_DEG, x_scale, y_scale = 1, gamma: turnDeg, ...others } = given;
  const isEastNorth = x_scale === -1 && turnDeg === 90;
  const isSouthWest = x_scale === 1 && turnDeg === 0;
  if (pseudo_parallel !== KROVAK_PARALLEL_DEG || y_scale !== 1 || (x_scale && !isEastNorth && !isSouthWest)) {
    refuse('it is not the usual Krovak projection');
  }
  return [isSouthWest ? 'krovak +axis=swu' : method, others];
}

function axisWords(system: WktNode, method: string, refuse: Refuse): string[] {
  const directions = childrenOf(system, 'AXIS')
    .map(({ values }) => values[1]?.toLowerCase())
    .sort()
    .join();
  const isTurnedByParameter = childrenOf(system, 'PARAMETER').some(
    ({ values }) => projParameter(values[0] ?? '') === 'x_scale',
  );
  if (directions === '' && method === 'krovak' && !isTurnedByParameter)
    refuse('it does not say which way its axes point');
  if (directions === '' || directions === 'east,north') return [];
  if (directions !== 'south,west')
    refuse(`Trigpoint does not know axes that point ${directions.replace(',', ' and ')}`);
  return method.includes('+axis') ? [] : ['+axis=wsu'];
}

/** WKT 2 abridges a transformation to metres, arc-seconds and a scale factor. */
function statedShift(root: WktNode): Helmert | undefined {
  const listed = findNode(root, 'TOWGS84')?.values.map(Number);
  const transformation = findNode(root, 'ABRIDGEDTRANSFORMATION');
  const method = findNode(transformation, 'METHOD')?.values[0] ?? '';
  if (!/^(geocentric translations|position vector|coordinate frame)/i.test(method)) return listed;
  const sign = /^coordinate frame/i.test(method) ? -1 : 1;
  const [x, y, z, rx = 0, ry = 0, rz = 0, scale = 1] = childrenOf(transformation, 'PARAMETER').map(({ values }) =>
    Number(values[1]),
  );
  return [x, y, z, sign * rx, sign * ry, sign * rz, (scale - 1) * 1e6];
}

export function readWkt(text: string): WktSystem {
  const root = parseWkt(text);
  if (!root) throw new InputError('The WKT is incomplete: its brackets do not pair. Copy all of it.');
  const system = findNode(root, 'PROJCS', 'PROJCRS', 'PROJECTEDCRS');
  const name = (system ?? root.children.at(0))?.values[0] || 'Custom system';
  const refuse: Refuse = (why) => {
    throw unusable(name, why);
  };
  if (findNode(root, 'VERT_CS', 'VERTCS', 'VERTCRS')) refuse(`it includes heights. ${GEOID_APART}`);
  if (!system) return refuse(`it ${NOT_PROJECTED}`);
  if (childrenOf(system, 'EXTENSION').length > 0)
    refuse('its true definition is in an extension. Give that as a PROJ string');

  const base = findNode(system, 'GEOGCS', 'BASEGEOGCRS', 'BASEGEODCRS');
  const ellipsoid = findNode(base, 'SPHEROID', 'ELLIPSOID') ?? refuse('it names no ellipsoid');
  const meridian = findNode(base, 'PRIMEM');
  const conversion = findNode(system, 'CONVERSION') ?? system;
  const methodName = findNode(conversion, 'PROJECTION', 'METHOD')?.values[0] ?? refuse('it names no projection');
  const metresPerUnit = unitOf(system) ?? unitOf(findNode(system, 'AXIS')) ?? refuse('it names no unit');
  const [method, parameters] = inProjTerms(
    projMethod(methodName) ?? refuse(`Trigpoint does not read its projection method, ${methodName}, from WKT`),
    parametersOf(conversion, metresPerUnit, unitOf(base), refuse),
    refuse,
  );
  const [semiMajorAxis, inverseFlattening] = ellipsoid.values.slice(1).map(Number);
  const numbers = {
    ...parameters,
    ...(inverseFlattening === 0
      ? { R: semiMajorAxis }
      : { a: semiMajorAxis * (unitOf(ellipsoid) ?? 1), rf: inverseFlattening }),
    pm: Number(meridian?.values[1] ?? 0) * degreesPer(unitOf(meridian)),
    to_meter: metresPerUnit,
  };
  const words = Object.entries(numbers).flatMap(([key, value]) => (value === undefined ? [] : [`+${key}=${value}`]));
  const projString = [`+proj=${method}`, ...axisWords(system, method, refuse), ...words].join(' ');
  const helmert = statedShift(root);
  if (helmert && !([3, 7].includes(helmert.length) && helmert.every(Number.isFinite)))
    refuse('its shift to WGS 84 is damaged');
  return { name, datum: base?.values[0], projString, helmert };
}
