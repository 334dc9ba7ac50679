export const SPEED_OF_LIGHT_M_S = 299_792_458;

/** RINEX's letters: GPS, GLONASS, Galileo, BeiDou, QZSS, SBAS and NavIC. */
export const SYSTEMS = ['G', 'R', 'E', 'C', 'J', 'S', 'I'] as const;
export type System = (typeof SYSTEMS)[number];

/** RINEX's name for a satellite, such as `G05`. */
export type SatelliteId = `${System}${string}`;

/** RINEX 3.04's band digit. Its frequency depends on the system: BeiDou's B1I is `2`. */
export type Band = '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9';

/** RINEX 3.04's band and tracking mode, such as `1C` or `2W`. */
export type SignalCode = `${Band}${string}`;

export const isSystem = (letter: string): letter is System => (SYSTEMS as readonly string[]).includes(letter);

/** Engines keep one copy of a string that has named a property, and compare such copies by address alone. */
const interned = <Text extends string>(text: Text): Text => Object.keys({ [text]: 0 })[0] as Text;

const SATELLITES: Partial<Record<System, SatelliteId[]>> = {};
const CODES: Partial<Record<Band, Partial<Record<string, SignalCode>>>> = {};

export const satelliteId = (system: System, number: number): SatelliteId =>
  ((SATELLITES[system] ??= [])[number] ??= interned<SatelliteId>(`${system}${String(number).padStart(2, '0')}`));
export const signalCode = (band: Band, mode: string): SignalCode =>
  ((CODES[band] ??= {})[mode] ??= interned<SignalCode>(`${band}${mode}`));
export const systemOf = (satellite: SatelliteId): System => satellite[0] as System;

export function numberOf(satellite: SatelliteId): number {
  let number = 0;
  for (let k = 1; k < satellite.length; k++) number = 10 * number + satellite.charCodeAt(k) - 48;
  return number;
}

export const isBeidou2 = (satellite: SatelliteId): boolean => systemOf(satellite) === 'C' && numberOf(satellite) < 19;
export const bandOf = (code: SignalCode): Band => code[0] as Band;

export const L1_HZ = 1575.42e6;

/** RINEX 3.04, tables 4 to 10. GLONASS bands 1 and 2 are given at channel 0. */
const FREQUENCIES_HZ: Record<System, Partial<Record<Band, number>>> = {
  G: { 1: L1_HZ, 2: 1227.6e6, 5: 1176.45e6 },
  R: { 1: 1602e6, 2: 1246e6, 3: 1202.025e6, 4: 1600.995e6, 6: 1248.06e6 },
  E: { 1: L1_HZ, 5: 1176.45e6, 6: 1278.75e6, 7: 1207.14e6, 8: 1191.795e6 },
  C: { 1: L1_HZ, 2: 1561.098e6, 5: 1176.45e6, 6: 1268.52e6, 7: 1207.14e6, 8: 1191.795e6 },
  J: { 1: L1_HZ, 2: 1227.6e6, 5: 1176.45e6, 6: 1278.75e6 },
  S: { 1: L1_HZ, 5: 1176.45e6 },
  I: { 5: 1176.45e6, 9: 2492.028e6 },
};
const GLONASS_CHANNEL_SPACING_HZ: Partial<Record<Band, number>> = { 1: 562_500, 2: 437_500 };

/** Undefined for a band that the system lacks, and for GLONASS bands 1 and 2 without the satellite's channel. */
export function frequencyHz(system: System, band: Band, glonassChannel?: number): number | undefined {
  const centreHz = FREQUENCIES_HZ[system][band];
  const spacingHz = system === 'R' ? GLONASS_CHANNEL_SPACING_HZ[band] : undefined;
  if (centreHz === undefined || spacingHz === undefined) return centreHz;
  return glonassChannel === undefined ? undefined : centreHz + glonassChannel * spacingHz;
}
