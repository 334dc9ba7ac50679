import { isGeostationary } from './orbit';
import {
  bandOf,
  systemOf,
  type SatelliteId,
  frequencyHz,
  L1_HZ,
  SPEED_OF_LIGHT_M_S,
  type Band,
  type SignalCode,
  type System,
} from './signals';

/** One band of one system. There is one object for each, so they compare by identity. */
export interface Carrier {
  /** Such as `G1`. */
  readonly name: string;
  /** Its place in `CARRIERS`, for tables that are read at every epoch. */
  readonly index: number;
  readonly system: System;
  readonly band: Band;
  /** 0 for the system's first band, then in order of preference. */
  readonly rank: number;
  readonly wavelengthM: number;
  /** The paper's μ: the ionospheric delay on this band over that on GPS L1. */
  readonly ionosphereFactor: number;
  /** RINEX's tracking modes, those that every satellite sends first. */
  readonly modes: string;
}

// GLONASS's carriers stand for channel 0. Its ambiguities are never fixed, so only its phase needs the true wavelength.
// prettier-ignore
const PLAN: readonly (readonly [System, Band, modes: string])[] = [
  ['G', '1', 'CWPYXLS'], ['G', '2', 'WPYDXLSC'], ['G', '5', 'QXI'],
  ['E', '1', 'CXB'], ['E', '5', 'QXI'], ['E', '7', 'QXI'],
  ['C', '2', 'IXQ'], ['C', '6', 'IXQ'], ['C', '5', 'PXD'], ['C', '7', 'IXQDPZ'],
  ['J', '1', 'CEXLS'], ['J', '2', 'LXS'], ['J', '5', 'QXI'],
  ['R', '1', 'CP'], ['R', '2', 'PC'],
];

export const CARRIERS: readonly Carrier[] = PLAN.map(([system, band, modes], index) => {
  const hertz = frequencyHz(system, band, 0) ?? NaN;
  return {
    name: system + band,
    index,
    system,
    band,
    rank: index - PLAN.findIndex(([first]) => first === system),
    wavelengthM: SPEED_OF_LIGHT_M_S / hertz,
    ionosphereFactor: (L1_HZ / hertz) ** 2,
    modes,
  };
});

/** The systems that the engine positions with. */
export const ENGINE_SYSTEMS: readonly System[] = [...new Set(CARRIERS.map(({ system }) => system))];

const BY_SYSTEM = Map.groupBy(CARRIERS, ({ system }) => system);

export const carriersOf = (system: System): readonly Carrier[] => BY_SYSTEM.get(system) ?? [];

export function carrierOf(system: System, code: SignalCode): Carrier | undefined {
  for (const carrier of carriersOf(system)) if (carrier.band === bandOf(code)) return carrier;
  return undefined;
}

/**
 * GLONASS ambiguities are not integers between unlike receivers, and makers disagree by half a cycle about the phase
 * of BeiDou's geostationary satellites.
 */
export const canBeFixed = (satellite: SatelliteId): boolean =>
  systemOf(satellite) !== 'R' && !isGeostationary(satellite);
