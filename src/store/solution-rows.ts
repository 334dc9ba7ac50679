import type { SatelliteId } from '../gnss/signals';
import { gpsTime } from '../gnss/time';
import type { FixStatus, Position, Reason, SatelliteStatus, Solution } from '../rover/solution';

/** A row of `solutions`, without its key. */
interface SolutionRow {
  readonly gps_s: number;
  readonly status: FixStatus;
  readonly reason: Reason | null;
  readonly satellites_used: number;
  readonly correction_age_s: number | null;
  readonly ratio: number | null;
}

/** These columns are all null when there is no position. */
type PositionColumn = `${'x' | 'y' | 'z' | 'sd_e' | 'sd_n' | 'sd_u'}_m` | `cov_${'en' | 'eu' | 'nu'}_m2`;

export type StoredSolutionRow = SolutionRow & (Record<PositionColumn, number> | Record<PositionColumn, null>);

/** A solution without its list of satellites, as charts need it. */
export interface SeriesPoint extends Omit<Solution, 'satellites'> {
  readonly satellitesUsed: number;
}

function positionColumns(position: Position | undefined): Record<PositionColumn, number | null> {
  return {
    x_m: position?.ecef[0] ?? null,
    y_m: position?.ecef[1] ?? null,
    z_m: position?.ecef[2] ?? null,
    sd_e_m: position?.sdM.east ?? null,
    sd_n_m: position?.sdM.north ?? null,
    sd_u_m: position?.sdM.up ?? null,
    cov_en_m2: position?.covarianceM2.eastNorth ?? null,
    cov_eu_m2: position?.covarianceM2.eastUp ?? null,
    cov_nu_m2: position?.covarianceM2.northUp ?? null,
  };
}

export function rowOf(solution: Solution): SolutionRow & Record<PositionColumn, number | null> {
  return {
    gps_s: solution.time,
    status: solution.status,
    reason: solution.reason ?? null,
    ...positionColumns(solution.position),
    satellites_used: solution.satellites.filter(({ use }) => use !== 'unused').length,
    correction_age_s: solution.correctionAgeS ?? null,
    ratio: solution.ratio ?? null,
  };
}

function commonFields(row: StoredSolutionRow): Omit<Solution, 'satellites'> {
  return {
    time: gpsTime(row.gps_s),
    status: row.status,
    ...(row.x_m !== null && {
      position: {
        ecef: [row.x_m, row.y_m, row.z_m],
        sdM: { east: row.sd_e_m, north: row.sd_n_m, up: row.sd_u_m },
        covarianceM2: { eastNorth: row.cov_en_m2, eastUp: row.cov_eu_m2, northUp: row.cov_nu_m2 },
      },
    }),
    ...(row.reason !== null && { reason: row.reason }),
    ...(row.correction_age_s !== null && { correctionAgeS: row.correction_age_s }),
    ...(row.ratio !== null && { ratio: row.ratio }),
  };
}

export const seriesPointOf = (row: StoredSolutionRow): SeriesPoint => ({
  ...commonFields(row),
  satellitesUsed: row.satellites_used,
});

export const solutionOf = (row: StoredSolutionRow, satellites: Buffer): Solution => ({
  ...commonFields(row),
  satellites: unpackSatellites(satellites),
});

// A quarter of the size of JSON, and as exact: a name of three letters, the use, then three little-endian doubles.
const SATELLITE = { name: 0, use: 3, azimuth: 4, elevation: 12, strength: 20, bytes: 28 } as const;
const USES: readonly SatelliteStatus['use'][] = ['unused', 'used', 'fixed'];

export function packSatellites(satellites: readonly SatelliteStatus[]): Buffer {
  const packed = Buffer.alloc(satellites.length * SATELLITE.bytes);
  satellites.forEach((status, index) => {
    const at = index * SATELLITE.bytes;
    packed.write(status.satellite, at + SATELLITE.name, 'latin1');
    packed[at + SATELLITE.use] = USES.indexOf(status.use);
    packed.writeDoubleLE(status.azimuthRad, at + SATELLITE.azimuth);
    packed.writeDoubleLE(status.elevationRad, at + SATELLITE.elevation);
    packed.writeDoubleLE(status.strengthDbHz ?? NaN, at + SATELLITE.strength);
  });
  return packed;
}

function unpackSatellites(packed: Buffer): SatelliteStatus[] {
  return Array.from({ length: packed.length / SATELLITE.bytes }, (_, index) => {
    const at = index * SATELLITE.bytes;
    const strengthDbHz = packed.readDoubleLE(at + SATELLITE.strength);
    return {
      satellite: packed.toString('latin1', at + SATELLITE.name, at + SATELLITE.use) as SatelliteId,
      azimuthRad: packed.readDoubleLE(at + SATELLITE.azimuth),
      elevationRad: packed.readDoubleLE(at + SATELLITE.elevation),
      ...(!Number.isNaN(strengthDbHz) && { strengthDbHz }),
      use: USES[packed[at + SATELLITE.use]],
    };
  });
}
