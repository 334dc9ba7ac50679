export const POLE_FIELD = { label: 'Pole height (m)', min: 0, max: 30, decimals: 3 } as const;

/** Few poles are taller, so a greater number is more likely to be in feet or to lack its decimal point. */
export const USUAL_POLE_M = 5;
