/** A tick this late means that the computer slept, or that its clock was set forward. */
const ASLEEP_MS = 10_000;

/**
 * Ticks until the returned function is called. A watchdog that adds up ticks counts only the time in which this
 * process could have heard something: a sleep is one tick, and a clock that jumps changes nothing. `slept` needs the
 * wall clock, since the steady one stands still in a sleep on most systems.
 */
export function everyWakingTick(tickMs: number, onTick: (tickMs: number, slept: boolean) => void): () => void {
  let lastUnixMs = Date.now();
  const timer = setInterval(() => {
    const unixMs = Date.now();
    const slept = unixMs - lastUnixMs > tickMs + ASLEEP_MS;
    lastUnixMs = unixMs;
    onTick(tickMs, slept);
  }, tickMs);
  return () => clearInterval(timer);
}
