import { isGeostationary } from '../../gnss/orbit';
import type { SatelliteId } from '../../gnss/signals';
import { Layout } from './layout';

export const RAWX_HEADER = new Layout(16, {
  secondOfWeek: [0, 'Float64'],
  week: [8, 'Uint16'],
  leapSeconds: [10, 'Int8'],
  count: [11, 'Uint8'],
  receiverStatus: [12, 'Uint8'],
  version: [13, 'Uint8'],
});

export const RAWX_MEASUREMENT = new Layout(32, {
  pseudorangeM: [0, 'Float64'],
  phaseCycles: [8, 'Float64'],
  dopplerHz: [16, 'Float32'],
  gnssId: [20, 'Uint8'],
  svId: [21, 'Uint8'],
  sigId: [22, 'Uint8'],
  lockMs: [24, 'Uint16'],
  strengthDbHz: [26, 'Uint8'],
  phaseSdIndex: [28, 'Uint8'],
  tracking: [30, 'Uint8'],
});

export const TRACKING = { codeValid: 1, phaseValid: 2, halfCycleValid: 4, halfCycleSubtracted: 8 } as const;
export const INVALID_PHASE_SD = 0x0f;
/** The lock time stops counting here. */
export const MAX_LOCK_MS = 64_500;

/** What to add to u-blox's phase, which for BeiDou's geostationary satellites is half a cycle from the others'. */
export const phaseShiftCycles = (satellite: SatelliteId): number => (isGeostationary(satellite) ? 0.5 : 0);
