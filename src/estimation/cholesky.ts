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
      const [a, b, c, d] = [lower[factors + j], lower[factors + j + 1], lower[factors + j + 2], lower[factors + j + 3]];
      const first = j * width;
      const [second, third, fourth] = [first + width, first + 2 * width, first + 3 * width];
      for (let k = 0; k < width; k++) {
        rows[target + k] -= a * rows[first + k] + b * rows[second + k] + c * rows[third + k] + d * rows[fourth + k];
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

/** Subtracts Uᵀ U from a symmetric matrix whose rows are `stride` apart. U is `count` by `size`. */
export function subtractGram(matrix: Float64Array, stride: number, size: number, u: Float64Array, count: number): void {
  for (let i = 0; i < size; i++) {
    const target = i * stride;
    let row = 0;
    for (; row + 3 < count; row += 4) {
      const first = row * size;
      const [second, third, fourth] = [first + size, first + 2 * size, first + 3 * size];
      const [a, b, c, d] = [u[first + i], u[second + i], u[third + i], u[fourth + i]];
      for (let k = 0; k <= i; k++) {
        matrix[target + k] -= a * u[first + k] + b * u[second + k] + c * u[third + k] + d * u[fourth + k];
      }
    }
    for (; row < count; row++) {
      const factor = u[row * size + i];
      for (let k = 0; k <= i; k++) matrix[target + k] -= factor * u[row * size + k];
    }
    for (let k = 0; k < i; k++) matrix[k * stride + i] = matrix[target + k];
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
