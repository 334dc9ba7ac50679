import type { LocalFrame } from '../gnss/geodesy';
import { toEnu } from '../gnss/geodesy';
import type { CorrectedEpoch } from './float-solution';
import { localCovariance } from './position';
import { ThreeSteps, type Outcome } from './three-steps';

const CRITICAL_SDS = 4;

function disagree(still: Outcome, moving: Outcome, frame: LocalFrame): boolean {
  const [a, b] = [still.offset.values, moving.offset.values];
  const apartM = toEnu(frame, [a[0] - b[0], a[1] - b[1], a[2] - b[2]]);
  const [first, second] = [still, moving].map(({ offset }) => localCovariance(offset.covariance, frame).sdM);
  const axes = ['east', 'north', 'up'] as const;
  return axes.some((axis) => Math.abs(apartM[axis]) > CRITICAL_SDS * Math.hypot(first[axis], second[axis]));
}

/**
 * Static mode. A knock shows in the static filter's own innovations. A slow creep would sink into its ambiguities
 * unseen, so it is held against a kinematic solution of the same data, which also stands in while it starts afresh.
 */
export class StandingStill {
  private steps = new ThreeSteps({ mode: 'ppp-rtk', motion: 'static' });

  solve(epoch: CorrectedEpoch, moving: Outcome): { readonly outcome: Outcome; readonly moved: boolean } {
    const still = this.steps.solve(epoch);
    if (still && !disagree(still, moving, epoch.site.frame)) {
      return { outcome: moving.fixed && !still.fixed ? moving : still, moved: false };
    }
    this.steps = new ThreeSteps({ mode: 'ppp-rtk', motion: 'static' });
    return { outcome: moving, moved: true };
  }
}
