import type { SatelliteMeasurement, SignalMeasurement } from '../estimation/measurement';
import { ELEVATION_MASK_RAD, type SatelliteResiduals } from '../estimation/residuals';
import { combinedSd } from '../estimation/statistics';
import { bandOf } from '../gnss/signals';
import type { TrackedSignal } from '../gnss/tracking';
import type { Corrections, SatelliteCorrection, SignalCorrection } from './corrections';
import type { RoverSettings } from './settings';

const LEAST_SD_M = 0.0003;

/** Those of the signal's own tracking mode, or else of another on its band. */
function biasesOf({ signals }: SatelliteCorrection, { code, carrier }: TrackedSignal): SignalCorrection | undefined {
  let onBand: SignalCorrection | undefined;
  for (const biases of signals) {
    if (biases.code === code) return biases;
    if (bandOf(biases.code) === carrier.band) onBand ??= biases;
  }
  return onBand;
}

function correctedSignals(
  { signals: observed, sight }: SatelliteResiduals,
  correction: SatelliteCorrection,
  zenithDelayM: number,
  withPhase: boolean,
): SignalMeasurement[] {
  const commonM = correction.clockM - correction.troposphereM - zenithDelayM * sight.wetMapping;
  const signals: SignalMeasurement[] = [];
  for (const { signal, codeM, phaseM } of observed) {
    const biases = biasesOf(correction, signal);
    if (!biases) continue;
    const { carrier } = signal;
    const delayM = carrier.ionosphereFactor * correction.ionosphereM;
    const phaseBiasM = withPhase ? biases.phaseBiasM : undefined;
    signals.push({
      carrier,
      codeM: codeM === undefined ? undefined : codeM + commonM + biases.codeBiasM - delayM,
      phaseM: phaseM === undefined || phaseBiasM === undefined ? undefined : phaseM + commonM + phaseBiasM + delayM,
      arc: signal.arc * 2 ** 22 + biases.discontinuity,
      integer: biases.integer && !signal.halfCycleUnresolved,
      unlikeModes: biases.code !== signal.code,
      strengthDbHz: signal.strengthDbHz,
    });
  }
  return signals;
}

/**
 * Odijk, Teunissen and Zhang, eq. 8; or for regional PPP eq. 6, which has no phase bias. Solved one epoch at a time,
 * each phase there only determines its own ambiguity, so it is left out.
 */
export function applyCorrections(
  residuals: readonly SatelliteResiduals[],
  corrections: Corrections,
  mode: RoverSettings['mode'],
): SatelliteMeasurement[] {
  const measurements: SatelliteMeasurement[] = [];
  for (const observed of residuals) {
    const { satellite, sight } = observed;
    const correction = corrections.satellites.get(satellite);
    if (!correction || sight.elevationRad < ELEVATION_MASK_RAD) continue;
    const signals = correctedSignals(observed, correction, corrections.zenithDelayM, mode !== 'ppp');
    if (signals.length === 0) continue;
    measurements.push({
      satellite,
      sight,
      signals,
      ionosphereSdM: combinedSd(correction.ionosphereSdM, LEAST_SD_M),
      geometrySdM: combinedSd(correction.geometrySdM * sight.wetMapping, LEAST_SD_M),
      source: correction.source,
      codeSdM: correction.codeSdM,
      receivers: 1 + correction.stationNoiseShare,
      ageing: correction.ageing,
      ionosphereAgeing: correction.ionosphereAgeing,
    });
  }
  return measurements;
}
