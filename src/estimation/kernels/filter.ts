// A Kalman filter's steps. P is stored row by row, with a stride that is a multiple of eight, and is zero beyond its
// size. H is sparse. D takes the differences within each group, so that the innovations are D v with covariance
// Uᵀ U = D (H P Hᵀ + R) Dᵀ.
import { Address, DOUBLE, get, set, take, takeZeros } from './memory';
import { DENSE, ROW, TILE, element, factorise, multiplyTransposed, subtractGram, tilesFor, whiten } from './panels';
import { covarianceOf, misfitOf, multiplyEight, multiplyFour, pivotOf, rowAt, varianceOf } from './rows';

// What `innovate` leaves for `update`: the height in tiles of U, U⁻ᵀ D v and D H P.
let depth: i32 = 0;
let factor: Address = 0;
let residuals: Address = 0;
let cross: Address = 0;

/** The time update of states that are independent of each other: P becomes F P F + Q, with F and Q diagonal. */
export function propagate(covariance: Address, stride: i32, size: i32, factors: Address, noises: Address): void {
  for (let i = 0; i < size; i++) {
    const line = covariance + i * stride * DOUBLE;
    const own = f64x2.splat(get(factors, i));
    for (let offset = 0, end = size * DOUBLE; offset < end; offset += 16) {
      v128.store(line + offset, f64x2.mul(v128.load(line + offset), f64x2.mul(own, v128.load(factors + offset))));
    }
    set(line, i, get(line, i) + get(noises, i));
  }
}

/** H P row by row, with a row of zeros before the first, which is where a missing pivot points. */
function projected(covariance: Address, stride: i32, size: i32, rows: Address, count: i32): Address {
  const rowBytes = stride * DOUBLE;
  const product = take((count + 1) * stride) + rowBytes;
  memory.fill(product - rowBytes, 0, rowBytes);
  for (let k = 0; k < count; k++) {
    for (let offset = 0, end = size * DOUBLE; offset < end; offset += 2 * ROW) {
      multiplyEight(product + k * rowBytes + offset, rowAt(rows, k), covariance + offset, rowBytes);
    }
  }
  return product;
}

/** Writes one row of D H P into `cross`, and down one column of a panel that has a row for each state. */
function spreadDifference(row: i32, own: Address, pivot: Address, size: i32, upright: Address): void {
  let target = cross + row * ROW;
  let column = upright + (row & 3) * DOUBLE;
  for (const end = own + size * DOUBLE; own < end; own += ROW, pivot += ROW, target += depth * TILE, column += TILE) {
    const left = f64x2.sub(v128.load(own), v128.load(pivot));
    const right = f64x2.sub(v128.load(own, 16), v128.load(pivot, 16));
    v128.store(target, left);
    v128.store(target, right, 16);
    v128.store64_lane(column, left, 0);
    v128.store64_lane(column, left, 1, 32);
    v128.store64_lane(column, right, 0, 64);
    v128.store64_lane(column, right, 1, 96);
  }
}

/** Fills one panel of the innovations' covariance down to the diagonal, from (D H P)ᵀ for its four differences. */
function fillPanel(
  panel: i32,
  rows: Address,
  count: i32,
  upright: Address,
  differences: Address,
  products: Address,
): void {
  let target = factor + panel * depth * TILE;
  for (let k = 0, end = target + (panel + 1) * TILE; k < count && target < end; k++) {
    const row = rowAt(rows, k);
    const own = products + k * ROW;
    multiplyFour(own, row, upright, ROW);
    for (let lane = 0; lane < 4; lane++) {
      set(own, lane, get(own, lane) + varianceOf(row) * load<f64>(element(differences, depth, 4 * panel + lane, k)));
    }
    if (pivotOf(row) === k) continue;
    const pivot = products + pivotOf(row) * ROW;
    v128.store(target, f64x2.sub(v128.load(own), v128.load(pivot)));
    v128.store(target, f64x2.sub(v128.load(own, 16), v128.load(pivot, 16)), 16);
    target += ROW;
  }
}

/**
 * Sets `count` observations against the prediction. For testing them it gives their weight matrix W = Dᵀ (Uᵀ U)⁻¹ D,
 * with a stride of whole tiles, and W v. False if the numbers have broken down.
 */
export function innovate(
  covariance: Address,
  stride: i32,
  size: i32,
  rows: Address,
  count: i32,
  weights: Address,
  weighted: Address,
): bool {
  let groups = 0;
  for (let k = 0; k < count; k++) groups += i32(pivotOf(rowAt(rows, k)) === k);
  const panels = tilesFor(count);
  const rowBytes = stride * DOUBLE;
  depth = tilesFor(count - groups);
  factor = takeZeros(16 * depth * depth);
  residuals = takeZeros(16 * depth);
  cross = take(16 * depth * tilesFor(size));
  const differences = takeZeros(16 * depth * panels);
  const upright = take(4 * stride);
  const products = takeZeros(4 * count + 4) + ROW;
  const product = projected(covariance, stride, size, rows, count);

  for (let row = 0, k = 0; row < 4 * depth; row++, k++) {
    while (k < count && pivotOf(rowAt(rows, k)) === k) k++;
    const own = k < count ? k : -1;
    const pivot = k < count ? pivotOf(rowAt(rows, k)) : -1;
    spreadDifference(row, product + own * rowBytes, product + pivot * rowBytes, size, upright);
    if (own >= 0) store<f64>(element(differences, depth, row, own), 1);
    if (pivot >= 0) store<f64>(element(differences, depth, row, pivot), -1);
    const misfit = (own < 0 ? 0 : misfitOf(rowAt(rows, own))) - (pivot < 0 ? 0 : misfitOf(rowAt(rows, pivot)));
    if (!isFinite(misfit)) return false;
    set(residuals, 4 * row, misfit);
    if ((row & 3) === 3) fillPanel(row >> 2, rows, count, upright, differences, products);
  }
  if (!factorise(factor, count - groups)) return false;

  whiten(factor, depth, residuals, 1, DENSE);
  whiten(factor, depth, differences, panels, groups);
  multiplyTransposed(weighted, differences, depth, panels, residuals);
  memory.fill(weights, 0, panels * panels * TILE);
  subtractGram(weights, 4 * panels, differences, depth, panels, groups);
  for (const end = weights + panels * panels * TILE; weights < end; weights += 16) {
    v128.store(weights, f64x2.neg(v128.load(weights)));
  }
  return true;
}

/** With X = U⁻ᵀ D H P and w = U⁻ᵀ D v: the states' change is Xᵀ w, and P loses Xᵀ X. Returns wᵀ w. */
export function update(covariance: Address, stride: i32, size: i32, change: Address): f64 {
  const panels = tilesFor(size);
  whiten(factor, depth, cross, panels, DENSE);
  multiplyTransposed(change, cross, depth, panels, residuals);
  subtractGram(covariance, stride, cross, depth, panels, DENSE);
  let squaredNorm = 0.0;
  for (let k = 0; k < 4 * depth; k++) squaredNorm += get(residuals, 4 * k) * get(residuals, 4 * k);
  return squaredNorm;
}

/**
 * The covariance of the first `wanted` rows, with a stride of whole tiles, and their change, if the `given` rows after
 * them were observed. Returns the squared norm of those rows' innovations, or NaN if the numbers have broken down.
 */
export function estimate(
  covariance: Address,
  stride: i32,
  rows: Address,
  wanted: i32,
  given: i32,
  result: Address,
  change: Address,
): f64 {
  const width = 4 * tilesFor(wanted);
  depth = tilesFor(given);
  factor = takeZeros(16 * depth * depth);
  residuals = takeZeros(16 * depth);
  cross = takeZeros(4 * depth * width);
  memory.fill(result, 0, width * width * DOUBLE);
  for (let i = 0; i < wanted; i++) {
    for (let j = 0; j <= i; j++) {
      const value = covarianceOf(rowAt(rows, i), rowAt(rows, j), covariance, stride);
      set(result, i * width + j, value);
      set(result, j * width + i, value);
    }
  }
  for (let i = 0; i < given; i++) {
    const row = rowAt(rows, wanted + i);
    set(residuals, 4 * i, misfitOf(row));
    for (let j = 0; j < wanted; j++) {
      store<f64>(element(cross, depth, i, j), covarianceOf(row, rowAt(rows, j), covariance, stride));
    }
    for (let j = 0; j <= i; j++) {
      const value = covarianceOf(row, rowAt(rows, wanted + j), covariance, stride);
      store<f64>(element(factor, depth, j, i), j === i ? value + varianceOf(row) : value);
    }
  }
  if (!factorise(factor, given)) return NaN;
  whiten(factor, depth, residuals, 1, DENSE);
  return update(result, width, wanted, change);
}
