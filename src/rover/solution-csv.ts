import { RAD_PER_DEG, toGeodetic } from '../gnss/geodesy';
import { formatGpsTime } from '../gnss/time';
import type { Solution } from './solution';

/** Programs read these columns by name. New ones go at the end. */
export const SOLUTION_HEADER =
  'time_gps,status,x_m,y_m,z_m,sd_e_m,sd_n_m,sd_u_m,' +
  'latitude_deg,longitude_deg,ellipsoidal_height_m,satellites,satellites_fixed,correction_age_s,ratio,reason';

const LARGEST_RATIO = 999.9;

export function solutionRow({ time, status, position, satellites, correctionAgeS, ratio, reason }: Solution): string {
  let coordinates = ','.repeat(8);
  if (position) {
    const { ecef, sdM } = position;
    const { latitudeRad, longitudeRad, heightM } = toGeodetic(ecef);
    const metres = [...ecef, sdM.east, sdM.north, sdM.up].map((value) => value.toFixed(4));
    const degrees = [latitudeRad, longitudeRad].map((angle) => (angle / RAD_PER_DEG).toFixed(9));
    coordinates = [...metres, ...degrees, heightM.toFixed(4)].join();
  }
  return [
    formatGpsTime(time),
    status,
    coordinates,
    satellites.filter(({ use }) => use !== 'unused').length,
    satellites.filter(({ use }) => use === 'fixed').length,
    correctionAgeS?.toFixed(1),
    ratio === undefined ? undefined : Math.min(ratio, LARGEST_RATIO).toFixed(1),
    reason,
  ].join();
}
