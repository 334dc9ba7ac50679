// Dense kernels on row-major Float64Arrays. Only the lower triangle of a symmetric matrix is read.

/** Overwrites the lower triangle with L, where L Lᵀ is the matrix. False if it is not positive definite. */
export function factorise(matrix: Float64Array, size: number): boolean {
  for (let i = 0; i < size; i++) {
    const rowI = i * size;
    for (let j = 0; j <= i; j++) {
      const rowJ = j * size;
      let sum = matrix[rowI + j];
      for (let k = 0; k < j; k++) sum -= matrix[rowI + k] * matrix[rowJ + k];
      if (j < i) matrix[rowI + j] = sum / matrix[rowJ + j];
      else if (sum > 0) matrix[rowI + i] = Math.sqrt(sum);
      else return false;
    }
  }
  return true;
}

/** Overwrites `rows`, which is `size` by `width`, with L⁻¹ times it. */
export function whiten(lower: Float64Array, size: number, rows: Float64Array, width: number): void {
  for (let i = 0; i < size; i++) {
    const target = i * width;
    const factors = i * size;
    let j = 0;
    for (; j + 3 < i; j += 4) {
      const a = lower[factors + j];
      const b = lower[factors + j + 1];
      const c = lower[factors + j + 2];
      const d = lower[factors + j + 3];
      for (let to = target, from = j * width; to < target + width; to++, from++) {
        rows[to] -= a * rows[from] + b * rows[from + width] + c * rows[from + 2 * width] + d * rows[from + 3 * width];
      }
    }
    for (; j < i; j++) {
      const factor = lower[factors + j];
      for (let k = 0; k < width; k++) rows[target + k] -= factor * rows[j * width + k];
    }
    const inverse = 1 / lower[factors + i];
    for (let k = 0; k < width; k++) rows[target + k] *= inverse;
  }
}

/** Uᵀ, with rows of zeros to make their number a multiple of four. Kept between calls so that it is allocated once. */
let transposed = new Float64Array(0);

/**
 * Subtracts Uᵀ U from a symmetric matrix whose rows are `stride` apart. U is `count` by `size`. Most of a filter's
 * time goes here, so eight sums are run at once: six reads then serve eight products.
 */
export function subtractGram(matrix: Float64Array, stride: number, size: number, u: Float64Array, count: number): void {
  if (transposed.length < (size + 3) * count) transposed = new Float64Array(2 * (size + 3) * count);
  const t = transposed.fill(0, size * count, (size + 3) * count);
  for (let row = 0; row < count; row++) for (let k = 0; k < size; k++) t[k * count + row] = u[row * size + k];
  const subtract = (i: number, j: number, sum: number): void => {
    if (j <= i && i < size) matrix[j * stride + i] = matrix[i * stride + j] -= sum;
  };
  for (let i = 0; i < size; i += 4) {
    for (let j = 0; j < i + 4; j += 2) {
      // prettier-ignore
      let s00 = 0, s01 = 0, s10 = 0, s11 = 0, s20 = 0, s21 = 0, s30 = 0, s31 = 0;
      for (let a = i * count, b = j * count, end = a + count; a < end; a++, b++) {
        const b0 = t[b];
        const b1 = t[b + count];
        const a0 = t[a];
        const a1 = t[a + count];
        const a2 = t[a + 2 * count];
        const a3 = t[a + 3 * count];
        s00 += a0 * b0;
        s01 += a0 * b1;
        s10 += a1 * b0;
        s11 += a1 * b1;
        s20 += a2 * b0;
        s21 += a2 * b1;
        s30 += a3 * b0;
        s31 += a3 * b1;
      }
      subtract(i, j, s00);
      subtract(i, j + 1, s01);
      subtract(i + 1, j, s10);
      subtract(i + 1, j + 1, s11);
      subtract(i + 2, j, s20);
      subtract(i + 2, j + 1, s21);
      subtract(i + 3, j, s30);
      subtract(i + 3, j + 1, s31);
    }
  }
}

/** The whole inverse of the matrix whose factor is L. */
export function inverseOf(lower: Float64Array, size: number): Float64Array {
  // Row j of `columns` is column j of L⁻¹, which is zero before its diagonal.
  const columns = new Float64Array(size * size);
  for (let j = 0; j < size; j++) {
    for (let i = j; i < size; i++) {
      let sum = i === j ? 1 : 0;
      for (let k = j; k < i; k++) sum -= lower[i * size + k] * columns[j * size + k];
      columns[j * size + i] = sum / lower[i * size + i];
    }
  }
  const inverse = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = 0;
      for (let k = i; k < size; k++) sum += columns[i * size + k] * columns[j * size + k];
      inverse[i * size + j] = inverse[j * size + i] = sum;
    }
  }
  return inverse;
}
