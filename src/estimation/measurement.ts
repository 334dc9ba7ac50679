import { canBeFixed, type Carrier } from '../gnss/carriers';
import { slantFactor } from '../gnss/ionosphere';
import type { SatelliteId } from '../gnss/signals';
import type { Sight } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import { median } from './statistics';

/** One signal's residuals: a rover's after correction, or the difference of two stations'. */
export interface SignalMeasurement {
  readonly carrier: Carrier;
  readonly codeM?: number;
  readonly phaseM?: number;
  readonly strengthDbHz?: number;
  /** Differs from the last epoch's whenever the ambiguity may. */
  readonly arc: number;
  readonly integer: boolean;
  /** The code was tracked in another mode at the other end. */
  readonly unlikeModes: boolean;
}

/** An error that begins anew with each update of the corrections. */
export interface Age {
  readonly since: GpsTime;
  readonly sdM: number;
  /** The part of it that they have even when new, as those of a service that predicts them do. */
  readonly freshSdM?: number;
}

export interface SatelliteMeasurement {
  readonly satellite: SatelliteId;
  readonly sight: Sight;
  readonly signals: readonly SignalMeasurement[];
  /** What is left of the slant ionosphere on L1, and of the troposphere and orbit. */
  readonly ionosphereSdM: number;
  readonly geometrySdM: number;
  /** Changes when those errors take a step. */
  readonly source?: number;
  /** The error of the code correction. */
  readonly codeSdM: number;
  /** How many receivers' phase noise is in the residuals, counted by variance. */
  readonly receivers: number;
  /** The error that corrections of this time have gathered since. */
  readonly ageing?: Age;
  /** The same for the ionosphere on L1. */
  readonly ionosphereAgeing?: Age;
}

/** The usual error of the ionosphere, as at the zenith. GLONASS comes from one station alone, and does not count. */
export function verticalIonosphereSdM(measurements: readonly SatelliteMeasurement[]): number {
  const fixable = measurements.filter(({ satellite }) => canBeFixed(satellite));
  const counted = fixable.length > 0 ? fixable : measurements;
  return median(counted.map(({ ionosphereSdM, sight }) => ionosphereSdM / slantFactor(sight.elevationRad)));
}
