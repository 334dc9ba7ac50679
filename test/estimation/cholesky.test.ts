import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { factorise, inverseOf, subtractGram, whiten } from '../../src/estimation/cholesky';
import { Random } from '../../src/simulator/random';
import { expectClose, flat, normals, randomCovariance } from '../support/matrices';

// The kernels work four rows at a time, so the sizes leave every remainder.
describe.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 42])('the dense kernels at size %i agree with ml-matrix', (size) => {
  const random = new Random(size, 'kernels');
  const matrix = randomCovariance(random, size);
  const lower = new CholeskyDecomposition(matrix).lowerTriangularMatrix;
  const rows = normals(random, size, 11);

  it('in factorising, whitening and inverting', () => {
    const [factor, whitened] = [flat(matrix), flat(rows)];
    expect(factorise(factor, size)).toBe(true);
    expectClose(
      factor.map((value, k) => (k % size > k / size ? 0 : value)),
      lower,
    );
    whiten(factor, size, whitened, 11);
    expectClose(whitened, inverse(lower).mmul(rows));
    expectClose(inverseOf(factor, size), inverse(matrix));
  });

  it('in subtracting a Gram matrix from the corner of a larger one', () => {
    const whole = randomCovariance(random, 14);
    const actual = flat(whole);
    subtractGram(actual, 14, 11, flat(rows), size);
    expectClose(actual, whole.sub(Matrix.zeros(14, 14).setSubMatrix(rows.transpose().mmul(rows), 0, 0)));
  });
});
