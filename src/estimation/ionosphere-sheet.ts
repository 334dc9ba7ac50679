import { slantFactor } from '../gnss/ionosphere';
import type { Sight } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import type { Combination, State } from './combination';
import { GaussMarkov } from './gauss-markov';
import type { KalmanFilter } from './kalman';
import { verticalIonosphereSdM, type SatelliteMeasurement } from './measurement';

const CORRELATION_TIME_S = 7200;
/** Of the usual vertical error: the level, and the tilts to the east and to the north. */
const SHARES = [1, 0.5, 0.5];

/**
 * The part of the remaining ionosphere that all satellites share and that lasts for hours: a level and a tilt across
 * the sky. On one band it looks much like an error of position, and no length of averaging removes it.
 */
export class IonosphereSheet {
  private parts?: readonly GaussMarkov[];
  private states: readonly State[] = [];
  private time?: GpsTime;

  constructor(private readonly filter: KalmanFilter) {}

  advance(time: GpsTime, measurements: readonly SatelliteMeasurement[]): void {
    if (measurements.length === 0) return;
    const verticalSdM = verticalIonosphereSdM(measurements);
    if (!this.parts) {
      this.parts = SHARES.map((share) => new GaussMarkov(this.filter, CORRELATION_TIME_S, share * verticalSdM));
      this.states = this.parts.map(({ state }) => state);
    }
    const elapsedS = time - (this.time ?? time);
    for (let k = 0; k < SHARES.length; k++) this.parts[k].advance(elapsedS, SHARES[k] * verticalSdM);
    this.time = time;
  }

  /** The delay on L1. */
  along({ azimuthRad, elevationRad }: Sight): Combination {
    const slant = slantFactor(elevationRad);
    const outward = slant * Math.sqrt(slant ** 2 - 1) * 0.6;
    const coefficients = [slant, outward * Math.sin(azimuthRad), outward * Math.cos(azimuthRad)];
    return { states: this.states, coefficients };
  }
}
