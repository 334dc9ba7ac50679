import { searchIntegers, subsetsByPrecision, satellitesOf, type IntegerFix } from '../estimation/integer-fix';
import type { Estimate } from '../estimation/kalman';
import type { LocalFrame } from '../gnss/geodesy';
import type { FloatSolution } from './float-solution';
import { localCovariance } from './position';
import type { Reason } from './solution';

export type Resolution =
  | { fix: IntegerFix; estimate: Estimate; ratio: number; reason?: undefined }
  | { fix?: undefined; reason: Reason; ratio?: number };
const [SR, DOUBT, RATIO, MINSAT] = [0.9, 0.001, 2, 5];
export class AmbiguityResolver {
  resolve(float: FloatSolution, frame: LocalFrame): Resolution {
    let ratio: number | undefined;
    for (const subset of subsetsByPrecision(float.ambiguities)) {
      if (satellitesOf(subset).size < MINSAT) break;
      const fix = searchIntegers(float.filter, subset, SR);
      if (!fix) continue;
      ratio ??= fix.ratio;
      if (fix.doubt > DOUBT || fix.ratio < RATIO || fix.squaredDistance > 4 * fix.differences.length) continue;
      const estimate = float.filter.estimateGiven(float.offset, fix.differences, fix.values);
      if (!estimate) break;
      const { sdM } = localCovariance(estimate.covariance, frame);
      if (Math.hypot(sdM.east, sdM.north) > 0.035 || sdM.up > 0.07) break;
      return { fix, estimate, ratio: fix.ratio };
    }
    return { reason: 'converging', ratio };
  }
}
