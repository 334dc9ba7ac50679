import { fromEnu, localFrame, toEnu, toGeodetic } from '../gnss/geodesy';
import { add, subtract, type Enu, type Vector3 } from '../gnss/vector';

/** One occupation of a mark. */
export interface Visit {
  readonly ecef: Vector3;
  readonly sdM: Enu;
}

/** No occupation is trusted beyond this, so none takes all the weight. */
const BEST_SD_M = 0.001;

/**
 * The mean of each local axis, weighted by inverse variance. Occupations may share their errors, as epochs do, so its
 * precision is the weighted mean of theirs, or their scatter where that is greater. It does not improve by √n.
 */
export function combined(visits: readonly Visit[]): Visit {
  const originEcef = visits[0].ecef;
  const frame = localFrame(toGeodetic(originEcef));
  const offsetsM = visits.map(({ ecef }) => toEnu(frame, subtract(ecef, originEcef)));
  const along = (axis: keyof Enu): { meanM: number; sdM: number } => {
    const weights = visits.map(({ sdM }) => Math.max(sdM[axis], BEST_SD_M) ** -2);
    const total = weights.reduce((sum, weight) => sum + weight);
    const meanOf = (values: readonly number[]): number =>
      values.reduce((sum, value, index) => sum + value * weights[index], 0) / total;
    const meanM = meanOf(offsetsM.map((offsetM) => offsetM[axis]));
    const squaresM2 = meanOf(offsetsM.map((offsetM) => (offsetM[axis] - meanM) ** 2));
    const scatterM = Math.sqrt((squaresM2 * visits.length) / Math.max(visits.length - 1, 1));
    return { meanM, sdM: Math.max(meanOf(visits.map(({ sdM }) => sdM[axis])), scatterM) };
  };
  const [east, north, up] = [along('east'), along('north'), along('up')];
  return {
    ecef: add(originEcef, fromEnu(frame, { east: east.meanM, north: north.meanM, up: up.meanM })),
    sdM: { east: east.sdM, north: north.sdM, up: up.sdM },
  };
}
