// Compiles src/estimation/kernels into a module that any bundler takes as it is, unless that module is up to date.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const self = fileURLToPath(import.meta.url);
const folder = join(self, '../../src/estimation/kernels');
const target = join(folder, '../kernel-binary.js');
const FLAGS = '-O3 --converge --enable simd --runtime stub --noAssert --use abort= --debug --disableWarning 112'.split(
  ' ',
);

const hash = createHash('sha256').update(readFileSync(self));
for (const name of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, name)));
const heading = `// Generated from kernels/, ${hash.digest('hex')}\n`;

if (!existsSync(target) || !readFileSync(target, 'utf8').startsWith(heading)) {
  const { main } = await import('assemblyscript/asc');
  const { error } = await main(['index.ts', '--baseDir', folder, '--outFile', 'kernels.wasm', ...FLAGS], {
    stderr: process.stderr,
    writeFile: (_, bytes) =>
      writeFileSync(target, `${heading}export const KERNEL_BINARY = '${Buffer.from(bytes).toString('base64')}';\n`),
  });
  if (error) throw error;
}
