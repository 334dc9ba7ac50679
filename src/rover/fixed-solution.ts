import type { IntegerFix } from '../estimation/integer-fix';
import type { Estimate } from '../estimation/kalman';
import type { LocalFrame } from '../gnss/geodesy';
import type { Enu } from '../gnss/vector';
import type { FloatSolution } from './float-solution';
import { localCovariance } from './position';

export interface FixedSolution {
  readonly fix: IntegerFix;
  readonly estimate: Estimate;
  readonly sdM: Enu;
}

/**
 * Step (iii) of Odijk, Teunissen and Zhang, section 3.3: eq. 5 with the ambiguities held at their integers. The
 * float filter is left as it was, so a wrong fix cannot outlive the evidence against it.
 */
export function fixedSolution(float: FloatSolution, fix: IntegerFix, frame: LocalFrame): FixedSolution | undefined {
  const estimate = float.filter.estimateGiven(float.offset, fix.constraints);
  if (!estimate) return undefined;
  // Where the phases fit worse than the noise model says, the reported precision follows them.
  const covariance = estimate.covariance.map((value) => value * Math.max(1, fix.varianceFactor));
  return { fix, estimate: { values: estimate.values, covariance }, sdM: localCovariance(covariance, frame).sdM };
}
