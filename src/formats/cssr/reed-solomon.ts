// The Reed-Solomon (255, 223) code of CCSDS 131.0-B, which L6 shortens by leading zeros: the field is built on
// x⁸ + x⁷ + x² + x + 1, the code's roots are γ¹¹² to γ¹⁴³ with γ = α¹¹, and bytes are in Berlekamp's dual basis.

const PARITY_BYTES = 32;
const ORDER = 255;
const FIELD_POLYNOMIAL = 0x187;
const GAMMA_LOG = 11;
const FIRST_ROOT = 112;
/** The bytes' basis is dual to the powers of α¹¹⁷. */
const DUAL_LOG = 117;

const POWERS = new Uint8Array(2 * ORDER);
const LOGS = new Uint8Array(ORDER + 1);
for (let log = 0, element = 1; log < ORDER; log++) {
  POWERS[log] = POWERS[log + ORDER] = element;
  LOGS[element] = log;
  element = (element << 1) ^ (element & 0x80 ? FIELD_POLYNOMIAL : 0);
}

const times = (a: number, b: number): number => (a && b ? POWERS[LOGS[a] + LOGS[b]] : 0);
const over = (a: number, b: number): number => (a ? POWERS[LOGS[a] + ORDER - LOGS[b]] : 0);
const gammaTo = (power: number): number => POWERS[(((GAMMA_LOG * power) % ORDER) + ORDER) % ORDER];

function trace(element: number): number {
  let sum = 0;
  for (let k = 0; k < 8; k++, element = times(element, element)) sum ^= element;
  return sum;
}

const BYTE_OF = new Uint8Array(ORDER + 1);
const ELEMENT_OF = new Uint8Array(ORDER + 1);
for (let element = 0; element <= ORDER; element++) {
  for (let bit = 0; bit < 8; bit++) {
    BYTE_OF[element] |= trace(times(element, POWERS[(DUAL_LOG * bit) % ORDER])) << (7 - bit);
  }
  ELEMENT_OF[BYTE_OF[element]] = element;
}

/** Coefficients run from the constant upward. */
const valueAt = (polynomial: readonly number[], x: number): number =>
  polynomial.reduceRight((sum, coefficient) => times(sum, x) ^ coefficient, 0);

/** For each root, what multiplying by it makes of every element. */
const TIMES_ROOT = Array.from({ length: PARITY_BYTES }, (_, k) =>
  Uint8Array.from({ length: ORDER + 1 }, (_, element) => times(element, gammaTo(FIRST_ROOT + k))),
);

function syndromesOf(block: Uint8Array): number[] {
  return TIMES_ROOT.map((timesRoot) => {
    let sum = 0;
    for (let at = 0; at < block.length; at++) sum = timesRoot[sum] ^ ELEMENT_OF[block[at]];
    return sum;
  });
}

/** Term `k` of the product of two polynomials. */
const productTerm = (a: readonly number[], b: readonly number[], k: number): number =>
  a.reduce((sum, coefficient, i) => (i <= k ? sum ^ times(coefficient, b[k - i]) : sum), 0);

/** Berlekamp and Massey: the shortest recurrence that gives the syndromes. Its roots place the errors. */
function errorLocator(syndromes: readonly number[]): number[] {
  let locator = [1, ...syndromes.map(() => 0)];
  let spare = locator;
  let errors = 0;
  syndromes.forEach((_, step) => {
    const discrepancy = productTerm(locator, syndromes, step);
    spare = [0, ...spare.slice(0, -1)];
    if (discrepancy === 0) return;
    const mended = locator.map((coefficient, i) => coefficient ^ times(discrepancy, spare[i]));
    if (2 * errors <= step) {
      spare = locator.map((coefficient) => over(coefficient, discrepancy));
      errors = step + 1 - errors;
    }
    locator = mended;
  });
  return locator.slice(0, errors + 1);
}

/** The block with up to 16 wrong bytes put right, or undefined where it has more. An intact one is returned itself. */
export function correctBlock(block: Uint8Array): Uint8Array | undefined {
  const syndromes = syndromesOf(block);
  if (syndromes.every((syndrome) => syndrome === 0)) return block;
  const locator = errorLocator(syndromes);
  const errors = locator.length - 1;
  const degrees = [...block.keys()].filter((degree) => valueAt(locator, gammaTo(-degree)) === 0);
  if (errors > PARITY_BYTES / 2 || degrees.length !== errors) return undefined;

  // Forney's formula gives each error's size.
  const evaluator = syndromes.map((_, k) => productTerm(locator, syndromes, k));
  const slope = locator.slice(1).map((coefficient, i) => (i % 2 === 0 ? coefficient : 0));
  const corrected = Uint8Array.from(block);
  for (const degree of degrees) {
    const x = gammaTo(-degree);
    const size = times(gammaTo(degree * (1 - FIRST_ROOT)), over(valueAt(evaluator, x), valueAt(slope, x)));
    corrected[block.length - 1 - degree] ^= BYTE_OF[size];
  }
  return corrected;
}
