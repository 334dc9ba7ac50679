import type { KeplerEphemeris } from '../gnss/ephemeris';
import { ORBIT_CONSTANTS, type SystemConstants } from '../gnss/orbit';
import type { SignalCode } from '../gnss/signals';

export type SimulatedSystem = 'G' | 'E' | 'C' | 'J';

/** A GPS band. It stands for one band of each other system too. */
export type GpsBand = '1' | '2' | '5';

/** Satellites spread over planes of one size and tilt. */
export type Shell = {
  readonly planes: number;
  readonly slots: number;
  readonly inclinationDeg: number;
} & (
  | { readonly radiusM: number }
  /** Geosynchronous: each draws a figure of eight over this meridian. */
  | { readonly longitudeDeg: number }
);

export interface SystemPlan extends SystemConstants {
  readonly firstNumber: number;
  readonly shells: readonly Shell[];
  readonly codes: Readonly<Record<GpsBand, SignalCode>>;
  readonly message: KeplerEphemeris['message'];
  readonly renewalS: number;
  /** From the moment an ephemeris goes on the air to its reference time. */
  readonly referenceAfterS: number;
  /** Its issue number starts again after this many. */
  readonly issues: number;
}

const GPS: SystemPlan = {
  firstNumber: 1,
  shells: [{ planes: 6, slots: 5, inclinationDeg: 55, radiusM: 26_559_800 }],
  codes: { 1: '1C', 2: '2L', 5: '5Q' },
  message: 'LNAV',
  renewalS: 7200,
  referenceAfterS: 7200,
  issues: 256,
  ...ORBIT_CONSTANTS.GPS,
};

/** Made-up fleets, with the orbits, signals and broadcast habits of the real ones. */
export const SYSTEM_PLANS: Readonly<Record<SimulatedSystem, SystemPlan>> = {
  G: GPS,
  E: {
    ...GPS,
    shells: [{ planes: 3, slots: 10, inclinationDeg: 56, radiusM: 29_600_000 }],
    codes: { 1: '1C', 2: '7Q', 5: '5Q' },
    message: 'INAV',
    renewalS: 600,
    referenceAfterS: -660,
    issues: 128,
    ...ORBIT_CONSTANTS.GALILEO,
  },
  C: {
    firstNumber: 19,
    shells: [
      { planes: 3, slots: 9, inclinationDeg: 55, radiusM: 27_906_100 },
      { planes: 10, slots: 1, inclinationDeg: 55, longitudeDeg: 118 },
    ],
    codes: { 1: '2I', 2: '6I', 5: '5P' },
    message: 'LNAV',
    renewalS: 3600,
    referenceAfterS: 0,
    issues: 32,
    ...ORBIT_CONSTANTS.BEIDOU,
  },
  J: {
    ...GPS,
    shells: [{ planes: 4, slots: 1, inclinationDeg: 41, longitudeDeg: 139 }],
    renewalS: 3600,
    referenceAfterS: 3600,
  },
};
