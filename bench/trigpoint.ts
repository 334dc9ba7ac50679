// The built command line, as a process of its own.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import type { Api } from '../src/app/api';
import type { ApiEvent, Reply } from '../src/app/api/bridge';
import { packageRoot } from '../src/cli/package-root';
import { apiOf } from './api-client';

const TRIGPOINT = join(packageRoot(), 'bin', 'trigpoint');
/** Has a process write what it has used to its fourth stream as it ends. */
const REPORT_USAGE = `import { writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

export interface Cost {
  readonly wallS: number;
  readonly processorS: number;
  /** Resident, at its peak. */
  readonly memoryMb: number;
}

/** Runs a command in a folder, with its standard output to a file. Throws if it fails. */
export function costOf(args: readonly string[], folder: string, output = 'output'): Cost {
  const file = openSync(resolve(folder, output), 'w');
  const env = { ...process.env, NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(REPORT_USAGE)}` };
  const startedMs = performance.now();
  const ended = spawnSync(TRIGPOINT, args, { cwd: folder, env, stdio: ['ignore', file, 'pipe', 'pipe'] });
  const wallS = (performance.now() - startedMs) / 1000;
  closeSync(file);
  if (ended.status !== 0) throw new Error(`trigpoint ${args[0]} failed: ${ended.error ?? ended.stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(String(ended.output[3])) as NodeJS.ResourceUsage;
  return { wallS, processorS: (userCPUTime + systemCPUTime) / 1e6, memoryMb: (maxRSS * 1024) / 1e6 };
}

export interface Served {
  readonly address: string;
  readonly api: Api;
  events(): AsyncGenerator<ApiEvent>;
  /** Resident, with every thread. */
  memoryMb(): number;
}

/** Runs `trigpoint serve` for as long as `use` takes. Like Electron, it has Node's own limits on memory. */
export async function whileServing<Result>(
  databasePath: string,
  use: (served: Served) => Promise<Result>,
): Promise<Result> {
  const child = spawn(process.execPath, [TRIGPOINT, 'serve', '--db', databasePath], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  try {
    const { value: address } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
    if (typeof address !== 'string') throw new Error('trigpoint serve did not start.');
    const call = async (name: string, input: unknown): Promise<Reply> =>
      (await fetch(`${address}api/${name}`, { method: 'POST', body: JSON.stringify(input) })).json() as Promise<Reply>;
    return await use({
      address,
      api: apiOf({ call }),
      async *events() {
        const stream = Readable.from((await fetch(`${address}events`)).body ?? []);
        try {
          for await (const line of createInterface(stream)) if (line) yield JSON.parse(line.slice('data:'.length));
        } finally {
          stream.destroy();
        }
      },
      memoryMb: () => (Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) * 1024) / 1e6,
    });
  } finally {
    child.kill('SIGINT');
    await closed;
  }
}
