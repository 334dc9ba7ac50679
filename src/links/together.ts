/**
 * Runs the tasks until one of them ends or fails, or `signal` aborts. The others are then told to stop, and have done
 * so when this settles. A failure after `signal` has aborted is only how a task stops, and is not passed on.
 */
export async function untilOneEnds(
  signal: AbortSignal,
  start: (stop: AbortSignal) => readonly Promise<void>[],
): Promise<void> {
  const over = new AbortController();
  const running = start(AbortSignal.any([signal, over.signal]));
  try {
    await Promise.race(running);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    over.abort();
    await Promise.allSettled(running);
  }
}
