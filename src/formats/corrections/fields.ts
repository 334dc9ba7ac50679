// The correction stream's bits, shared by its encoder and decoder.
import type { System } from '../../gnss/signals';
import { signed, unsigned } from '../bits';

/** From RTCM's experimental range. */
export const MESSAGE_NUMBER = 88;
export const VERSION = 1;
export const KINDS = ['stations', 'biases', 'clocks', 'atmosphere'] as const;
export const SYSTEM_IDS: readonly System[] = ['G', 'R', 'E', 'C', 'J'];

/** The step of all that corrects the phase. */
export const PHASE_STEP_M = 0.0005;
export const ORBIT_STEP_M = 0.005;
export const toStep = (value: number, step = PHASE_STEP_M): number => Math.round(value / step) * step;

/** The largest magnitudes that the fields hold. */
export const LIMITS = {
  stations: 1024,
  satellitesPerSystem: 30,
  satelliteNumber: 63,
  correctionM: 1000,
  codeBiasM: 80,
  orbitOffsetM: 160,
  rateMS: 0.05,
  zenithDelayM: 2,
  slantDelayM: 100,
  loadingM: 0.25,
} as const;

export const HEADER = {
  number: unsigned(12),
  version: unsigned(4),
  kind: unsigned(4),
  week: unsigned(13),
  millisecond: unsigned(30),
  run: unsigned(16),
  last: unsigned(1),
};

export const STATIONS = { solidTide: unsigned(1), windUp: unsigned(1), oceanLoading: unsigned(1), count: unsigned(6) };
export const STATION = {
  index: unsigned(10),
  x: signed(24),
  y: signed(24),
  z: signed(24),
  east: signed(10, PHASE_STEP_M),
  north: signed(10, PHASE_STEP_M),
  up: signed(10, PHASE_STEP_M),
};

export const BIASES = { system: unsigned(3), issue: unsigned(8), count: unsigned(6) };
export const SATELLITE_BIASES = {
  number: unsigned(6),
  issue: unsigned(10),
  orbitSecondOfWeek: unsigned(20),
  fnav: unsigned(1),
  codeSd: unsigned(8),
  clockNoise: unsigned(8),
  hasOrbitOffset: unsigned(1),
  count: unsigned(3),
};
export const ORBIT_OFFSET = { x: signed(16, ORBIT_STEP_M), y: signed(16, ORBIT_STEP_M), z: signed(16, ORBIT_STEP_M) };
export const SIGNAL_BIASES = {
  band: unsigned(4),
  mode: unsigned(5),
  phaseBiasM: signed(22, PHASE_STEP_M),
  codeBiasM: signed(14, 0.01),
  discontinuity: unsigned(6),
  integer: unsigned(1),
};

export const CLOCKS = { system: unsigned(3), biasIssue: unsigned(8), geometrySd: unsigned(8), count: unsigned(6) };
export const SATELLITE_CLOCK = {
  number: unsigned(6),
  clockM: signed(22, PHASE_STEP_M),
  clockRateMS: signed(11, 0.00005),
  ionosphereM: signed(22, PHASE_STEP_M),
  ionosphereRateMS: signed(11, 0.00005),
  ionosphereSd: unsigned(8),
};

export const ATMOSPHERE = { system: unsigned(3), count: unsigned(3) };
export const STATION_ATMOSPHERE = {
  index: unsigned(10),
  zenithDelayM: signed(13, PHASE_STEP_M),
  ionosphereBits: unsigned(5),
  geometryBits: unsigned(5),
  count: unsigned(6),
};
/** Then, for each satellite, its number and its two delays in as many bits as the station's block states. */
export const SATELLITE_NUMBER_BITS = 6;

/** Standard deviations go in 8 bits, sixteen steps to the octave, from 0.1 mm to 6 m. */
const SDS_M = Array.from({ length: 256 }, (_, index) => 0.0001 * 2 ** (index / 16));
export const sdOfIndex = (index: number): number => SDS_M[index];
export const indexOfSd = (sdM: number): number => Math.max(0, Math.min(255, Math.round(16 * Math.log2(sdM / 0.0001))));

/** Tracking modes are sent as 0 for A to 25 for Z. */
export const FIRST_MODE = 'A'.charCodeAt(0);
