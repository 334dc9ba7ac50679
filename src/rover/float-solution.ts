import { AmbiguityFilter, type FloatUpdate } from '../estimation/ambiguity-filter';
import { only, type Combination, type State } from '../estimation/combination';
import { GaussMarkov } from '../estimation/gauss-markov';
import type { KalmanFilter } from '../estimation/kalman';
import type { SatelliteMeasurement } from '../estimation/measurement';
import { ZENITH_DELAY_CORRELATION_TIME_S } from '../estimation/spatial-errors';
import type { Sight, Site } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import type { Vector3 } from '../gnss/vector';
import type { Corrections } from './corrections';
import type { RoverSettings } from './settings';

export interface CorrectedEpoch {
  readonly site: Site;
  /** Where the site is before tides: the point that the residuals were computed for. */
  readonly pointEcef: Vector3;
  readonly satellites: readonly SatelliteMeasurement[];
  readonly corrections: Corrections;
}

export interface FloatSolution extends FloatUpdate {
  readonly filter: KalmanFilter;
  /** The antenna's position less the point that the residuals were computed for, in ECEF. */
  readonly offset: readonly Combination[];
}

/** Far wider than the error of the single-point position that each epoch starts from. */
const UNKNOWN_POSITION_M2 = 100 ** 2;

/** Step (i) of Odijk, Teunissen and Zhang, section 3.3: eq. 5 solved with real-valued ambiguities. */
export class FloatFilter {
  private readonly filter = new AmbiguityFilter();
  private readonly position: readonly State[] = [0, 1, 2].map(() => this.filter.kalman.add(0, UNKNOWN_POSITION_M2));
  private readonly offset = this.position.map(only);
  private zenithDelay?: { readonly error: GaussMarkov; source: number };
  private previous?: { readonly time: GpsTime; readonly pointEcef: Vector3 };

  constructor(private readonly motion: RoverSettings['motion']) {}

  /** Undefined when the filter has broken down, or a static antenna has moved. */
  update({ site, pointEcef, satellites, corrections }: CorrectedEpoch): FloatSolution | undefined {
    const { kalman } = this.filter;
    const { time, frame, troposphere } = site;
    const standsStill = this.motion === 'static';
    const before = this.previous ?? { time, pointEcef };
    this.previous = { time, pointEcef };
    this.position.forEach((state, axis) => {
      if (standsStill) kalman.shift(state, before.pointEcef[axis] - pointEcef[axis]);
      else kalman.reset(state, 0, UNKNOWN_POSITION_M2);
    });

    const states = [...this.position, this.advanceZenithDelay(time - before.time, corrections)];
    const geometryOf = ({ directionEcef, wetMapping }: Sight): Combination => {
      // The point may be metres off in height, and the a priori troposphere with it by millimetres.
      const perMetreUp = troposphere.zenithDelayPerMetreUp * wetMapping;
      const along = (axis: number): number => perMetreUp * frame.up[axis] - directionEcef[axis];
      return { states, coefficients: [along(0), along(1), along(2), wetMapping] };
    };
    const update = this.filter.update(time, satellites, geometryOf, standsStill ? this.position : undefined);
    if (!update) return undefined;
    const { ambiguities, slips, used, checked } = update;
    return { ambiguities, slips, used, checked, filter: kalman, offset: this.offset };
  }

  private advanceZenithDelay(elapsedS: number, { zenithDelaySdM: sdM, zenithDelaySource: source }: Corrections): State {
    const delay = (this.zenithDelay ??= {
      error: new GaussMarkov(this.filter.kalman, ZENITH_DELAY_CORRELATION_TIME_S, sdM),
      source,
    });
    if (source !== delay.source) delay.error.step(sdM);
    delay.source = source;
    delay.error.advance(elapsedS, sdM);
    return delay.error.state;
  }
}
