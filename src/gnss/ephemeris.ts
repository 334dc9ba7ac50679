import type { SatelliteId } from './signals';
import type { GpsTime } from './time';
import type { Vector3 } from './vector';

/** A broadcast orbit and clock of GPS, Galileo, BeiDou or QZSS (IS-GPS-200, tables 20-I and 20-III). */
export interface KeplerEphemeris {
  readonly kind: 'kepler';
  readonly satellite: SatelliteId;
  /** Galileo's two messages share an issue number, but not a clock. `LNAV` stands for BeiDou's D1 and D2 too. */
  readonly message: 'LNAV' | 'INAV' | 'FNAV';
  /** IODE, IODnav or AODE. */
  readonly issue: number;
  /** IODC or AODC; Galileo repeats IODnav. */
  readonly clockIssue: number;
  /** toe and toc, in GPS time for BeiDou too. */
  readonly orbitTime: GpsTime;
  readonly clockTime: GpsTime;
  /** When it was first seen on the air, if the source says. */
  readonly transmitTime?: GpsTime;
  /** The system's health bits as RINEX packs them. Zero is healthy. */
  readonly health: number;
  /** URA or SISA. */
  readonly accuracyM: number;
  readonly clockBiasS: number;
  readonly clockDriftSS: number;
  readonly clockDriftRateSS2: number;
  /** TGD and 0; for Galileo BGD E5a/E1 and E5b/E1; for BeiDou TGD1 and TGD2. */
  readonly groupDelaysS: readonly [number, number];
  readonly sqrtSemiMajorAxis: number;
  readonly eccentricity: number;
  readonly inclinationRad: number;
  readonly inclinationRateRadS: number;
  readonly ascendingNodeRad: number;
  readonly ascendingNodeRateRadS: number;
  readonly perigeeRad: number;
  readonly meanAnomalyRad: number;
  readonly meanMotionDifferenceRadS: number;
  readonly cucRad: number;
  readonly cusRad: number;
  readonly crcM: number;
  readonly crsM: number;
  readonly cicRad: number;
  readonly cisRad: number;
}

/** A GLONASS state vector in PZ-90. */
export interface GlonassEphemeris {
  readonly kind: 'glonass';
  readonly satellite: SatelliteId;
  readonly channel: number;
  /** tb, in GPS time. */
  readonly orbitTime: GpsTime;
  readonly transmitTime?: GpsTime;
  readonly health: number;
  readonly ageDays: number;
  /** −τn and +γn, as RINEX has them. */
  readonly clockBiasS: number;
  readonly clockDriftSS: number;
  readonly positionM: Vector3;
  readonly velocityMS: Vector3;
  readonly accelerationMS2: Vector3;
}

export type Ephemeris = KeplerEphemeris | GlonassEphemeris;
