// What Trigpoint takes from the register of systems about the way from a datum to WGS 84.
import type { DatumShift } from '../job';
import { datumKey } from './frames';
import { RAD_PER_ARC_SECOND, type Helmert } from './helmert';

/**
 * The register copies EPSG's rotations into `+towgs84` without converting their sign or unit, which puts Amersfoort
 * out by 170 m. These factors make them position vector arc-seconds. A shift with rotations that is not listed, such as
 * a Molodensky-Badekas one that has lost its pivot, is not used.
 */
const ROTATION_FACTORS: readonly (readonly [number, readonly string[]])[] = [
  [1, ['CGRS93', 'CR05', 'ED50(ED77)', 'Fatu Iva 72', 'Fiji 1986', 'Guadeloupe 1948', 'IGN63 Hiva Oa', 'Indian 1975']],
  [1, ['Martinique 1938', 'Maupiti 83', 'MGI', 'Monte Mario', 'Moorea 87', 'Nord Sahara 1959', 'OSNI 1952', 'PSD93']],
  [1, ['Palestine 1923', 'QND95', 'Qornoq 1927', 'RGPF', 'South East Island 1943', 'ST71 Belep', 'Tahaa 54']],
  [1, ['Tahiti 79', 'TM65', 'TM75', 'WGS 72', 'WGS 72BE']],
  [-1, ['AGD66', 'Albanian 1987', 'Azores Central 1995', 'Azores Oriental 1995', 'BD72', 'Bermuda 1957', 'DB_REF']],
  [
    -1,
    ['Chatham Islands 1979', 'Datum 73', 'EST92', 'GCGD59', 'Hong Kong 1980', 'ID74', 'Israel 1993', 'JAD69', 'KKJ'],
  ],
  [-1, ['KUDAMS', 'Lisbon', 'Porto Santo 1995', 'PRS92', 'Pulkovo 1942', 'Pulkovo 1942(58)', 'Pulkovo 1995', 'RT90']],
  [-1, ['SIGD61', 'S-JTSK [JTSK03]', 'SLD99', 'VN-2000']],
  [-1e-6 / RAD_PER_ARC_SECOND, ['Amersfoort']],
];

/** For datums to which the register gives only a grid file, or nothing: EPSG:1314, 1777, 1564 and 1193. */
const WITHOUT_GRID: Record<string, DatumShift | undefined> = {
  osgb36: { helmert: [446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489], accuracyM: 2 },
  dhdn: { helmert: [598.1, 73.7, 418.2, 0.202, 0.045, -2.455, 6.7], accuracyM: 3 },
  nzgd49: { helmert: [59.47, -5.04, 187.44, 0.47, -0.1, 1.024, -4.5993], accuracyM: 4 },
  ntf: { helmert: [-168, -60, 320], accuracyM: 2 },
  ntfparis: { helmert: [-168, -60, 320], accuracyM: 2 },
};

/** Older datums whose shifts were fitted to a regional frame. EPSG lists the same figures again for WGS 84. */
const FITTED_TO: Record<string, readonly string[]> = {
  ETRS89: [
    ...['Amersfoort', 'BD72', 'CH1903', 'CH1903+', 'DB_REF', 'DHDN', 'HD72', 'KKJ', 'MGI', 'Monte Mario', 'NTF'],
    ...['NTF (Paris)', 'OSGB36', 'RT90', 'S-JTSK [JTSK03]', 'TM65', 'TM75'],
  ],
  GDA94: ['AGD66', 'AGD84'],
  NZGD2000: ['NZGD49'],
};

const isAmong = (datum: string, names: readonly string[]): boolean =>
  names.some((name) => datumKey(name) === datumKey(datum));

export const frameFittedTo = (datum = ''): string | undefined =>
  Object.keys(FITTED_TO).find((frame) => isAmong(datum, FITTED_TO[frame]));

export function registeredShift(
  datum: string,
  listed: Helmert | undefined,
  accuracyM?: number,
): DatumShift | undefined {
  if (!listed) return WITHOUT_GRID[datumKey(datum)];
  const isRotation = (index: number): boolean => index >= 3 && index <= 5;
  if (listed.every((value, index) => value === 0 || !isRotation(index))) return { helmert: listed, accuracyM };
  const factor = ROTATION_FACTORS.find(([, names]) => isAmong(datum, names))?.[0];
  if (factor === undefined) return undefined;
  return { helmert: listed.map((value, index) => (isRotation(index) ? value * factor : value)), accuracyM };
}
