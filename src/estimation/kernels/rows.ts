// The sparse rows of a design matrix, as `../packed-rows.ts` writes them.
import { Address, DOUBLE, get, plus } from './memory';

const TERM: i32 = 2 * DOUBLE;
const RECORD: i32 = 4 * DOUBLE;

export function rowAt(rows: Address, index: i32): Address {
  return rows + index * RECORD;
}

/** Observed less predicted. */
export function misfitOf(row: Address): f64 {
  return load<f64>(row);
}

export function varianceOf(row: Address): f64 {
  return load<f64>(row, 8);
}

function firstTerm(row: Address): Address {
  return load<Address>(row, 16);
}

function endOfTerms(row: Address): Address {
  return load<Address>(row, 20);
}

/** The index of the row that this one is differenced with: its own for the first of a group, and −1 without a group. */
export function pivotOf(row: Address): i32 {
  return load<i32>(row, 24);
}

function slotOf(term: Address): i32 {
  return load<i32>(term, 8);
}

/** a P bᵀ. */
export function covarianceOf(a: Address, b: Address, covariance: Address, stride: i32): f64 {
  let sum = 0.0;
  for (let one = firstTerm(a); one < endOfTerms(a); one += TERM) {
    const line = covariance + slotOf(one) * stride * DOUBLE;
    let part = 0.0;
    for (let other = firstTerm(b); other < endOfTerms(b); other += TERM) {
      part += load<f64>(other) * get(line, slotOf(other));
    }
    sum += load<f64>(one) * part;
  }
  return sum;
}

/** Sets four doubles to the row times four columns of a matrix whose rows are `rowBytes` apart. */
export function multiplyFour(product: Address, row: Address, columns: Address, rowBytes: i32): void {
  let left = f64x2.splat(0);
  let right = left;
  for (let term = firstTerm(row), end = endOfTerms(row); term < end; term += TERM) {
    const coefficient = v128.load64_splat(term);
    const line = columns + slotOf(term) * rowBytes;
    left = plus(left, coefficient, v128.load(line));
    right = plus(right, coefficient, v128.load(line, 16));
  }
  v128.store(product, left);
  v128.store(product, right, 16);
}

/** The same for eight columns. */
export function multiplyEight(product: Address, row: Address, columns: Address, rowBytes: i32): void {
  const zero = f64x2.splat(0);
  // prettier-ignore
  let first = zero, second = zero, third = zero, fourth = zero;
  for (let term = firstTerm(row), end = endOfTerms(row); term < end; term += TERM) {
    const coefficient = v128.load64_splat(term);
    const line = columns + slotOf(term) * rowBytes;
    first = plus(first, coefficient, v128.load(line));
    second = plus(second, coefficient, v128.load(line, 16));
    third = plus(third, coefficient, v128.load(line, 32));
    fourth = plus(fourth, coefficient, v128.load(line, 48));
  }
  v128.store(product, first);
  v128.store(product, second, 16);
  v128.store(product, third, 32);
  v128.store(product, fourth, 48);
}
