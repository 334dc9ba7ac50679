import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { only } from '../../src/estimation/combination';
import { KalmanFilter } from '../../src/estimation/kalman';
import { OutlierSearch } from '../../src/estimation/outliers';
import { Random } from '../../src/simulator/random';
import { expectClose, normals } from '../support/matrices';

const [CODE, PHASE] = [0, 5];
const range = (count) => Array.from({ length: count }, (_, k) => k);
const quadratic = (vector, weights) => vector.transpose().mmul(weights).mmul(vector).get(0, 0);

/** A filter whose states are all correlated, and random observations of it in two groups and none. */
function problem(seed, size, count) {
  const random = new Random(seed, 'kalman');
  const filter = new KalmanFilter();
  const states = range(size).map(() => filter.add(random.normal(3), random.between(0.5, 4)));
  const combination = () => {
    const some = states.filter((_, k) => k === seed % size || random.between(0, 1) < 0.4);
    return { states: some, coefficients: some.map(() => random.normal(1)) };
  };
  const observation = (group) => ({
    of: combination(),
    value: random.normal(5),
    variance: random.between(0.1, 2),
    group,
  });
  filter.update(filter.innovations(range(3).map(() => observation())));
  const observations = range(count).map((k) => observation([CODE, undefined, PHASE][k % 3]));
  return { random, filter, states, observations, combination };
}

function snapshot(filter, states) {
  const { values, covariance } = filter.estimate(states.map(only));
  return { x: Matrix.columnVector([...values]), P: Matrix.from1DArray(states.length, states.length, [...covariance]) };
}

function expectState(filter, states, { x, P }) {
  const { values, covariance } = filter.estimate(states.map(only));
  expectClose(values, x);
  expectClose(covariance, P);
}

const design = (combinations, states) =>
  new Matrix(combinations.map((each) => states.map((state) => each.coefficients[each.states.indexOf(state)] ?? 0)));

/**
 * The textbook's way, with no differencing: each group's offset, and each `extra` column, is an unknown without a prior,
 * which is projected out of the innovations' weight matrix.
 */
function textbook({ x, P }, states, observations, extra = []) {
  const H = design(
    observations.map(({ of }) => of),
    states,
  );
  const v = Matrix.columnVector(observations.map(({ value }) => value)).sub(H.mmul(x));
  const noise = Matrix.diag(observations.map(({ variance }) => variance));
  const S = inverse(H.mmul(P).mmul(H.transpose()).add(noise));
  const offsets = [CODE, PHASE].map((name) => observations.map(({ group }) => Number(group === name)));
  const G = new Matrix([...offsets, ...extra]);
  const normalInverse = inverse(G.mmul(S).mmul(G.transpose()));
  const W = Matrix.sub(S, S.mmul(G.transpose()).mmul(normalInverse).mmul(G).mmul(S));
  const K = P.mmul(H.transpose()).mmul(W);
  return {
    x: Matrix.add(x, K.mmul(v)),
    P: Matrix.sub(P, K.mmul(H).mmul(P)),
    squaredNorm: quadratic(v, W),
    last: { value: normalInverse.mmul(G).mmul(S).mmul(v).to1DArray().at(-1), variance: normalInverse.diag().at(-1) },
  };
}

// The kernels work on four rows and eight columns at a time, so the sizes leave every remainder.
const SIZES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 33, 70].map((size, k) => [k + 1, size, 12 + 2 * k + (k % 3)]);

describe.each(SIZES)('the Kalman filter agrees with ml-matrix (seed %i, %i states)', (seed, size, count) => {
  it('in an update whose groups have unknown offsets, however large', () => {
    const { filter, states, observations } = problem(seed, size, count);
    const expected = textbook(snapshot(filter, states), states, observations);
    const shifted = observations.map((each) => ({ ...each, value: each.value + (each.group === PHASE ? 3e4 : 0) }));
    expect(filter.update(filter.innovations(shifted))).toBeCloseTo(expected.squaredNorm, 7);
    expectState(filter, states, expected);
  });

  it('in propagating, resetting, removing and adding states', () => {
    const { random, filter, states } = problem(seed, size, count);
    let { x, P } = snapshot(filter, states);
    const [factors, noises] = [1, 2].map(() => states.map(() => random.between(0.1, 1)));
    factors[0] = 0;
    states.forEach((state, k) =>
      k === 0 ? filter.reset(state, 0, noises[0]) : filter.propagate(state, factors[k], noises[k]),
    );
    const F = Matrix.diag(factors);
    [x, P] = [F.mmul(x), F.mmul(P).mmul(F).add(Matrix.diag(noises))];
    expectState(filter, states, { x, P });

    const kept = range(size).filter((k) => k % 3 !== 1);
    for (const k of range(size)) if (!kept.includes(k)) filter.remove(states[k]);
    const added = filter.add(7, 9);
    const grown = Matrix.zeros(kept.length + 1, kept.length + 1).setSubMatrix(P.selection(kept, kept), 0, 0);
    expectState(filter, [...kept.map((k) => states[k]), added], {
      x: [...x.selection(kept, [0]).to1DArray(), 7],
      P: grown.set(kept.length, kept.length, 9),
    });
  });

  it('in conditioning on fixed values, which leaves the filter as it was', () => {
    const { random, filter, states, combination } = problem(seed, size, count);
    const [wanted, known] = [3, Math.ceil(size / 4)].map((length) => range(length).map(combination));
    const fixed = normals(random, known.length, 1);
    const { x, P } = snapshot(filter, states);
    const [A, B] = [design(wanted, states), design(known, states)];
    const K = P.mmul(B.transpose()).mmul(inverse(B.mmul(P).mmul(B.transpose())));
    const given = filter.estimateGiven(
      wanted,
      known.map((of, k) => ({ of, value: fixed.get(k, 0), variance: 0 })),
    );
    expectClose(given.values, A.mmul(Matrix.add(x, K.mmul(Matrix.sub(fixed, B.mmul(x))))));
    expectClose(given.covariance, A.mmul(Matrix.sub(P, K.mmul(B).mmul(P))).mmul(A.transpose()));
    expectState(filter, states, { x, P });
  });

  it('in conditioning on observations with noise, as an update would', () => {
    const { filter, states, observations } = problem(seed, size, count);
    const given = observations.filter(({ group }) => group === undefined);
    const estimate = filter.estimateGiven(states.map(only), given);
    const [H, { x, P }] = [
      design(
        given.map(({ of }) => of),
        states,
      ),
      snapshot(filter, states),
    ];
    const v = Matrix.columnVector(given.map(({ value }) => value)).sub(H.mmul(x));
    const W = inverse(
      H.mmul(P)
        .mmul(H.transpose())
        .add(Matrix.diag(given.map(({ variance }) => variance))),
    );
    expect(estimate.misfit).toBeCloseTo(quadratic(v, W), 7);
    expectClose(estimate.values, Matrix.add(x, P.mmul(H.transpose()).mmul(W).mmul(v)));
  });

  it('in the outlier statistics, which are what an extra unknown takes off the misfit', () => {
    const { random, filter, states, observations } = problem(seed, size, count);
    const prior = snapshot(filter, states);
    const unit = (index) => range(count).map((k) => Number(k === index));
    const withErrors = (...patterns) => textbook(prior, states, observations, patterns);
    const drop = (...patterns) => withErrors().squaredNorm - withErrors(...patterns).squaredNorm;
    const search = new OutlierSearch(filter.innovations(observations));
    // The first of a group is its pivot, and has to be testable like any other.
    for (const k of [0, 1, 2, count - 1]) {
      const [{ size, sd, statistic }, { last }] = [search.suspect(k), withErrors(unit(k))];
      expectClose([size, sd ** 2, statistic ** 2], [last.value, last.variance, drop(unit(k))], 1e-7);
    }
    const patterns = normals(random, 2, count).to2DArray();
    expect(search.statisticAlong(patterns)).toBeCloseTo(drop(...patterns), 6);
    expect(search.statisticOf([0, 4, 5])).toBeCloseTo(drop(unit(0), unit(4), unit(5)), 6);
    search.exclude(0);
    expect(search.suspect(0)).toBeUndefined();
    expect(search.suspect(3).size).toBeCloseTo(withErrors(unit(0), unit(3)).last.value, 6);
  });
});

describe('the Kalman filter', () => {
  it('gives no innovations for an observation that is not a number', () => {
    const { filter, observations } = problem(1, 4, 6);
    expect(filter.innovations([...observations, { ...observations[0], value: NaN }])).toBeUndefined();
  });

  it('keeps its own covariance while other filters, larger and smaller, take turns with it', () => {
    const problems = [9, 70, 2].map((size) => problem(size, size, 14));
    const expected = problems.map(({ filter, states, observations }) =>
      textbook(snapshot(filter, states), states, observations),
    );
    for (const { filter, observations } of problems) filter.update(filter.innovations(observations));
    problems.forEach(({ filter, states }, k) => expectState(filter, states, expected[k]));
  });

  it('refuses innovations that other work has written over', () => {
    const [first, second] = [problem(1, 4, 6), problem(2, 9, 6)];
    const innovations = first.filter.innovations(first.observations);
    second.filter.innovations(second.observations);
    expect(() => first.filter.update(innovations)).toThrow('after the next had begun');
  });

  it('learns nothing from an observation that is alone in its group', () => {
    const { filter, states, observations } = problem(1, 4, 1);
    const before = snapshot(filter, states);
    expect(filter.update(filter.innovations(observations))).toBe(0);
    expectState(filter, states, before);
  });
});
