#!/usr/bin/env node
// Starts the command line under a Node that can run it. better-sqlite3 crashes on versions before 22, so an older
// Node hands over to the one that npm installed with Trigpoint.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import module from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const OLDEST_NODE = 22;
/**
 * For the packaged Node. V8 would otherwise let its space for short-lived objects grow to 128 MB as a long run goes on,
 * and spend more on its top compiler than a run of seconds gets back.
 */
const V8_FLAGS = ['--max-semi-space-size=8', '--invocation-count-for-turbofan=30000'];
const entry = new URL('../out/main/cli.js', import.meta.url);

function refuse(sentence) {
  console.error(`trigpoint: ${sentence}`);
  process.exit(1);
}

function packagedNode() {
  try {
    const folder = dirname(module.createRequire(import.meta.url).resolve('node/package.json'));
    return ['node', 'node.exe'].map((name) => join(folder, 'bin', name)).find(existsSync);
  } catch {
    return undefined;
  }
}

function handOver(node) {
  const child = spawn(node, [...V8_FLAGS, fileURLToPath(entry), ...process.argv.slice(2)], { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => refuse(`${node} did not start: ${error.message}`));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

if (!existsSync(entry)) refuse('Trigpoint has not been built. Run "npm ci && npm run build" in its folder.');
if (parseInt(process.versions.node) >= OLDEST_NODE) {
  module.enableCompileCache?.();
  await import(entry);
} else {
  const node = packagedNode();
  if (!node) refuse(`Node ${process.versions.node} is too old. Install Node ${OLDEST_NODE} or later, or run "npm ci".`);
  handOver(node);
}
