// Long work on the main thread, in slices between which a running session and the window have their turns.
import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 5;
/** Items whose handling takes far less than a slice. */
const STEP_ITEMS = 256;

/** Work that yields wherever it may be paused. */
export type Steps<Result = void> = Generator<unknown, Result>;

export async function inSlices<Result>(steps: Steps<Result>): Promise<Result> {
  for (let untilMs = performance.now() + SLICE_MS; ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() < untilMs) continue;
    await nextTurn();
    untilMs = performance.now() + SLICE_MS;
  }
}

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export function* eachOf<Item>(items: Iterable<Item>, handle: (item: Item) => unknown): Steps {
  let count = 0;
  for (const item of items) {
    handle(item);
    if (++count % STEP_ITEMS === 0) yield;
  }
}

export function* filtered<Item>(items: Iterable<Item>, keeps: (item: Item) => boolean): Steps<Item[]> {
  const kept: Item[] = [];
  yield* eachOf(items, (item) => keeps(item) && kept.push(item));
  return kept;
}

/** A stable merge sort. */
export function* sorted<Item>(items: readonly Item[], compare: (a: Item, b: Item) => number): Steps<Item[]> {
  yield;
  if (items.length <= STEP_ITEMS) return items.toSorted(compare);
  const middle = items.length >> 1;
  const [left, right] = [yield* sorted(items.slice(0, middle), compare), yield* sorted(items.slice(middle), compare)];
  const merged: Item[] = [];
  let [l, r] = [0, 0];
  while (l < left.length && r < right.length) {
    if (merged.push(compare(left[l], right[r]) <= 0 ? left[l++] : right[r++]) % STEP_ITEMS === 0) yield;
  }
  return merged.concat(left.slice(l), right.slice(r));
}
