// The correction stream's messages as values. docs/stream.md gives their meaning and their bits.
import type { Ephemeris } from '../../gnss/ephemeris';
import type { SatelliteId, SignalCode, System } from '../../gnss/signals';
import { secondOfWeek, type GpsTime } from '../../gnss/time';
import type { Enu, Vector3 } from '../../gnss/vector';

/** Tells a broadcast ephemeris from the others of its satellite. BeiDou's issue number alone would not. */
export interface EphemerisName {
  readonly issue: number;
  readonly orbitSecondOfWeek: number;
  readonly fnav: boolean;
}

export const nameOf = (ephemeris: Ephemeris): EphemerisName => ({
  issue: ephemeris.kind === 'kepler' ? ephemeris.issue : 0,
  orbitSecondOfWeek: Math.round(secondOfWeek(ephemeris.orbitTime)),
  fnav: ephemeris.kind === 'kepler' && ephemeris.message === 'FNAV',
});

export interface StationsMessage {
  readonly kind: 'stations';
  readonly models: { readonly solidTide: boolean; readonly windUp: boolean; readonly oceanLoading: boolean };
  readonly stations: readonly { readonly index: number; readonly positionEcef: Vector3; readonly loadingM: Enu }[];
}

export interface SignalBiases {
  readonly code: SignalCode;
  /** Odijk, Teunissen and Zhang, eq. 4. */
  readonly phaseBiasM: number;
  /** Zero on the two bands that define the clock and the ionosphere. */
  readonly codeBiasM: number;
  /** Changes when the corrected phase jumps. */
  readonly discontinuity: number;
  /** Whether the corrected phase has integer ambiguities. */
  readonly integer: boolean;
}

export interface SatelliteBiases {
  readonly satellite: SatelliteId;
  readonly ephemeris: EphemerisName;
  readonly orbitOffsetEcef?: Vector3;
  /** The error left in the code correction. */
  readonly codeSdM: number;
  /** The random walk of the phase correction in one second. */
  readonly clockNoiseM: number;
  readonly signals: readonly SignalBiases[];
}

export interface BiasesMessage {
  readonly kind: 'biases';
  readonly system: System;
  readonly issue: number;
  readonly satellites: readonly SatelliteBiases[];
}

export interface SatelliteClock {
  readonly satellite: SatelliteId;
  /** Eq. 2, less the broadcast clock. */
  readonly clockM: number;
  readonly clockRateMS: number;
  /** Eq. 3, averaged over the stations. */
  readonly ionosphereM: number;
  readonly ionosphereRateMS: number;
  /** How much the slant ionosphere differs between two places 10 km apart. */
  readonly ionosphereSdM: number;
}

export interface ClocksMessage {
  readonly kind: 'clocks';
  readonly system: System;
  /** These clocks and delays fit that issue of the biases, and no other. */
  readonly biasIssue: number;
  /** How much troposphere and orbit errors differ between two places 10 km apart, at the zenith. */
  readonly geometrySdM: number;
  readonly satellites: readonly SatelliteClock[];
}

/** What one station sees beyond the satellite's clock and mean ionosphere and its own zenith delay. */
export interface SlantDelays {
  readonly satellite: SatelliteId;
  readonly ionosphereM: number;
  readonly geometryM: number;
}

export interface StationAtmosphere {
  readonly index: number;
  /** Relative to the pivot station's, beyond the a priori model. */
  readonly zenithDelayM: number;
  /** The satellites whose ambiguities at this station are fixed to the network's. */
  readonly satellites: readonly SlantDelays[];
}

export interface AtmosphereMessage {
  readonly kind: 'atmosphere';
  readonly system: System;
  readonly stations: readonly StationAtmosphere[];
}

export type CorrectionMessage = StationsMessage | BiasesMessage | ClocksMessage | AtmosphereMessage;

/** What every frame says besides its message. */
export interface Envelope {
  readonly time: GpsTime;
  /** Differs after the network has restarted, when no earlier bias holds. */
  readonly run: number;
  /** No more frames of this time follow. */
  readonly last: boolean;
}

/** All that a network says at one instant. */
export interface CorrectionEpoch {
  readonly time: GpsTime;
  readonly run: number;
  readonly ephemerides: readonly Ephemeris[];
  readonly messages: readonly CorrectionMessage[];
}
