import { slantFactor } from '../gnss/ionosphere';
import type { Sight } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import { GaussMarkov } from './gauss-markov';
import type { Combination, KalmanFilter } from './kalman';
import { verticalIonosphereSdM, type SatelliteMeasurement } from './measurement';

const SHEET = { correlationTimeS: 7200, level: 1, tilt: 0.5 };

/**
 * The part of the remaining ionosphere that all satellites share and that lasts for hours: a level and a tilt across
 * the sky. On one band it looks much like an error of position, and no length of averaging removes it.
 */
export class IonosphereSheet {
  private parts?: readonly GaussMarkov[];
  private time?: GpsTime;

  constructor(private readonly filter: KalmanFilter) {}

  advance(time: GpsTime, measurements: readonly SatelliteMeasurement[]): void {
    if (measurements.length === 0) return;
    const verticalSdM = verticalIonosphereSdM(measurements);
    const sdsM = [SHEET.level, SHEET.tilt, SHEET.tilt].map((share) => share * verticalSdM);
    this.parts ??= sdsM.map((sdM) => new GaussMarkov(this.filter, SHEET.correlationTimeS, sdM));
    this.parts.forEach((part, k) => part.advance(time - (this.time ?? time), sdsM[k]));
    this.time = time;
  }

  /** The delay on L1. */
  along({ azimuthRad, elevationRad }: Sight): Combination {
    const slant = slantFactor(elevationRad);
    const outward = slant * Math.sqrt(slant ** 2 - 1) * 0.6;
    const coefficients = [slant, outward * Math.sin(azimuthRad), outward * Math.cos(azimuthRad)];
    return { states: this.parts?.map(({ state }) => state) ?? [], coefficients };
  }
}
