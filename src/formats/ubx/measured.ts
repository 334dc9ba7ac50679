// UBX's checksum is weak, and its floating-point fields hold anything. These bounds leave room for a clock that is
// seconds off, and for a phase that has drifted with it for weeks.
const LARGEST = { pseudorangeM: 1e9, phaseCycles: 1e11, dopplerHz: 1e7 } as const;

/** False for zero, by which u-blox marks a value as absent, and for what no receiver could have measured. */
export const isMeasured = (quantity: keyof typeof LARGEST, value: number): boolean =>
  value !== 0 && Math.abs(value) < LARGEST[quantity];
