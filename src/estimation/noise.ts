import type { Carrier } from '../gnss/carriers';

/** Standard deviations of one signal's errors: independent between epochs, and correlated (multipath). */
export interface SignalNoise {
  readonly codeWhiteM: number;
  readonly codeMultipathM: number;
  readonly phaseWhiteM: number;
  readonly phaseMultipathM: number;
}

const [CW, CM, PW, PM] = [0.2, 0.15, 0.001, 0.0015];
export const elevationFactor = (elevationRad: number): number => 0.3 + 0.7 / Math.sin(elevationRad);

export function signalNoise(carrier: Carrier, elevationRad: number): SignalNoise {
  const f = elevationFactor(elevationRad);
  const w = carrier.wavelengthM / 0.19;
  return { codeWhiteM: CW * f, codeMultipathM: CM * f, phaseWhiteM: PW * f * w, phaseMultipathM: PM * f * w };
}
