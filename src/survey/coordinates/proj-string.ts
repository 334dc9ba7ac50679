// proj4 passes over whatever it does not understand in a PROJ string, so each word is checked before it gets there.
import { InputError } from '../../formats/input-error';

const NUMBERS = new Set(
  'a alpha b gamma h_0 k k_0 lat_0 lat_1 lat_2 lat_ts lon_0 lonc R rf to_meter towgs84 x_0 y_0 zone'.split(' '),
);
const WORDS = new Set('axis datum ellps nadgrids no_defs no_off no_uoff pm proj south type units wktext'.split(' '));
const CHOICES: Record<string, readonly string[] | undefined> = {
  axis: ['enu', 'neu', 'wsu', 'swu'],
  datum: ['WGS84', 'NAD83', 'NAD27', 'GGRS87', 'carthage', 'hermannskogel', 'ire65', 'nzgd49', 'OSGB36', 'potsdam'],
  ellps: [
    ...[
      'GRS80',
      'WGS84',
      'WGS72',
      'WGS66',
      'GRS67',
      'GSK2011',
      'IAU76',
      'NWL9D',
      'PZ90',
      'airy',
      'mod_airy',
      'aust_SA',
      'bessel',
    ],
    ...['bess_nam', 'clrk66', 'clrk80', 'clrk80ign', 'evrst30', 'evrst48', 'evrst56', 'evrst69', 'evrstSS', 'fschr60m'],
    ...['helmert', 'hough', 'intl', 'krass'],
  ],
  pm: [
    'greenwich',
    'athens',
    'bern',
    'bogota',
    'brussels',
    'ferro',
    'jakarta',
    'lisbon',
    'madrid',
    'oslo',
    'paris',
    'rome',
    'stockholm',
  ],
  units: ['m', 'ft', 'us-ft'],
};

const isNumber = (text: string): boolean => text !== '' && Number.isFinite(Number(text));

export const GEOID_APART =
  'Give the horizontal system alone, and choose the geoid under Heights, so that it is applied once';

export function projParameters(text: string): Map<string, string> {
  const words = text.replace(/\s*([=,])\s*/g, '$1').match(/(?:"[^"]*"|\S)+/g) ?? [];
  return new Map(words.map((word) => word.replace(/^\+/, '').split('=')).map(([key, value = '']) => [key, value]));
}

function faultOf(key: string, value: string): string | undefined {
  if (key === 'geoidgrids' || key === 'vunits') return `it has heights of its own (+${key}). ${GEOID_APART}`;
  if (NUMBERS.has(key)) {
    const parts = value.split(',');
    const isWhole = key === 'towgs84' ? [3, 7].includes(parts.length) : parts.length === 1;
    return isWhole && parts.every(isNumber)
      ? undefined
      : `+${key}=${value} is not in plain decimal numbers, or has too many or too few`;
  }
  if (!WORDS.has(key)) return `Trigpoint does not apply +${key}`;
  const choices = CHOICES[key];
  if (!choices || choices.includes(value) || (key === 'pm' && isNumber(value))) return undefined;
  return `Trigpoint does not know +${key}=${value}. It knows ${choices.join(', ')}`;
}

function lackOf(parameters: ReadonlyMap<string, string>): string | undefined {
  const has = (...keys: string[]): boolean => keys.some((key) => parameters.has(key));
  if (!has('datum', 'ellps', 'R') && !(has('a') && has('rf', 'b')))
    return 'it names no ellipsoid. Add +ellps or +datum';
  const [method, zone] = [parameters.get('proj'), Number(parameters.get('zone'))];
  if (method === 'utm' && !(Number.isInteger(zone) && zone >= 1 && zone <= 60)) return 'it needs a +zone from 1 to 60';
  return (method === 'lcc' || method === 'aea') && !has('lat_1') ? 'it needs a standard parallel, +lat_1' : undefined;
}

/** The string as proj4 needs it. A shift grid is left out, since a job names its own. */
export function checkedProjString(text: string, systemName: string): string {
  const parameters = projParameters(text);
  const fault = [...parameters].map(([key, value]) => faultOf(key, value)).find(Boolean) ?? lackOf(parameters);
  if (fault) throw new InputError(`${systemName} cannot be used: ${fault}.`);
  parameters.delete('nadgrids');
  // proj4 splits the string at every plus sign, even that of 1e+06.
  return [...parameters].map(([key, value]) => `+${key}${value && '='}${value.replaceAll('+', '')}`).join(' ');
}
