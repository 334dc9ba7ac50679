import { inverse, Matrix, determinant } from 'ml-matrix';
import { nmeaPlace, nmeaSentence, nmeaTime } from '../formats/nmea-output';
import { type Geodetic, RAD_PER_DEG, toGeodetic } from '../gnss/geodesy';
import type { FixStatus, Position, SatelliteStatus, Solution } from './solution';

/** GGA's quality indicator and RMC's mode indicator (NMEA 0183, version 2.3 and later). */
const INDICATORS: Readonly<Record<FixStatus | 'simulated', readonly [number, string]>> = {
  none: [0, 'N'],
  single: [1, 'A'],
  float: [5, 'F'],
  fixed: [4, 'R'],
  simulated: [8, 'S'],
};
/** Of a minute: 0.2 mm. */
const DECIMALS = 7;

export interface NmeaOptions {
  /** The geoid's height above the ellipsoid. */
  readonly separationM: (place: Geodetic) => number;
  readonly simulated: boolean;
}

function horizontalDop(used: readonly SatelliteStatus[]): number | undefined {
  if (used.length < 4) return undefined;
  const design = new Matrix(
    used.map(({ azimuthRad, elevationRad }) => {
      const level = Math.cos(elevationRad);
      return [level * Math.sin(azimuthRad), level * Math.cos(azimuthRad), Math.sin(elevationRad), 1];
    }),
  );
  const normal = design.transpose().mmul(design);
  if (!(determinant(normal) > 1e-9)) return undefined;
  const [east, north] = inverse(normal).diag();
  return Math.sqrt(east + north);
}

/** GST's last six fields: the error ellipse, with its major axis's bearing, and the three standard deviations. */
function errorFields({ sdM, covarianceM2: { eastNorth } }: Position): string[] {
  const [east, north] = [sdM.east ** 2, sdM.north ** 2];
  const [mean, spread] = [(east + north) / 2, Math.hypot((north - east) / 2, eastNorth)];
  const bearingDeg = (Math.atan2(2 * eastNorth, north - east) / 2 / RAD_PER_DEG + 180) % 180;
  const [major, minor, ...sds] = [
    Math.sqrt(mean + spread),
    Math.sqrt(Math.max(0, mean - spread)),
    sdM.north,
    sdM.east,
    sdM.up,
  ].map((metres) => metres.toFixed(4));
  return [major, minor, bearingDeg.toFixed(1), ...sds];
}

const blanks = (count: number): string[] => Array<string>(count).fill('');

/** One epoch as GGA, GST and RMC. GGA's altitude and separation add up to the ellipsoidal height. */
export function solutionNmea(solution: Solution, { separationM, simulated }: NmeaOptions): string {
  const { position, status, satellites, correctionAgeS } = solution;
  const { time, date } = nmeaTime(solution.time);
  const [quality, mode] = INDICATORS[simulated && position ? 'simulated' : status];
  const used = satellites.filter(({ use }) => use !== 'unused');
  const geodetic = position && toGeodetic(position.ecef);
  const place = geodetic ? nmeaPlace(geodetic, DECIMALS) : blanks(4);
  const separation = geodetic ? separationM(geodetic).toFixed(3) : '';
  const altitude = geodetic ? (geodetic.heightM - Number(separation)).toFixed(4) : '';
  const isCorrected = status === 'float' || status === 'fixed';
  const age = isCorrected && correctionAgeS !== undefined ? Math.max(0, correctionAgeS).toFixed(1) : '';
  const geometry = [String(used.length).padStart(2, '0'), horizontalDop(used)?.toFixed(1) ?? ''];
  return [
    ['GNGGA', time, ...place, quality, ...geometry, altitude, 'M', separation, 'M', age, ''],
    ['GNGST', time, '', ...(position ? errorFields(position) : blanks(6))],
    ['GNRMC', time, position ? 'A' : 'V', ...place, '', '', date, '', '', mode],
  ]
    .map(nmeaSentence)
    .join('');
}
