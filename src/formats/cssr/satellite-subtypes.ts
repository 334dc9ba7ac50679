// The subtypes of Compact SSR that describe the satellites: orbits, clocks, biases and accuracy.
import type { SignalCode } from '../../gnss/signals';
import type { BitReader } from '../bits';
import { allScaled, bySatellite, chosen, quality, scaled, type Masked, type Scaled } from './fields';
import { EVERY_NETWORK, type CssrContent, type OrbitCorrection, type PhaseBias } from './messages';

const ORBIT_M: readonly Scaled[] = [
  [15, 0.0016],
  [13, 0.0064],
  [13, 0.0064],
];
const CLOCK_M: Scaled = [15, 0.0016];
const CODE_BIAS_M: Scaled = [11, 0.02];
const PHASE_BIAS_M: Scaled = [15, 0.001];

function readOrbit(reader: BitReader, { issueBits }: Masked): OrbitCorrection | undefined {
  const issue = reader.unsigned(issueBits);
  const parts = allScaled(reader, ORBIT_M);
  return parts && { issue, radialM: parts[0], alongM: parts[1], acrossM: parts[2] };
}

function readPhaseBias(reader: BitReader): PhaseBias | undefined {
  const [biasM, discontinuity] = [scaled(reader, PHASE_BIAS_M), reader.unsigned(2)];
  return biasM === undefined ? undefined : { biasM, discontinuity };
}

export function readOrbitsAndClocks(
  reader: BitReader,
  satellites: readonly Masked[],
  has: { readonly orbits?: boolean; readonly clocks?: boolean },
): CssrContent {
  const values = satellites.map((masked) => ({
    orbit: has.orbits ? readOrbit(reader, masked) : undefined,
    clockM: has.clocks ? scaled(reader, CLOCK_M) : undefined,
  }));
  return {
    ...(has.orbits && { orbits: bySatellite(satellites, (_, k) => values[k].orbit) }),
    ...(has.clocks && { clocksM: bySatellite(satellites, (_, k) => values[k].clockM) }),
  };
}

export function readBiases(
  reader: BitReader,
  satellites: readonly Masked[],
  has: { readonly code?: boolean; readonly phase?: boolean },
): CssrContent {
  const values = satellites.map(({ signals }) => {
    const [codes, phases] = [new Map<SignalCode, number>(), new Map<SignalCode, PhaseBias>()];
    for (const signal of signals) {
      const codeM = has.code ? scaled(reader, CODE_BIAS_M) : undefined;
      const phase = has.phase ? readPhaseBias(reader) : undefined;
      if (signal && codeM !== undefined) codes.set(signal, codeM);
      if (signal && phase) phases.set(signal, phase);
    }
    return { codes, phases };
  });
  return {
    ...(has.code && { codeBiasesM: bySatellite(satellites, (_, k) => values[k].codes) }),
    ...(has.phase && { phaseBiases: bySatellite(satellites, (_, k) => values[k].phases) }),
  };
}

export const readAccuracies = (reader: BitReader, mask: readonly Masked[]): CssrContent => ({
  rangeAccuraciesM: bySatellite(mask, () => quality(reader)),
});

/** Subtypes 6 and 11 may be for one network, and then for some of the satellites only. */
function readScope(reader: BitReader, mask: readonly Masked[]): { network: number; satellites: readonly Masked[] } {
  if (!reader.flag()) return { network: EVERY_NETWORK, satellites: mask };
  return { network: reader.unsigned(5), satellites: chosen(reader, mask) };
}

export function readNetworkBiases(reader: BitReader, mask: readonly Masked[]): CssrContent {
  const has = { code: reader.flag(), phase: reader.flag() };
  const { network, satellites } = readScope(reader, mask);
  return { network, ...readBiases(reader, satellites, has) };
}

export function readCombined(reader: BitReader, mask: readonly Masked[]): CssrContent {
  const has = { orbits: reader.flag(), clocks: reader.flag() };
  const { network, satellites } = readScope(reader, mask);
  return { network, ...readOrbitsAndClocks(reader, satellites, has) };
}
