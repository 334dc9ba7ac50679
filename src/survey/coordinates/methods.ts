/** A projection method that was compared with PROJ. Parameters have their PROJ names, with `k` for `k_0` too. */
export interface Method {
  readonly conformal: boolean;
  /** What it cannot do without. */
  readonly needs?: readonly string[];
  /** What else it applies. */
  readonly takes?: readonly string[];
  /** Where it holds for one value alone. */
  readonly fixed?: Readonly<Partial<Record<string, number>>>;
}

const ORIGIN = ['lat_0', 'lon_0', 'x_0', 'y_0'];

export const METHODS = new Map<string, Method>([
  ['tmerc', { conformal: true, takes: [...ORIGIN, 'k'] }],
  ['etmerc', { conformal: true, takes: [...ORIGIN, 'k'] }],
  ['utm', { conformal: true, needs: ['zone'], takes: ['south'], fixed: { k: 0.9996, x_0: 500_000 } }],
  ['lcc', { conformal: true, needs: ['lat_1'], takes: [...ORIGIN, 'lat_2', 'k'] }],
  ['sterea', { conformal: true, takes: [...ORIGIN, 'k'] }],
  ['stere', { conformal: true, takes: [...ORIGIN, 'lat_ts', 'k'] }],
  ['somerc', { conformal: true, takes: [...ORIGIN, 'k'] }],
  ['omerc', { conformal: true, needs: ['lonc', 'alpha'], takes: ['lat_0', 'x_0', 'y_0', 'gamma', 'k', 'no_uoff'] }],
  ['krovak', { conformal: true, takes: ['lon_0', 'k'], fixed: { lat_0: 49.5, alpha: 30.28814 } }],
  ['merc', { conformal: true, takes: ['lon_0', 'x_0', 'y_0', 'lat_ts', 'k'] }],
  ['nzmg', { conformal: true, needs: ORIGIN, fixed: { lat_0: -41, lon_0: 173, x_0: 2_510_000, y_0: 6_023_150 } }],
  ['aea', { conformal: false, needs: ['lat_1', 'lat_2'], takes: ORIGIN }],
  ['laea', { conformal: false, takes: ORIGIN }],
  ['cass', { conformal: false, takes: ORIGIN }],
  ['poly', { conformal: false, takes: ORIGIN }],
  ['col_urban', { conformal: false, takes: [...ORIGIN, 'h_0'] }],
]);
