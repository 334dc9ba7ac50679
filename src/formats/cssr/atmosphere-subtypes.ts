// The subtypes of Compact SSR that describe a network's atmosphere: 8 and 9 together, or 12 alone.
import type { BitReader } from '../bits';
import { allScaled, bySatellite, chosen, quality, scaled, type Masked, type Scaled } from './fields';
import type { CssrContent, Polynomial, StecPolynomial, StecResiduals, TroposphereGrid } from './messages';

// prettier-ignore
const STEC_TERMS_TECU: readonly Scaled[] = [[14, 0.05], [12, 0.02], [12, 0.02], [10, 0.02], [8, 0.005], [8, 0.005]];
// prettier-ignore
const TROPOSPHERE_TERMS_M: readonly Scaled[] = [[9, 0.004], [7, 0.002], [7, 0.002], [7, 0.001]];
/** By the type of polynomial. */
const TERM_COUNTS = [1, 3, 4, 6] as const;
const NOMINAL_M = { hydrostatic: 2.3, wet: 0.252 } as const;

// prettier-ignore
const GRIDDED = { hydrostaticM: [9, 0.004], wetM: [8, 0.004], stecTecu: [[7, 0.04], [16, 0.04]] } as const;
// prettier-ignore
const ATMOSPHERIC = {
  wetOffsetStepM: 0.02,
  wetM: [[6, 0.004], [8, 0.004]],
  stecTecu: [[4, 0.04], [4, 0.12], [5, 0.16], [7, 0.24]],
} as const;

const readPolynomial = (reader: BitReader, terms: readonly Scaled[], type: number): Polynomial | undefined =>
  allScaled(reader, terms.slice(0, TERM_COUNTS[type]));

const plus = (value: number | undefined, offset: number): number | undefined =>
  value === undefined ? undefined : value + offset;

/** The service states the ionosphere's quality in whole TECU where it states lengths in millimetres. */
const readStecQuality = (reader: BitReader): number | undefined => {
  const thousandths = quality(reader);
  return thousandths && thousandths * 1000;
};

export function readStec(reader: BitReader, mask: readonly Masked[]): CssrContent {
  const [type, network] = [reader.unsigned(2), reader.unsigned(5)];
  const stecPolynomials = bySatellite(chosen(reader, mask), () => {
    const [qualityTecu, termsTecu] = [readStecQuality(reader), readPolynomial(reader, STEC_TERMS_TECU, type)];
    return termsTecu && { qualityTecu, termsTecu };
  });
  return { network, stecPolynomials };
}

export function readGridded(reader: BitReader, mask: readonly Masked[]): CssrContent {
  const hasTroposphere = reader.unsigned(2) > 0;
  const residual = GRIDDED.stecTecu[reader.unsigned(1)];
  const network = reader.unsigned(5);
  const satellites = chosen(reader, mask);
  const qualityM = quality(reader);
  const points = Array.from({ length: reader.unsigned(6) }, () => ({
    hydrostaticM: hasTroposphere ? scaled(reader, GRIDDED.hydrostaticM) : undefined,
    wetM: hasTroposphere ? plus(scaled(reader, GRIDDED.wetM), NOMINAL_M.wet) : undefined,
    stecTecu: satellites.map(() => scaled(reader, residual)),
  }));
  const troposphere = {
    qualityM,
    hydrostaticPolynomialM: [NOMINAL_M.hydrostatic],
    hydrostaticM: points.map(({ hydrostaticM }) => hydrostaticM),
    wetM: points.map(({ wetM }) => wetM),
  };
  const stecResiduals = bySatellite(satellites, (_, k) => ({
    stepTecu: residual[1],
    valuesTecu: points.map(({ stecTecu }) => stecTecu[k]),
  }));
  return { network, gridPoints: points.length, stecResiduals, ...(hasTroposphere && { troposphere }) };
}

interface Parts {
  readonly residuals: boolean;
  readonly polynomial: boolean;
}

const readParts = (reader: BitReader): Parts => ({ residuals: reader.flag(), polynomial: reader.flag() });

/** Undefined without the wet delays, which only the residuals give. */
function readTroposphere(reader: BitReader, has: Parts, gridPoints: number): TroposphereGrid | undefined {
  if (!has.polynomial && !has.residuals) return undefined;
  const qualityM = quality(reader);
  const terms = has.polynomial ? readPolynomial(reader, TROPOSPHERE_TERMS_M, reader.unsigned(2)) : [0];
  if (!has.residuals) return undefined;
  const field = ATMOSPHERIC.wetM[reader.unsigned(1)];
  const offsetM = reader.unsigned(4) * ATMOSPHERIC.wetOffsetStepM;
  const wetM = Array.from({ length: gridPoints }, () => plus(scaled(reader, field), offsetM));
  return terms && { qualityM, hydrostaticPolynomialM: terms.with(0, terms[0] + NOMINAL_M.hydrostatic), wetM };
}

function readSlant(
  reader: BitReader,
  has: Parts,
  gridPoints: number,
): { polynomial?: StecPolynomial; residuals: StecResiduals } {
  const qualityTecu = readStecQuality(reader);
  const termsTecu = has.polynomial ? readPolynomial(reader, STEC_TERMS_TECU, reader.unsigned(2)) : [0];
  const field = has.residuals ? ATMOSPHERIC.stecTecu[reader.unsigned(2)] : undefined;
  const valuesTecu = Array.from({ length: gridPoints }, () => (field ? scaled(reader, field) : 0));
  return {
    polynomial: termsTecu && { qualityTecu, termsTecu },
    residuals: { stepTecu: (field ?? STEC_TERMS_TECU[0])[1], valuesTecu },
  };
}

export function readAtmospheric(reader: BitReader, mask: readonly Masked[]): CssrContent {
  const [hasTroposphere, hasStec] = [readParts(reader), readParts(reader)];
  const [network, gridPoints] = [reader.unsigned(5), reader.unsigned(6)];
  const troposphere = readTroposphere(reader, hasTroposphere, gridPoints);
  if (!hasStec.polynomial && !hasStec.residuals) return { network, gridPoints, troposphere };
  const satellites = chosen(reader, mask);
  const slants = satellites.map(() => readSlant(reader, hasStec, gridPoints));
  return {
    network,
    gridPoints,
    troposphere,
    stecPolynomials: bySatellite(satellites, (_, k) => slants[k].polynomial),
    stecResiduals: bySatellite(satellites, (_, k) => slants[k].residuals),
  };
}
