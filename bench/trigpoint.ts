// The built command line, as a process of its own.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import type { Api } from '../src/app/api';
import type { ApiEvent, Reply } from '../src/app/api/bridge';
import { packageRoot } from '../src/cli/package-root';
import { apiOf } from './api-client';

export const TRIGPOINT = join(packageRoot(), 'bin', 'trigpoint');

export interface Served {
  readonly address: string;
  readonly api: Api;
  events(): AsyncGenerator<ApiEvent>;
  /** Resident, with every thread. */
  memoryMb(): number;
}

/** Runs `trigpoint serve` for as long as `use` takes. */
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
