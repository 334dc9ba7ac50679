import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { build } from 'vite';

const SUFFIX = '?nodeWorker';
const CACHE = join(import.meta.dirname, '../../node_modules/.cache');
const bundled: string[] = [];
process.once('exit', () => bundled.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** electron-vite's `?nodeWorker` imports, for vitest: the worker is bundled from source and runs in a real thread. */
export function nodeWorkerPlugin() {
  return {
    name: 'node-worker',
    enforce: 'pre' as const,
    resolveId(id: string, importer = '') {
      if (!id.endsWith(SUFFIX)) return undefined;
      // vitest resolves the result again for each later test file that imports it.
      return id.startsWith('\0') ? id : `\0${resolve(dirname(importer), id)}`;
    },
    async load(id: string) {
      if (!id.endsWith(SUFFIX)) return undefined;
      // Inside node_modules, where the bundle finds the packages that it imports.
      mkdirSync(CACHE, { recursive: true });
      const outDir = mkdtempSync(join(CACHE, 'worker-'));
      bundled.push(outDir);
      const ssr = `${id.slice(1, -SUFFIX.length)}.ts`;
      const rolldownOptions = { output: { entryFileNames: 'worker.mjs' } };
      await build({ configFile: false, logLevel: 'warn', build: { ssr, outDir, rolldownOptions } });
      return `import { Worker } from 'node:worker_threads';
        export default (options) => new Worker(${JSON.stringify(join(outDir, 'worker.mjs'))}, options);`;
    },
  };
}
