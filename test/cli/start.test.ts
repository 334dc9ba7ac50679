import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ADDRESS } from '../support/interface';
import { startProgram, temporaryFolder } from '../support/programs';
import { listen } from '../support/servers';

const ROOT = resolve(import.meta.dirname, '../..');

/** Runs the command of `npm start` after the build, with a shell script, or nothing, in place of Electron's binary. */
function start(variables, script) {
  const folder = temporaryFolder();
  if (script) writeFileSync(join(folder, 'electron'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const env = { PATH: process.env.PATH, HOME: folder, ELECTRON_OVERRIDE_DIST_PATH: folder, ...variables };
  const [, ...args] = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).scripts.start.split(' ');
  return startProgram(process.execPath, args, { cwd: ROOT, env });
}

async function expectInterface(program, cause) {
  const [address] = await program.printed(ADDRESS);
  await program.printed(cause);
  expect(await (await fetch(address)).text()).toContain('<title>Trigpoint</title>');
  expect((await program.stop()).code).toBe(0);
}

describe.runIf(process.platform === 'linux')('npm start', () => {
  it('serves the interface when there is no display', async () => {
    await expectInterface(start({}, 'exit 0'), /There is no display/);
  });

  it('serves it without waiting for a download of Electron that hangs', async () => {
    const silent = await listen(createServer());
    await expectInterface(
      start({ DISPLAY: ':99', ELECTRON_MIRROR: `http://127.0.0.1:${silent}/` }),
      /binary is missing/,
    );
  });

  it('says so when the download fails', async () => {
    const empty = await listen(createServer((_, response) => response.writeHead(404).end()));
    await expectInterface(
      start({ DISPLAY: ':99', ELECTRON_MIRROR: `http://127.0.0.1:${empty}/` }),
      /could not be downloaded/,
    );
  });

  it('serves it when Electron does not start', async () => {
    await expectInterface(start({ DISPLAY: ':99' }, 'exit 127'), /Electron did not start \(it ended with code 127\)/);
  });

  it('otherwise gives the project to Electron, and ends with it', async () => {
    const program = start({ DISPLAY: ':99', ELECTRON_RUN_AS_NODE: '1' }, 'echo "$1 $ELECTRON_RUN_AS_NODE"');
    expect(await program.exited).toEqual({ code: 0, stdout: `${ROOT} \n`, stderr: '' });
  });
});
