// Cholesky's method on matrices kept as panels: strips four columns wide, each stored row after row. All the work is
// then done on tiles of 4 × 4, whose sums fill the processor's registers and whose inputs lie in one run of memory.
import { Address, DOUBLE, get, minus, plus, set, subtractPair } from './memory';

export const ROW: i32 = 4 * DOUBLE;
export const TILE: i32 = 4 * ROW;

/** How many tiles, or panels, this many rows or columns take. */
export function tilesFor(count: i32): i32 {
  return (count + 3) >> 2;
}

/** The address of one element, in a matrix that is `depth` tiles high. */
export function element(panels: Address, depth: i32, row: i32, column: i32): Address {
  return panels + (column >> 2) * depth * TILE + row * ROW + (column & 3) * DOUBLE;
}

/** Subtracts Aᵀ B from a tile whose rows are `rowBytes` apart. A and B are parts of panels, `tiles` high. */
function subtractProduct(tile: Address, rowBytes: i32, a: Address, b: Address, tiles: i32): void {
  const zero = f64x2.splat(0);
  // prettier-ignore
  let left0 = zero, left1 = zero, left2 = zero, left3 = zero, right0 = zero, right1 = zero, right2 = zero, right3 = zero;
  for (const end = a + tiles * TILE; a < end; a += ROW, b += ROW) {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load64_splat(a);
    left0 = plus(left0, factor, left);
    right0 = plus(right0, factor, right);
    factor = v128.load64_splat(a, 8);
    left1 = plus(left1, factor, left);
    right1 = plus(right1, factor, right);
    factor = v128.load64_splat(a, 16);
    left2 = plus(left2, factor, left);
    right2 = plus(right2, factor, right);
    factor = v128.load64_splat(a, 24);
    left3 = plus(left3, factor, left);
    right3 = plus(right3, factor, right);
  }
  subtractPair(tile, left0);
  subtractPair(tile + 16, right0);
  subtractPair((tile += rowBytes), left1);
  subtractPair(tile + 16, right1);
  subtractPair((tile += rowBytes), left2);
  subtractPair(tile + 16, right2);
  subtractPair((tile += rowBytes), left3);
  subtractPair(tile + 16, right3);
}

/** Multiplies a tile by U⁻ᵀ, for the tile U on the factor's diagonal. */
function solveTile(u: Address, tile: Address): void {
  for (const end = tile + ROW; tile < end; tile += 16) {
    const x0 = f64x2.mul(v128.load(tile), v128.load64_splat(u));
    const x1 = f64x2.mul(minus(v128.load(tile, 32), x0, v128.load64_splat(u, 8)), v128.load64_splat(u, 40));
    let x2 = minus(v128.load(tile, 64), x0, v128.load64_splat(u, 16));
    x2 = f64x2.mul(minus(x2, x1, v128.load64_splat(u, 48)), v128.load64_splat(u, 80));
    let x3 = minus(minus(v128.load(tile, 96), x0, v128.load64_splat(u, 24)), x1, v128.load64_splat(u, 56));
    x3 = f64x2.mul(minus(x3, x2, v128.load64_splat(u, 88)), v128.load64_splat(u, 120));
    v128.store(tile, x0);
    v128.store(tile, x1, 32);
    v128.store(tile, x2, 64);
    v128.store(tile, x3, 96);
  }
}

function factoriseTile(tile: Address): bool {
  for (let i = 0; i < 4; i++) {
    for (let j = i; j < 4; j++) {
      let sum = get(tile, 4 * i + j);
      for (let k = 0; k < i; k++) sum -= get(tile, 4 * k + i) * get(tile, 4 * k + j);
      if (j > i) set(tile, 4 * i + j, sum * get(tile, 5 * i));
      else if (sum > 0 && sum < Infinity) set(tile, 5 * i, 1 / sqrt<f64>(sum));
      else return false;
    }
  }
  return true;
}

/** Multiplies the tiles of one panel, up to `end`, by U⁻ᵀ. Those before `first` are zero. */
function whitenPanel(factor: Address, depth: i32, panel: Address, first: i32, end: i32): void {
  const skipped = first * TILE;
  for (let t = first; t < end; t++) {
    const column = factor + t * depth * TILE;
    subtractProduct(panel + t * TILE, ROW, column + skipped, panel + skipped, t - first);
    solveTile(column + t * TILE, panel + t * TILE);
  }
}

/**
 * Overwrites a matrix's upper triangle with U, where Uᵀ U is the matrix. The diagonal holds the reciprocals of U's.
 * Beyond its `size` it is taken as the identity, and has to be zero. False if it is not positive definite.
 */
export function factorise(matrix: Address, size: i32): bool {
  const depth = tilesFor(size);
  for (let k = size; k < 4 * depth; k++) store<f64>(element(matrix, depth, k, k), 1);
  for (let p = 0; p < depth; p++) {
    const panel = matrix + p * depth * TILE;
    whitenPanel(matrix, depth, panel, 0, p);
    subtractProduct(panel + p * TILE, ROW, panel, panel, p);
    if (!factoriseTile(panel + p * TILE)) return false;
  }
  return true;
}

/** For a matrix that has no band of zeros. */
export const DENSE: i32 = 1 << 30;

/** The tiles at the top of a panel that are zero, where each column k is zero above row k − `lag`. */
function zeroTiles(panel: i32, lag: i32): i32 {
  return max(0, 4 * panel - lag) >> 2;
}

/** Multiplies a matrix by U⁻ᵀ. */
export function whiten(factor: Address, depth: i32, matrix: Address, panels: i32, lag: i32): void {
  for (let p = 0; p < panels; p++) whitenPanel(factor, depth, matrix + p * depth * TILE, zeroTiles(p, lag), depth);
}

/** Copies a tile to its place across the diagonal. */
function mirror(from: Address, to: Address, rowBytes: i32): void {
  for (let rows = 0; rows < 4; rows += 2) {
    for (let columns = 0; columns < 4; columns += 2) {
      const source = from + rows * rowBytes + columns * DOUBLE;
      const target = to + columns * rowBytes + rows * DOUBLE;
      const upper = v128.load(source);
      const lower = v128.load(source + rowBytes);
      v128.store(target, f64x2.shuffle(upper, lower, 0, 2));
      v128.store(target + rowBytes, f64x2.shuffle(upper, lower, 1, 3));
    }
  }
}

/** Subtracts Xᵀ X from a symmetric matrix that is stored row by row, and leaves it exactly symmetric. */
export function subtractGram(matrix: Address, stride: i32, x: Address, depth: i32, panels: i32, lag: i32): void {
  const rowBytes = stride * DOUBLE;
  for (let i = 0; i < panels; i++) {
    const first = min(depth, zeroTiles(i, lag));
    for (let j = 0; j <= i; j++) {
      const tile = matrix + 4 * i * rowBytes + j * ROW;
      subtractProduct(tile, rowBytes, x + (i * depth + first) * TILE, x + (j * depth + first) * TILE, depth - first);
      if (j < i) mirror(tile, matrix + 4 * j * rowBytes + i * ROW, rowBytes);
    }
  }
}

/** Sets `product` to Xᵀ w, where w is the first column of a panel. */
export function multiplyTransposed(product: Address, x: Address, depth: i32, panels: i32, w: Address): void {
  for (const last = product + panels * ROW; product < last; product += ROW) {
    let left = f64x2.splat(0);
    let right = left;
    for (let row = w, end = w + depth * TILE; row < end; row += ROW, x += ROW) {
      const factor = v128.load64_splat(row);
      left = plus(left, factor, v128.load(x));
      right = plus(right, factor, v128.load(x, 16));
    }
    v128.store(product, left);
    v128.store(product, right, 16);
  }
}
