// Matrices are addresses of doubles. Memory is taken from one stack, which is emptied for each piece of work.

export type Address = i32;

export const DOUBLE: i32 = 8;
const PAGE: i32 = 65536;
const LINE: i32 = 64;

let top: Address = 0;

export function releaseAll(): void {
  top = (i32(__heap_base) + LINE) & ~(LINE - 1);
}

/** Room for this many doubles, with whatever was there before. */
export function take(doubles: i32): Address {
  const address = top;
  top += (doubles * DOUBLE + LINE - 1) & ~(LINE - 1);
  const lacking = i32(top / PAGE) + 1 - memory.size();
  if (lacking > 0 && memory.grow(lacking + memory.size() / 2) < 0) unreachable();
  return address;
}

export function takeZeros(doubles: i32): Address {
  const address = take(doubles);
  memory.fill(address, 0, doubles * DOUBLE);
  return address;
}

export function get(vector: Address, index: i32): f64 {
  return load<f64>(vector + index * DOUBLE);
}

export function set(vector: Address, index: i32, value: f64): void {
  store<f64>(vector + index * DOUBLE, value);
}

/** sum + a · b, on two doubles at once. */
export function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** sum − a · b, on two doubles at once. */
export function minus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}

/** The pair at `address` less another. */
export function subtractPair(address: Address, pair: v128): void {
  v128.store(address, f64x2.sub(v128.load(address), pair));
}
