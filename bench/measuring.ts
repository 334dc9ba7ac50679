import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

/** The least value that this share of the values does not exceed. */
export const percentile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

export interface Block {
  readonly wallMs: number;
  /** The thread's own, which leaves out waits for the disk and for other programs. */
  readonly processorMs: number;
}

export function threadProcessorMs(): number {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1000;
}

/** Does the work, and gives the longest gap in this thread between the ticks of a timer that is due every millisecond. */
export async function longestBlock(work: () => unknown): Promise<Block> {
  const now = (): Block => ({ wallMs: performance.now(), processorMs: threadProcessorMs() });
  const longest = { wallMs: 0, processorMs: 0 };
  let last = now();
  const tick = (): void => {
    const present = now();
    for (const clock of ['wallMs', 'processorMs'] as const) {
      longest[clock] = Math.max(longest[clock], present[clock] - last[clock]);
    }
    last = present;
  };
  const timer = setInterval(tick, 1);
  try {
    await work();
    tick();
    return longest;
  } finally {
    clearInterval(timer);
  }
}

export const programPath = (name: string): string | undefined =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

export async function inTemporaryFolder<Result>(work: (folder: string) => Result | Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'trigpoint-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
