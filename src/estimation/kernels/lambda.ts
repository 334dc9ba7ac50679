// Integer least squares by the LAMBDA method (Teunissen, 1995): decorrelate, then search a shrinking ellipsoid.
// The ambiguities z = Zᵀ a have the covariance L D Lᵀ, which integer transformations bring as near to diagonal as they can.
import { Address, DOUBLE, get, minus, plus, set, take, takeZeros } from './memory';
import { element, factorise, tilesFor } from './panels';

let size: i32 = 0;
let floats: Address = 0;
/** D: each variance, given all the ambiguities before it. */
let variances: Address = 0;
/**
 * The address of each ambiguity's row, so that two are swapped without moving them. A row is that of L, without its
 * diagonal, and then 32-bit integers: what one unit of this z adds to the original ambiguities. Those may overflow on
 * the way, since the sums that matter are small and come out right all the same.
 */
let rows: Address = 0;
let lowerBytes: i32 = 0;

function rowOf(i: i32): Address {
  return load<Address>(rows + i * DOUBLE);
}

function setRow(i: i32, row: Address): void {
  store<Address>(rows + i * DOUBLE, row);
}

function nearestWhole(value: f64): f64 {
  return floor<f64>(value + 0.5);
}

/** Begins on ambiguities within half a cycle of zero, and fills in D. False if the covariance is not positive definite. */
export function factoriseAmbiguities(count: i32, fractions: Address, covariance: Address, conditionals: Address): bool {
  const depth = tilesFor(count);
  const factor = takeZeros(16 * depth * depth);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) store<f64>(element(factor, depth, j, i), get(covariance, i * count + j));
  }
  if (!factorise(factor, count)) return false;
  size = count;
  floats = fractions;
  variances = conditionals;
  rows = take(count);
  lowerBytes = 4 * depth * DOUBLE;
  for (let i = 0; i < count; i++) {
    const row = takeZeros(6 * depth);
    const inverseSd = load<f64>(element(factor, depth, i, i));
    setRow(i, row);
    set(variances, i, 1 / (inverseSd * inverseSd));
    store<i32>(row + lowerBytes + 4 * i, 1);
    for (let j = 0; j < i; j++) {
      set(row, j, load<f64>(element(factor, depth, j, i)) * load<f64>(element(factor, depth, j, j)));
    }
  }
  return true;
}

function subtractNearestMultiple(i: i32, j: i32): void {
  const target = rowOf(i);
  const source = rowOf(j);
  const multiple = nearestWhole(get(target, j));
  const pair = f64x2.splat(multiple);
  for (let offset = 0, end = j * DOUBLE; offset < end; offset += 16) {
    v128.store(target + offset, minus(v128.load(target + offset), pair, v128.load(source + offset)));
  }
  set(target, j, get(target, j) - multiple);
  const four = i32x4.splat(i32(i64(multiple)));
  for (let offset = lowerBytes, end = lowerBytes + lowerBytes / 2; offset < end; offset += 16) {
    v128.store(source + offset, i32x4.add(v128.load(source + offset), i32x4.mul(four, v128.load(target + offset))));
  }
  set(floats, i, get(floats, i) - multiple * get(floats, j));
}

function swapWithPrevious(i: i32, swappedVariance: f64): void {
  const j = i - 1;
  const rising = rowOf(i);
  const sinking = rowOf(j);
  const before = get(rising, j);
  const after = (before * get(variances, j)) / swappedVariance;
  const float = get(floats, i);
  set(variances, i, get(variances, i) * (get(variances, j) / swappedVariance));
  set(variances, j, swappedVariance);
  set(floats, i, get(floats, j));
  set(floats, j, float);
  setRow(j, rising);
  setRow(i, sinking);
  set(rising, j, 0);
  set(sinking, j, after);
  for (let k = i + 1; k < size; k++) {
    const pair = rowOf(k) + j * DOUBLE;
    const remainder = get(pair, 0) - get(pair, 1) * before;
    set(pair, 0, get(pair, 1) + remainder * after);
    set(pair, 1, remainder);
  }
}

/** Swaps neighbours until the precise ambiguities come first, keeping each row of L small. */
export function decorrelate(): void {
  for (let i = 1; i < size;) {
    const row = rowOf(i);
    if (abs<f64>(get(row, i - 1)) > 0.5) subtractNearestMultiple(i, i - 1);
    const swappedVariance = get(variances, i) + get(row, i - 1) * get(row, i - 1) * get(variances, i - 1);
    if (swappedVariance < 0.99 * get(variances, i - 1)) {
      swapWithPrevious(i, swappedVariance);
      i = max(1, i - 1);
    } else {
      for (let j = i - 2; j >= 0; j--) if (abs<f64>(get(row, j)) > 0.5) subtractNearestMultiple(i, j);
      i++;
    }
  }
}

/** The mean of one ambiguity, given how far those before it are from their integers. */
function centreOf(level: i32, misfits: Address): f64 {
  const row = rowOf(level);
  let left = f64x2.splat(0);
  let right = left;
  for (let offset = 0, end = level * DOUBLE; offset < end; offset += 32) {
    left = plus(left, v128.load(row + offset), v128.load(misfits + offset));
    right = plus(right, v128.load(row + offset, 16), v128.load(misfits + offset, 16));
  }
  left = f64x2.add(left, right);
  return get(floats, level) - (f64x2.extract_lane(left, 0) + f64x2.extract_lane(left, 1));
}

/** Puts a distance in its place among those that are kept, the shortest first. Returns that place. */
function insert(distances: Address, kept: i32, distance: f64): i32 {
  let place = kept - 1;
  for (; place > 0 && get(distances, place - 1) > distance; place--) set(distances, place, get(distances, place - 1));
  set(distances, place, distance);
  return place;
}

function inOriginalTerms(integers: Address, original: Address): void {
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let k = 0; k < size; k++) sum += i32(i64(get(integers, k))) * load<i32>(rowOf(k) + lowerBytes + 4 * i);
    set(original, i, sum);
  }
}

/**
 * Finds the best integers, and the squared distances of the `wanted` nearest vectors, as far as `reachScale` times the
 * best one's plus `reachOffset`. Returns how many there are, or 0 if that would take more than `mostSteps`.
 */
export function searchAmbiguities(
  wanted: i32,
  reachScale: f64,
  reachOffset: f64,
  mostSteps: i32,
  best: Address,
  distances: Address,
): i32 {
  const centres = take(size);
  const integers = take(size);
  const steps = take(size);
  const misfits = takeZeros(size + 3);
  const distancesBefore = takeZeros(size);
  const bestDecorrelated = take(size);
  let found = 0;
  let bound = Infinity;
  let entering = true;
  for (let step = 0, level = 0; step < mostSteps; step++) {
    if (entering) {
      const centre = centreOf(level, misfits);
      set(centres, level, centre);
      set(integers, level, nearestWhole(centre));
      set(steps, level, centre >= nearestWhole(centre) ? 1 : -1);
    }
    const misfit = get(centres, level) - get(integers, level);
    const distance = get(distancesBefore, level) + (misfit * misfit) / get(variances, level);
    set(misfits, level, misfit);
    entering = distance < bound && level < size - 1;
    if (entering) {
      set(distancesBefore, ++level, distance);
      continue;
    }
    if (distance < bound) {
      found = min(found + 1, wanted);
      if (insert(distances, found, distance) === 0) memory.copy(bestDecorrelated, integers, size * DOUBLE);
      bound = min(
        found === wanted ? get(distances, found - 1) : Infinity,
        reachScale * get(distances, 0) + reachOffset,
      );
    } else if (--level < 0) {
      if (found > 0) inOriginalTerms(bestDecorrelated, best);
      while (found > 0 && get(distances, found - 1) > bound) found--;
      return found;
    }
    // The next nearest integer lies on the other side of the centre.
    const stride = get(steps, level);
    set(integers, level, get(integers, level) + stride);
    set(steps, level, stride > 0 ? -stride - 1 : -stride + 1);
  }
  return 0;
}
