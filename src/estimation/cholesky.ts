// Cholesky's method for the few unknowns that are not worth a call to the kernels. Matrices are stored row by row, and
// only their lower triangle is read.

/** Overwrites the lower triangle with L, where L Lᵀ is the matrix. False if it is not positive definite. */
export function factorise(matrix: number[], size: number): boolean {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * size + j];
      for (let k = 0; k < j; k++) sum -= matrix[i * size + k] * matrix[j * size + k];
      if (j < i) matrix[i * size + j] = sum / matrix[j * size + j];
      else if (sum > 0) matrix[i * size + i] = Math.sqrt(sum);
      else return false;
    }
  }
  return true;
}

/** Overwrites a vector with L⁻¹ times it, and returns its squared length. */
export function whiten(lower: readonly number[], vector: number[]): number {
  const size = vector.length;
  let squaredNorm = 0;
  for (let i = 0; i < size; i++) {
    let sum = vector[i];
    for (let k = 0; k < i; k++) sum -= lower[i * size + k] * vector[k];
    vector[i] = sum / lower[i * size + i];
    squaredNorm += vector[i] * vector[i];
  }
  return squaredNorm;
}

/** Overwrites a vector with the inverse of L Lᵀ times it. */
export function solve(lower: readonly number[], vector: number[]): void {
  const size = vector.length;
  whiten(lower, vector);
  for (let i = size - 1; i >= 0; i--) {
    let sum = vector[i];
    for (let k = i + 1; k < size; k++) sum -= lower[k * size + i] * vector[k];
    vector[i] = sum / lower[i * size + i];
  }
}
