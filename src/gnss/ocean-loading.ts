// Ocean tide loading: IERS Conventions (2010), section 7.1.2. A site's response to its eleven tides is interpolated in
// frequency to the other large lines of the tidal potential, whose nodal sidebands give the 18.6-year modulation.
// Metres and radians.
import { type Geodetic, toEcef } from './geodesy';
import { type DoodsonMultiples, meanAngles, tideArgumentRad } from './mean-angles';
import type { OceanLoadingRecord, TidesByDirection } from './ocean-loading-record';
import type { GpsTime } from './time';
import { distance, type Enu } from './vector';

/** Reaches the middle of a 60 km grid. Farther off, a coast's loading is no longer the same. */
const REACH_M = 50_000;
const REACH_RAD = REACH_M / 6_000_000;

/** A line of the tidal potential and its signed Cartwright-Edden amplitude, as the Conventions' HARDISP has them. */
type Line = readonly [multiples: DoodsonMultiples, amplitude: number];

/** M2, S2, N2, K2, K1, O1, P1, Q1, Mf, Mm and Ssa. */
// prettier-ignore
const MAIN_LINES: readonly Line[] = [
  [[2, 0, 0, 0, 0, 0], 0.6322], [[2, 2, -2, 0, 0, 0], 0.2941], [[2, -1, 0, 1, 0, 0], 0.121], [[2, 2, 0, 0, 0, 0], 0.0799],
  [[1, 1, 0, 0, 0, 0], 0.3686], [[1, -1, 0, 0, 0, 0], -0.2622], [[1, 1, -2, 0, 0, 0], -0.122], [[1, -2, 0, 1, 0, 0], -0.0502],
  [[0, 2, 0, 0, 0, 0], -0.0666], [[0, 1, 0, -1, 0, 0], -0.0352], [[0, 0, 2, 0, 0, 0], -0.031],
];

/** Every other line with an amplitude above 0.009. */
// prettier-ignore
const LESSER_LINES: readonly Line[] = [
  [[2, 2, 0, 0, 1, 0], 0.0238], [[2, 0, 0, 0, -1, 0], -0.0236], [[2, -1, 2, -1, 0, 0], 0.023], [[2, -2, 2, 0, 0, 0], 0.0193],
  [[2, 1, 0, -1, 0, 0], -0.0179], [[2, 2, -3, 0, 0, 1], 0.0172], [[2, -2, 0, 2, 0, 0], 0.016],
  [[1, 1, 0, 0, 1, 0], 0.05], [[1, -1, 0, 0, -1, 0], -0.0495], [[1, 2, 0, -1, 0, 0], 0.0206], [[1, 0, 0, 1, 0, 0], 0.0206],
  [[1, 3, 0, 0, 0, 0], 0.0113], [[1, -2, 2, -1, 0, 0], -0.0095], [[1, -2, 0, 1, -1, 0], -0.0095],
  [[0, 0, 0, 0, 1, 0], 0.0279], [[0, 2, 0, 0, 1, 0], -0.0276], [[0, 3, 0, -1, 0, 0], -0.0128],
];

const DOODSON_RATES_DEG_H = [14.4920521, 0.5490165, 0.0410686, 0.0046418, 0.0022064, 0.000002];
/** What the potential's convention adds to the argument of long-period, diurnal and semidiurnal tides. */
const SPECIES_PHASE_RAD = [Math.PI, Math.PI / 2, 0];

/** The part of a line that one column of a record accounts for. */
interface Share {
  readonly multiples: DoodsonMultiples;
  readonly column: number;
  readonly factor: number;
}

const speedOf = (multiples: DoodsonMultiples): number =>
  multiples.reduce((sum, multiple, index) => sum + multiple * DOODSON_RATES_DEG_H[index], 0);

/** Linear between the main tides of its species on either side, and level beyond the outermost. */
function sharesOf([multiples, amplitude]: Line): Share[] {
  const speed = speedOf(multiples);
  const species = MAIN_LINES.map(([main, size], column) => ({ main, size, column, speed: speedOf(main) }))
    .filter(({ main }) => main[0] === multiples[0])
    .sort((a, b) => a.speed - b.speed);
  const slower = species.findLast((tide) => tide.speed <= speed) ?? species[0];
  const faster = species.find((tide) => tide.speed >= speed) ?? slower;
  const share = ({ column, size }: typeof slower, weight: number): Share => ({
    multiples,
    column,
    factor: (weight * amplitude) / Math.abs(size),
  });
  if (slower === faster) return [share(slower, 1)];
  const along = (speed - slower.speed) / (faster.speed - slower.speed);
  return [share(slower, 1 - along), share(faster, along)];
}

const SHARES = [...MAIN_LINES, ...LESSER_LINES].flatMap(sharesOf);

/** What to add to the site's position at this time. */
export function oceanLoadingM({ amplitudesM, phasesRad }: OceanLoadingRecord, time: GpsTime): Enu {
  const angles = meanAngles(time);
  const toward = (direction: keyof TidesByDirection): number =>
    SHARES.reduce((sumM, { multiples, column, factor }) => {
      const argumentRad = tideArgumentRad(multiples, angles) + SPECIES_PHASE_RAD[multiples[0]];
      return sumM + factor * amplitudesM[direction][column] * Math.cos(argumentRad - phasesRad[direction][column]);
    }, 0);
  return { east: -toward('west'), north: -toward('south'), up: toward('up') };
}

/** RINEX 3's long station names, such as `ONSA00SWE`, begin with the short one. */
function shortName(name: string): string {
  const upper = name.trim().toUpperCase();
  return /^\w{4}\d\d[A-Z]{3}$/.test(upper) ? upper.slice(0, 4) : upper;
}

/** The record of that name, or else the nearest. One that lies more than 50 km away is never taken, even by name. */
export function findLoadingRecord(
  records: readonly OceanLoadingRecord[],
  name: string | undefined,
  place: Geodetic,
): OceanLoadingRecord | undefined {
  const hereEcef = toEcef({ ...place, heightM: 0 });
  const isUnplaced = ({ latitudeRad, longitudeRad }: OceanLoadingRecord): boolean =>
    latitudeRad === undefined || longitudeRad === undefined;
  const located: { record: OceanLoadingRecord; awayM: number }[] = [];
  for (const record of records) {
    const { latitudeRad = NaN, longitudeRad = NaN } = record;
    // A rover asks at every epoch, and most of a grid's records are plainly too far north or south.
    if (!(Math.abs(latitudeRad - place.latitudeRad) < REACH_RAD)) continue;
    const awayM = distance(hereEcef, toEcef({ latitudeRad, longitudeRad, heightM: 0 }));
    if (awayM <= REACH_M) located.push({ record, awayM });
  }
  const nearby = located.sort((a, b) => a.awayM - b.awayM).map(({ record }) => record);
  const named = name
    ? [...nearby, ...records.filter(isUnplaced)].find((record) => shortName(record.name) === shortName(name))
    : undefined;
  return named ?? nearby.at(0);
}
