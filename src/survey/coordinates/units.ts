/** `small` is how precisions and tolerances are shown. */
export const UNITS = {
  m: { metres: 1, symbol: 'm', name: 'metres', small: { metres: 0.001, symbol: 'mm', decimals: 0 } },
  ft: {
    metres: 0.3048,
    symbol: 'ft',
    name: 'international feet',
    small: { metres: 0.3048, symbol: 'ft', decimals: 3 },
  },
  'us-ft': {
    metres: 1200 / 3937,
    symbol: 'US ft',
    name: 'US survey feet',
    small: { metres: 1200 / 3937, symbol: 'US ft', decimals: 3 },
  },
} as const;

export type LinearUnit = keyof typeof UNITS;
export type UnitDetails = (typeof UNITS)[LinearUnit];
export const LINEAR_UNITS = Object.keys(UNITS) as LinearUnit[];

/** The two feet differ by two parts in a million, so the match has to be far closer than that. */
export const unitOfLength = (metres: number): LinearUnit | undefined =>
  LINEAR_UNITS.find((unit) => Math.abs(UNITS[unit].metres / metres - 1) < 1e-7);
