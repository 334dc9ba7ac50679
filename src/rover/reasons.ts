// Why a solution is not fixed, in terms of what the surveyor can do about it.
import { verticalIonosphereSdM, type SatelliteMeasurement } from '../estimation/measurement';
import { median } from '../estimation/statistics';
import type { GpsTime } from '../gnss/time';
import type { Vector3 } from '../gnss/vector';
import type { Resolution } from './ambiguity-resolution';
import { OLDEST_CORRECTIONS_S, type CorrectionModel } from './corrections';
import type { Reason } from './solution';

/** The vertical ionosphere that corrections may leave. Beyond it a fix is slow, and beyond twice it none is tried. */
const LARGEST_IONOSPHERE_SD_M = { oneBand: 0.02, moreBands: 0.06 };
/** What corrections may lose by age before that is what holds a fix back. */
const LARGEST_AGEING_SD_M = 0.02;
/** A float solution this strong that still gives no clear integers is not going to by waiting a little. */
const CONVERGED_SUCCESS_RATE = 0.999;

/** How far the rover is from the stations, as the variance of the corrections has it: 1 at the edge. */
function remoteness(satellites: readonly SatelliteMeasurement[]): number {
  const multiBand = satellites.filter(({ signals }) => signals.length > 1).length > satellites.length / 2;
  return verticalIonosphereSdM(satellites) / LARGEST_IONOSPHERE_SD_M[multiBand ? 'moreBands' : 'oneBand'];
}

export const isTooFarToFix = (satellites: readonly SatelliteMeasurement[]): boolean => !(remoteness(satellites) <= 2);

export function whyFloat({ failed, fixed }: Resolution, satellites: readonly SatelliteMeasurement[]): Reason {
  const offered = satellites.some(({ signals }) => signals.some(({ integer }) => integer));
  if (failed === 'redundancy' && !offered) return 'converging';
  if (failed === 'redundancy') return 'too-few-satellites';
  if (median(satellites.map(({ ageing }) => (ageing?.sdM ?? 0) - (ageing?.freshSdM ?? 0))) > LARGEST_AGEING_SD_M)
    return 'corrections-old';
  if (remoteness(satellites) > 1) return 'outside-network';
  if (failed === 'precision') return 'too-few-satellites';
  const converged = (fixed?.fix.successRate ?? 0) >= CONVERGED_SUCCESS_RATE;
  return failed === 'residuals' || converged ? 'validation-failed' : 'converging';
}

export function whyUncorrected(source: CorrectionModel, time: GpsTime, positionEcef?: Vector3): Reason {
  const { time: since } = source;
  const known = source.whyNone?.(positionEcef);
  if (known) return known;
  return since !== undefined && time - since > OLDEST_CORRECTIONS_S ? 'corrections-old' : 'no-corrections';
}

export function whyNoPosition(
  trackedCount: number,
  placedCount: number,
  source: CorrectionModel,
  time: GpsTime,
): Reason {
  if (trackedCount < 4 || placedCount >= 4) return 'too-few-satellites';
  const known = source.whyNone?.();
  if (known) return known;
  if (source.time === undefined) return 'no-ephemerides';
  return time - source.time > OLDEST_CORRECTIONS_S ? 'corrections-old' : 'too-few-satellites';
}
