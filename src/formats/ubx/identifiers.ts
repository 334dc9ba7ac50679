import { numberOf, satelliteId, systemOf, type SatelliteId, type SignalCode, type System } from '../../gnss/signals';

interface UbxSystem {
  readonly system: System;
  readonly gnssId: number;
  /** The range of svId, and what to take from it to get RINEX's number. */
  readonly svIds: readonly [first: number, last: number];
  readonly svIdOffset?: number;
  /** RINEX 3.04's codes by sigId. Receivers before generation 9 send 0 throughout. */
  readonly codes: Readonly<Partial<Record<number, SignalCode>>>;
}

// prettier-ignore
const UBX_SYSTEMS: readonly UbxSystem[] = [
  { system: 'G', gnssId: 0, svIds: [1, 32], codes: { 0: '1C', 3: '2L', 4: '2S', 6: '5I', 7: '5Q' } },
  { system: 'S', gnssId: 1, svIds: [120, 158], svIdOffset: 100, codes: { 0: '1C' } },
  { system: 'E', gnssId: 2, svIds: [1, 36],
    codes: { 0: '1C', 1: '1B', 3: '5I', 4: '5Q', 5: '7I', 6: '7Q', 8: '6B', 9: '6C', 10: '6A' } },
  { system: 'C', gnssId: 3, svIds: [1, 63],
    codes: { 0: '2I', 1: '2I', 2: '7I', 3: '7I', 4: '6I', 5: '1P', 6: '1D', 7: '5P', 8: '5D', 10: '6I' } },
  { system: 'J', gnssId: 5, svIds: [1, 10], codes: { 0: '1C', 1: '1Z', 4: '2S', 5: '2L', 8: '5I', 9: '5Q' } },
  { system: 'R', gnssId: 6, svIds: [1, 32], codes: { 0: '1C', 2: '2C' } },
  { system: 'I', gnssId: 7, svIds: [1, 14], codes: { 0: '5A' } },
];

export interface UbxIdentifiers {
  readonly gnssId: number;
  readonly svId: number;
  readonly sigId: number;
}

/** Undefined for an unknown system or signal, and for a GLONASS satellite whose slot the receiver has yet to learn. */
export function identify({
  gnssId,
  svId,
  sigId,
}: UbxIdentifiers): { satellite: SatelliteId; code: SignalCode } | undefined {
  const entry = UBX_SYSTEMS.find((candidate) => candidate.gnssId === gnssId);
  const code = entry?.codes[sigId];
  if (!entry || !code || svId < entry.svIds[0] || svId > entry.svIds[1]) return undefined;
  return { satellite: satelliteId(entry.system, svId - (entry.svIdOffset ?? 0)), code };
}

export function identifiersOf(satellite: SatelliteId, code: SignalCode): UbxIdentifiers {
  const entry = UBX_SYSTEMS.find(({ system }) => system === systemOf(satellite));
  const sigId = Object.entries(entry?.codes ?? {}).find(([, candidate]) => candidate === code)?.[0];
  if (!entry || sigId === undefined) throw new RangeError(`UBX has no identifier for signal ${code} of ${satellite}.`);
  return { gnssId: entry.gnssId, svId: numberOf(satellite) + (entry.svIdOffset ?? 0), sigId: Number(sigId) };
}
