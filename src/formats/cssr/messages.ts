// What Compact SSR says, in its own signs and units. A value that is sent as "not available" is absent or undefined.
import type { SatelliteId, SignalCode } from '../../gnss/signals';

/** The number of Compact SSR, in an L6 subframe as in RTCM 3. */
export const CSSR_TYPE = 4073;
/** The network of a message that holds for all of them. */
export const EVERY_NETWORK = 0;

export type BySatellite<Value> = ReadonlyMap<SatelliteId, Value>;
export type BySignal<Value> = BySatellite<ReadonlyMap<SignalCode, Value>>;

/** To be subtracted from the position that the broadcast ephemeris of this issue gives. */
export interface OrbitCorrection {
  readonly issue: number;
  readonly radialM: number;
  readonly alongM: number;
  readonly acrossM: number;
}

export interface PhaseBias {
  readonly biasM: number;
  /** Counts modulo 4. */
  readonly discontinuity: number;
}

/** Of 1, φ, λ, φλ, φ² and λ², in degrees from the network's first grid point. Terms at the end may be left out. */
export type Polynomial = readonly number[];

/** A value for each grid point of a network, in the grid definition's order. */
export type GridValues = readonly (number | undefined)[];

/** Zenith delays on the ellipsoid: the hydrostatic one is the polynomial plus the grid point's own value. */
export interface TroposphereGrid {
  /** Undefined where the service does not know it. */
  readonly qualityM?: number;
  readonly hydrostaticPolynomialM: Polynomial;
  readonly hydrostaticM?: GridValues;
  readonly wetM: GridValues;
}

export interface StecPolynomial {
  readonly qualityTecu?: number;
  readonly termsTecu: Polynomial;
}

export interface StecResiduals {
  readonly stepTecu: number;
  readonly valuesTecu: GridValues;
}

/** The subtypes differ in which of these they carry. */
export interface CssrContent {
  readonly network?: number;
  readonly orbits?: BySatellite<OrbitCorrection>;
  /** To be added to the broadcast clock. */
  readonly clocksM?: BySatellite<number>;
  /** Biases are to be subtracted from what is observed. A network's own add to those of every network. */
  readonly codeBiasesM?: BySignal<number>;
  readonly phaseBiases?: BySignal<PhaseBias>;
  readonly rangeAccuraciesM?: BySatellite<number>;
  readonly gridPoints?: number;
  readonly troposphere?: TroposphereGrid;
  /** The slant ionosphere is the polynomial plus the grid point's residual. */
  readonly stecPolynomials?: BySatellite<StecPolynomial>;
  readonly stecResiduals?: BySatellite<StecResiduals>;
}

export interface CssrMessage extends CssrContent {
  readonly subtype: number;
  /** In GPS time. Near the end of a week it may lie just outside the week. */
  readonly secondOfWeek: number;
  readonly updateIntervalS: number;
  readonly network: number;
}
