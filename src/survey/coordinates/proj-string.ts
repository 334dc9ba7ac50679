// proj4 passes over whatever it does not understand in a PROJ string, and settles a contradiction or an omission in
// another way than PROJ does. So each word is checked before it gets there, and then the words against each other.
import { METHODS } from './methods';
import { LINEAR_UNITS, unitOfLength } from './units';
import { GEOID_APART, unusable } from './unusable';

type Word = readonly [key: string, value: string];
type Parameters = ReadonlyMap<string, string>;

const listed = (words: string): string[] => words.split(/\s+/);

const LATITUDES = listed('lat_0 lat_1 lat_2 lat_ts');
const SWITCHES = listed('south no_uoff');
/** What only some methods apply. */
const OF_METHOD = [...LATITUDES, ...SWITCHES, ...listed('alpha gamma h_0 k lon_0 lonc x_0 y_0 zone')];
const SIZES = listed('a b rf R');
const NUMBERS = [...OF_METHOD, ...SIZES, 'to_meter', 'towgs84'];
const UNCHECKED = listed('nadgrids no_defs proj type wktext');
const SAME_AS = new Map(Object.entries({ k_0: 'k', no_off: 'no_uoff' }));

const DATUM_ELLIPSOIDS: Record<string, readonly string[]> = {
  WGS84: ['WGS84', 'GRS80'],
  NAD83: ['GRS80', 'WGS84'],
  NAD27: ['clrk66'],
  GGRS87: ['GRS80'],
  carthage: ['clrk80ign'],
  hermannskogel: ['bessel'],
  ire65: ['mod_airy'],
  nzgd49: ['intl'],
  OSGB36: ['airy'],
  potsdam: ['bessel'],
};
const CHOICES = new Map(
  Object.entries({
    axis: listed('enu neu wsu swu'),
    datum: Object.keys(DATUM_ELLIPSOIDS),
    ellps: listed(`GRS80 WGS84 WGS72 WGS66 GRS67 GSK2011 IAU76 NWL9D PZ90 airy mod_airy aust_SA bessel bess_nam clrk66
      clrk80 clrk80ign evrst30 evrst48 evrst56 evrst69 evrstSS fschr60m helmert hough intl krass`),
    pm: listed('greenwich athens bern bogota brussels ferro jakarta lisbon madrid oslo paris rome stockholm'),
    units: LINEAR_UNITS as string[],
  }),
);

const isNumber = (text: string): boolean => /^[-+\d.e]+$/i.test(text) && Number.isFinite(Number(text));

function wordsOf(text: string): Word[] {
  const words =
    text
      .replace(/\s+/g, ' ')
      .replace(/ ?([=,]) ?/g, '$1')
      .match(/(?:"[^"]*"|\S)+/g) ?? [];
  return words.map((word) => word.replace(/^\+/, '').split('=')).map(([key, ...value]) => [key, value.join('=')]);
}

export const projParameters = (text: string): Map<string, string> => new Map(wordsOf(text));

function isInRange(key: string, value: number): boolean {
  if (LATITUDES.includes(key)) return Math.abs(value) <= 90;
  if (key === 'zone') return Number.isInteger(value) && value >= 1 && value <= 60;
  // Esri turns the axes of the South African systems by a scale of −1.
  if (key === 'k') return value !== 0;
  if (key === 'rf') return value > 1;
  return value > 0 || ![...SIZES, 'to_meter'].includes(key);
}

function faultInWord([key, value]: Word): string | undefined {
  if (key === 'geoidgrids' || key === 'vunits') return `it has heights of its own (+${key}). ${GEOID_APART}`;
  if (SWITCHES.includes(key)) return value === '' ? undefined : `+${key} takes no value`;
  if (NUMBERS.includes(key)) {
    const parts = value.split(',');
    const isWhole = key === 'towgs84' ? [3, 7].includes(parts.length) : parts.length === 1;
    if (!isWhole || !parts.every(isNumber)) {
      return `+${key}=${value} is not in plain decimal numbers, or has too many or too few`;
    }
    return isInRange(key, Number(value)) ? undefined : `+${key}=${value} is out of range`;
  }
  const choices = CHOICES.get(key);
  if (!choices) return UNCHECKED.includes(key) ? undefined : `Trigpoint does not apply +${key}`;
  if (choices.includes(value) || (key === 'pm' && isNumber(value))) return undefined;
  return `Trigpoint does not know +${key}=${value}. It knows ${choices.join(', ')}`;
}

function faultInEllipsoid(parameters: Parameters): string | undefined {
  const [datum, ellipsoid] = [parameters.get('datum'), parameters.get('ellps')];
  const sizes = SIZES.filter((key) => parameters.has(key)).join();
  if (!sizes && !datum && !ellipsoid) return 'it names no ellipsoid. Add +ellps or +datum';
  if (!['', 'a,b', 'a,rf', 'R'].includes(sizes)) return "its ellipsoid's size needs +a, and one of +rf and +b";
  if (Number(parameters.get('b')) > Number(parameters.get('a'))) return '+b is greater than +a';
  const disagree = datum && ellipsoid && !DATUM_ELLIPSOIDS[datum].includes(ellipsoid);
  return disagree ? `+ellps=${ellipsoid} is not the ellipsoid of +datum=${datum}` : undefined;
}

function faultInUnit(parameters: Parameters): string | undefined {
  const [unit, metres] = [parameters.get('units'), parameters.get('to_meter')];
  const disagree = unit && metres && unitOfLength(Number(metres)) !== unit;
  return disagree ? `+units=${unit} and +to_meter=${metres} are different units` : undefined;
}

function faultInMethod(parameters: Parameters): string | undefined {
  const name = parameters.get('proj') ?? '';
  const method = METHODS.get(name);
  // `Projection` refuses the others, and knows their names.
  if (!method) return undefined;
  const { needs = [], takes = [], fixed = {} } = method;
  const lacking = needs.find((key) => !parameters.has(key));
  if (lacking) return `its method, ${name}, needs a +${lacking}`;
  for (const key of OF_METHOD) {
    const text = parameters.get(key);
    if (text === undefined) continue;
    const value = text === '' ? NaN : Number(text);
    if (fixed[key] !== undefined || ![...needs, ...takes].includes(key)) {
      const changesNothing = Math.abs(value - (fixed[key] ?? (key === 'k' ? 1 : 0))) < 1e-6;
      if (!changesNothing) return `its method, ${name}, would ignore +${key}${text && '='}${text}`;
    } else if (value === 0 && (key === 'lat_1' || key === 'lat_2' || (name === 'krovak' && key === 'lon_0'))) {
      // proj4 takes these zeros for values that were left out.
      return `Trigpoint does not apply +${key}=0 to the method ${name}`;
    }
  }
  return undefined;
}

function faultIn(given: readonly Word[]): string | undefined {
  const words = given.map(([key, value]): Word => [SAME_AS.get(key) ?? key, value]);
  const parameters = new Map(words);
  const repeated = words.find(([key, value]) => parameters.get(key) !== value);
  return (
    words.map(faultInWord).find(Boolean) ??
    (repeated && `it gives +${repeated[0]} two values`) ??
    faultInEllipsoid(parameters) ??
    faultInUnit(parameters) ??
    faultInMethod(parameters)
  );
}

/** The string as proj4 needs it. A shift grid is left out, since a job names its own. */
export function checkedProjString(text: string, systemName: string): string {
  const words = wordsOf(text);
  const fault = faultIn(words);
  if (fault) throw unusable(systemName, fault);
  const parameters = new Map(words);
  parameters.delete('nadgrids');
  // PROJ starts the northings of a cone with one standard parallel there, and proj4 at the equator.
  const onlyParallel = parameters.get('proj') === 'lcc' && !parameters.has('lat_2') && parameters.get('lat_1');
  if (onlyParallel && !parameters.has('lat_0')) parameters.set('lat_0', onlyParallel);
  // proj4 splits the string at every plus sign, even that of 1e+06.
  return [...parameters].map(([key, value]) => `+${key}${value && '='}${value.replaceAll('+', '')}`).join(' ');
}
