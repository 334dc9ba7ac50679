import { ELEVATION_MASK_RAD, type SatelliteResiduals } from '../estimation/residuals';
import type { SatelliteMeasurement, SignalMeasurement } from '../estimation/measurement';
import { bandOf } from '../gnss/signals';
import type { Corrections } from './corrections';
import type { RoverSettings } from './settings';

const LEAST_SD_M = 0.0003;

/**
 * Odijk, Teunissen and Zhang, eq. 8; or for regional PPP eq. 6, which has no phase bias. Solved one epoch at a time,
 * each phase there only determines its own ambiguity, so it is left out.
 */
export function applyCorrections(
  residuals: readonly SatelliteResiduals[],
  corrections: Corrections,
  mode: RoverSettings['mode'],
): SatelliteMeasurement[] {
  return residuals.flatMap(({ satellite, sight, signals: observed }) => {
    const correction = corrections.satellites.get(satellite);
    if (!correction || sight.elevationRad < ELEVATION_MASK_RAD) return [];
    const { clockM, ionosphereM, troposphereM, codeSdM, source, ageing, ionosphereAgeing } = correction;
    const commonM = clockM - troposphereM - corrections.zenithDelayM * sight.wetMapping;
    const signals = observed.flatMap(({ signal, codeM, phaseM }): SignalMeasurement[] => {
      const { carrier } = signal;
      const biases =
        correction.signals.find(({ code }) => code === signal.code) ??
        correction.signals.find(({ code }) => bandOf(code) === carrier.band);
      if (!biases) return [];
      const delayM = carrier.ionosphereFactor * ionosphereM;
      const phaseBiasM = mode === 'ppp' ? undefined : biases.phaseBiasM;
      return [
        {
          carrier,
          codeM: codeM === undefined ? undefined : codeM + commonM + biases.codeBiasM - delayM,
          phaseM: phaseM === undefined || phaseBiasM === undefined ? undefined : phaseM + commonM + phaseBiasM + delayM,
          arc: signal.arc * 2 ** 22 + biases.discontinuity,
          integer: biases.integer && !signal.halfCycleUnresolved,
          unlikeModes: biases.code !== signal.code,
          strengthDbHz: signal.strengthDbHz,
        },
      ];
    });
    const ionosphereSdM = Math.hypot(correction.ionosphereSdM, LEAST_SD_M);
    const geometrySdM = Math.hypot(correction.geometrySdM * sight.wetMapping, LEAST_SD_M);
    const receivers = 1 + correction.stationNoiseShare;
    return signals.length > 0
      ? { satellite, sight, signals, ionosphereSdM, geometrySdM, source, codeSdM, receivers, ageing, ionosphereAgeing }
      : [];
  });
}
