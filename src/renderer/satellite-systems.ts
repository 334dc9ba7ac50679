/** The systems that the engine can use, by their RINEX letters. */
export const SYSTEM_NAMES = { G: 'GPS', R: 'GLONASS', E: 'Galileo', C: 'BeiDou', J: 'QZSS' } as const;
export type System = keyof typeof SYSTEM_NAMES;
export const SYSTEMS = Object.keys(SYSTEM_NAMES) as System[];
