/** For each direction, eleven tides in BLQ's order: M2, S2, N2, K2, K1, O1, P1, Q1, Mf, Mm and Ssa. */
export interface TidesByDirection {
  readonly up: readonly number[];
  readonly west: readonly number[];
  readonly south: readonly number[];
}

/** How the ocean tides move one site. */
export interface OceanLoadingRecord {
  readonly name: string;
  readonly latitudeRad?: number;
  readonly longitudeRad?: number;
  readonly amplitudesM: TidesByDirection;
  /** Lags behind the tide's argument at Greenwich. */
  readonly phasesRad: TidesByDirection;
}
