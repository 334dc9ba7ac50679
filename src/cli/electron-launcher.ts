import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { packageRoot } from './package-root';

/** Electron that fails sooner than this never showed its window. */
const START_UP_MS = 10_000;

export const hasDisplay = (): boolean =>
  ['win32', 'darwin'].includes(process.platform) || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** The folder of the npm package, which holds no binary until its installer has run. */
export function electronPackage(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Looks where the package itself would. Importing it instead would wait for a download, for as long as that takes. */
export function electronBinary(packageFolder: string): string | undefined {
  const record = join(packageFolder, 'path.txt');
  const folder = process.env.ELECTRON_OVERRIDE_DIST_PATH || join(packageFolder, 'dist');
  const binary = join(folder, existsSync(record) ? readFileSync(record, 'utf8') : 'electron');
  return existsSync(binary) ? binary : undefined;
}

/** Runs Electron's own installer, which ends with this process. Gives the cause if it fails. */
export function downloadElectron(packageFolder: string, signal: AbortSignal): Promise<string | undefined> {
  return new Promise((settle) => {
    const installer = join(packageFolder, 'install.js');
    const child = spawn(process.execPath, [installer], { stdio: ['ignore', 'ignore', 'pipe'], signal });
    let complaint = '';
    child.stderr.on('data', (text) => (complaint += text));
    child.on('error', (error) => settle(error.message));
    child.on('close', (code) =>
      settle(code === 0 ? undefined : (/Error: (.*)/.exec(complaint)?.[1] ?? `code ${code}`)),
    );
  });
}

/** Settles when the window has closed. Gives the cause if Electron did not start. */
export function runElectron(binary: string, databasePath: string | undefined): Promise<string | undefined> {
  return new Promise((settle) => {
    const startedMs = performance.now();
    const switches = databasePath === undefined ? [] : [`--db=${resolve(databasePath)}`];
    // The terminals of some editors set this variable, and it makes Electron a plain Node.
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
    const child = spawn(binary, [packageRoot(), ...switches], { stdio: 'inherit', env });
    for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
    child.on('error', (error) => settle(error.message));
    child.on('exit', (code, signal) => {
      const failed = code !== 0 && !child.killed;
      if (failed && performance.now() - startedMs < START_UP_MS)
        return settle(`it ended with ${signal ?? `code ${code}`}`);
      if (failed) process.exitCode = 1;
      settle(undefined);
    });
  });
}
