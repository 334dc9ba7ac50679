import { gpsTime } from '../gnss/time';
import type { FixStatus } from '../rover/solution';
import type { Antenna, Measurement, Mounting, Point, Reprocessed } from '../survey/point';
import type { Purpose } from '../survey/purpose';

type PositionColumn = `${'x' | 'y' | 'z' | `sd_${'e' | 'n' | 'u'}`}_m` | `cov_${'en' | 'eu' | 'nu'}_m2`;

interface OccupationRow extends Record<PositionColumn, number> {
  readonly session_id: string;
  readonly corrections: string;
  readonly simulated: number;
  readonly status: FixStatus;
  readonly epochs: number;
  readonly from_gps_s: number;
  readonly until_gps_s: number;
  readonly applied_antenna_json: string | null;
  readonly antenna_json: string | null;
  readonly pole_height_m: number;
}

/** A row of `points` with its row of `occupations`. */
export interface PointRow extends OccupationRow {
  readonly point: number;
  readonly point_id: string;
  readonly name: string;
  readonly code: string;
  readonly note: string;
  readonly replaced: number;
  readonly deleted: number;
  readonly reprocessed_json: string | null;
  readonly purpose_json: string | null;
}

export const antennaJson = (antenna: Antenna | undefined): string | null => (antenna ? JSON.stringify(antenna) : null);
const antennaOf = (json: string | null): Antenna | undefined =>
  json === null ? undefined : (JSON.parse(json) as Antenna);

export function occupationRow(measurement: Measurement, mounting: Mounting): OccupationRow {
  const { ecef, sdM, covarianceM2 } = measurement.position;
  return {
    session_id: measurement.sessionId,
    corrections: measurement.corrections,
    simulated: Number(measurement.simulated),
    status: measurement.status,
    epochs: measurement.epochs,
    from_gps_s: measurement.from,
    until_gps_s: measurement.until,
    x_m: ecef[0],
    y_m: ecef[1],
    z_m: ecef[2],
    sd_e_m: sdM.east,
    sd_n_m: sdM.north,
    sd_u_m: sdM.up,
    cov_en_m2: covarianceM2.eastNorth,
    cov_eu_m2: covarianceM2.eastUp,
    cov_nu_m2: covarianceM2.northUp,
    applied_antenna_json: antennaJson(measurement.appliedAntenna),
    antenna_json: antennaJson(mounting.antenna),
    pole_height_m: mounting.poleHeightM,
  };
}

export function pointOf(row: PointRow): Point {
  const point = pointAsMeasured(row);
  if (row.reprocessed_json === null) return point;
  const { position, status, epochs, from, until, corrections } = JSON.parse(row.reprocessed_json) as Reprocessed;
  const measurement = { ...point.measurement, position, status, epochs, from, until, corrections };
  return { ...point, measurement, asMeasured: point.measurement };
}

function pointAsMeasured(row: PointRow): Point {
  return {
    id: row.point_id,
    name: row.name,
    code: row.code,
    note: row.note,
    replaced: row.replaced !== 0,
    ...(row.replaced !== 0 && row.deleted !== 0 && { deleted: true }),
    ...(row.purpose_json && { purpose: JSON.parse(row.purpose_json) as Purpose }),
    poleHeightM: row.pole_height_m,
    antenna: antennaOf(row.antenna_json),
    measurement: {
      position: {
        ecef: [row.x_m, row.y_m, row.z_m],
        sdM: { east: row.sd_e_m, north: row.sd_n_m, up: row.sd_u_m },
        covarianceM2: { eastNorth: row.cov_en_m2, eastUp: row.cov_eu_m2, northUp: row.cov_nu_m2 },
      },
      status: row.status,
      epochs: row.epochs,
      from: gpsTime(row.from_gps_s),
      until: gpsTime(row.until_gps_s),
      appliedAntenna: antennaOf(row.applied_antenna_json),
      sessionId: row.session_id,
      corrections: row.corrections,
      simulated: row.simulated !== 0,
    },
  };
}
