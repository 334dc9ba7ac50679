import type { Estimate } from '../estimation/kalman';
import { satellitesOf } from '../estimation/redundancy';
import type { SatelliteId } from '../gnss/signals';
import { AmbiguityResolver } from './ambiguity-resolution';
import { FloatFilter, type CorrectedEpoch } from './float-solution';
import { isTooFarToFix, whyFloat } from './reasons';
import type { RoverSettings } from './settings';
import type { Reason } from './solution';

export interface Outcome {
  /** The antenna's position less the point that the residuals were computed for, in ECEF. */
  readonly offset: Estimate;
  readonly used: readonly SatelliteId[];
  /** Either the satellites that were fixed, or why none were. */
  readonly fixed?: readonly SatelliteId[];
  readonly reason?: Reason;
  readonly ratio?: number;
}

/** Odijk, Teunissen and Zhang, section 3.3: float solution, integer ambiguity resolution, fixed solution. */
export class ThreeSteps {
  private readonly filter: FloatFilter;
  private readonly resolver = new AmbiguityResolver();

  constructor(private readonly settings: Pick<RoverSettings, 'mode' | 'motion'>) {
    this.filter = new FloatFilter(settings.motion);
  }

  /** Undefined when the data contradict all that has been estimated, and these steps have to start afresh. */
  solve(epoch: CorrectedEpoch): Outcome | undefined {
    const float = this.filter.update(epoch);
    if (!float) return undefined;
    const { used } = float;
    const floating = (reason: Reason, ratio?: number): Outcome => ({
      offset: float.filter.estimate(float.offset),
      used,
      fixed: undefined,
      reason,
      ratio,
    });
    if (this.settings.mode === 'ppp') return floating('ppp-mode');
    if (isTooFarToFix(epoch.satellites)) return floating('outside-network');

    const resolution = this.resolver.resolve(epoch.site.time, float, epoch.site.frame);
    const ratio = resolution.fixed?.fix.ratio;
    if (resolution.failed) return floating(whyFloat(resolution, epoch.satellites), ratio);

    const { fix, estimate } = resolution.fixed;
    return { offset: estimate, used, fixed: satellitesOf(fix.ambiguities), reason: undefined, ratio };
  }
}
