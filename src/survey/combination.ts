import { fromEnu, localFrame, toEnu, toGeodetic } from '../gnss/geodesy';
import { add, subtract, type Enu, type Vector3 } from '../gnss/vector';

/** One occupation of a mark. */
export interface Visit {
  readonly ecef: Vector3;
  readonly sdM: Enu;
}

/** No occupation is trusted beyond this, so none takes all the weight. */
const BEST_SD_M = 0.001;

/** The mean of each local axis, weighted by inverse variance. */
export function combinedEcef(visits: readonly Visit[]): Vector3 {
  const originEcef = visits[0].ecef;
  const frame = localFrame(toGeodetic(originEcef));
  const meanM = (axis: keyof Enu): number => {
    let [sumM, weights] = [0, 0];
    for (const { ecef, sdM } of visits) {
      const weight = Math.max(sdM[axis], BEST_SD_M) ** -2;
      sumM += weight * toEnu(frame, subtract(ecef, originEcef))[axis];
      weights += weight;
    }
    return sumM / weights;
  };
  return add(originEcef, fromEnu(frame, { east: meanM('east'), north: meanM('north'), up: meanM('up') }));
}
