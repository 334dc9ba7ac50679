import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';

// Whatever these helpers start or create is cleared away when the calling test ends.

const TRIGPOINT = join(import.meta.dirname, '../../bin/trigpoint');

/** Waits until `condition` gives something truthy, and returns that. */
export const until = (condition, timeout = 90_000) => vi.waitUntil(condition, { timeout, interval: 10 });

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'trigpoint-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts a program. `stdout` and `stderr` grow as it prints; `exited` and `stop()` give `{ code, stdout, stderr }`. */
export function startProgram(command, args, options = {}) {
  const child = spawn(command, args, options);
  const program = {
    child,
    stdout: '',
    stderr: '',
    exited: once(child, 'close').then(([code]) => ({ code, stdout: program.stdout, stderr: program.stderr })),
    stop(signal = 'SIGINT') {
      child.kill(signal);
      return program.exited;
    },
    /** The match, once the program has printed it on either stream. Fails if the program ends first. */
    async printed(pattern) {
      let ended = false;
      child.once('close', () => (ended = true));
      const match = () => pattern.exec(program.stdout) ?? pattern.exec(program.stderr);
      await until(() => match() || ended).catch(() => undefined);
      if (!match()) throw new Error(`${command} did not print ${pattern}. It said:\n${program.stderr}`);
      return match();
    },
  };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => (program[stream] += text));
  }
  child.stdin.on('error', () => undefined);
  onTestFinished(async () => void (await program.stop('SIGKILL')));
  return program;
}

/** Starts the built command line; `npm test` builds it first. */
export const startTrigpoint = (args, options = {}) => startProgram(process.execPath, [TRIGPOINT, ...args], options);

/**
 * Starts the built command line under caps that end it: 200 MB of heap, 1 GB of data in all, and 20 s of processor time,
 * which a busy machine does not use up.
 */
export const startCapped = (args, options = {}) =>
  startProgram(
    'prlimit',
    ['--cpu=20', '--data=1000000000', '--core=0', process.execPath, '--max-old-space-size=200', TRIGPOINT, ...args],
    options,
  );

/** Runs the built command line to its end, and gives `{ code, stdout, stderr }`. */
export const runTrigpoint = (args, options = {}) => startTrigpoint(args, options).exited;

/** Starts `trigpoint caster` on a free port, and gives the program with its `port`. */
export async function startCaster(args) {
  const caster = startTrigpoint(['caster', '--port', '0', ...args]);
  const [, port] = await caster.printed(/ntrip:\/\/\S+:(\d+)\//);
  return Object.assign(caster, { port: Number(port) });
}

/**
 * A pseudo-terminal from socat. What is given to `write` comes out of the serial port at `path`. Opening a port
 * discards what waits in it, so write only once the link is connected.
 */
export async function startSerialPort(path = join(temporaryFolder(), 'port')) {
  const socat = startProgram('socat', ['-u', 'STDIN', `PTY,link=${path},rawer`]);
  await until(() => existsSync(path));
  return {
    path,
    write: (bytes) => new Promise((resolve) => socat.child.stdin.write(bytes, resolve)),
    /** Pulls the cable. */
    unplug: () => socat.stop('SIGTERM'),
  };
}
