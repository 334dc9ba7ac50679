import { signalNoise } from '../estimation/noise';
import { ELEVATION_MASK_RAD, type SatelliteResiduals } from '../estimation/residuals';
import type { SatelliteMeasurement, SignalMeasurement } from '../estimation/satellite-states';
import { bandOf } from '../gnss/signals';
import type { Sight } from '../gnss/site';
import type { Corrections } from './corrections';
import type { RoverSettings } from './settings';

export interface CorrectedSatellite extends Omit<SatelliteMeasurement, 'geometry'> {
  readonly sight: Sight;
}

const LEAST_SD_M = 0.0003;

/**
 * Odijk, Teunissen and Zhang, eq. 8; or for regional PPP eq. 6, which has no phase bias. Solved one epoch at a time,
 * each phase there only determines its own ambiguity, so it is left out.
 */
export function applyCorrections(
  residuals: readonly SatelliteResiduals[],
  corrections: Corrections,
  mode: RoverSettings['mode'],
): CorrectedSatellite[] {
  return residuals.flatMap(({ satellite, sight, signals: observed }) => {
    const correction = corrections.satellites.get(satellite);
    if (!correction || sight.elevationRad < ELEVATION_MASK_RAD) return [];
    const { clockM, ionosphereM, troposphereM, source, ageing } = correction;
    const commonM = clockM - troposphereM - corrections.zenithDelayM * sight.wetMapping;
    const signals = observed.flatMap(({ signal, codeM, phaseM }): SignalMeasurement[] => {
      const { carrier } = signal;
      const biases =
        correction.signals.find(({ code }) => code === signal.code) ??
        correction.signals.find(({ code }) => bandOf(code) === carrier.band);
      if (!biases) return [];
      const delayM = carrier.ionosphereFactor * ionosphereM;
      const phaseBiasM = mode === 'ppp' ? undefined : biases.phaseBiasM;
      const n = signalNoise(carrier, sight.elevationRad);
      const s = Math.sqrt(1 + correction.stationNoiseShare);
      return [
        {
          carrier,
          codeM: codeM === undefined ? undefined : codeM + commonM + biases.codeBiasM - delayM,
          phaseM: phaseM === undefined || phaseBiasM === undefined ? undefined : phaseM + commonM + phaseBiasM + delayM,
          arc: signal.arc * 2 ** 22 + biases.discontinuity,
          integer: biases.integer && !signal.halfCycleUnresolved,
          strengthDbHz: signal.strengthDbHz,
          noise: {
            codeWhiteM: n.codeWhiteM,
            codeMultipathM: Math.hypot(n.codeMultipathM, correction.codeSdM),
            phaseWhiteM: n.phaseWhiteM * s,
            phaseMultipathM: n.phaseMultipathM * s,
          },
        },
      ];
    });
    const ionosphereSdM = Math.hypot(correction.ionosphereSdM, LEAST_SD_M);
    const geometrySdM = Math.hypot(correction.geometrySdM * sight.wetMapping, LEAST_SD_M);
    return signals.length > 0 ? { satellite, sight, signals, ionosphereSdM, geometrySdM, source, ageing } : [];
  });
}
