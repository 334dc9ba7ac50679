import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { startServe } from '../support/interface';
import { dataPath, itNeeds } from '../support/needs';
import { runTrigpoint, temporaryFolder } from '../support/programs';

const serveAnew = () => startServe(join(temporaryFolder(), 'new.db'));

/** Unlike fetch, this sends the path and the headers as they are given. */
async function statusOf(port, path, headers = {}, body = undefined) {
  const sent = request({ host: '127.0.0.1', port, path, headers, method: body === undefined ? 'GET' : 'POST' });
  const [response] = await once(sent.end(body), 'response');
  sent.on('error', () => undefined).destroy();
  return response.statusCode;
}

it('answers only with the token, at its own address, to its own page', async () => {
  const serve = await serveAnew();
  const { port, pathname: root, origin } = new URL(serve.address);
  const wrongRoot = `/${'0'.repeat(root.length - 2)}/`;

  for (const [path, body] of [[''], ['icon.svg'], ['events'], ['api/listSessions', '']]) {
    expect(await statusOf(port, root + path, { origin }, body)).toBe(200);
    expect(await statusOf(port, root + path, { host: `localhost:${port}` }, body)).toBe(200);
    expect(await statusOf(port, `/${path}`, {}, body)).toBe(403);
    expect(await statusOf(port, wrongRoot + path, {}, body)).toBe(403);
    expect(await statusOf(port, root + path, { host: `example.org:${port}` }, body)).toBe(403);
    expect(await statusOf(port, root + path, { origin: 'http://example.org' }, body)).toBe(403);
    expect(await statusOf(port, root + path, { origin: 'null' }, body)).toBe(403);
  }
  expect(await statusOf(port, `${root}../main/cli.js`)).toBe(404);
  expect(await statusOf(port, `${root}api/startDemo`)).toBe(404);
  expect(await statusOf(port, `${root}api/listSessions`, {}, '{')).toBe(400);
  expect(await statusOf(port, `${root}api/listSessions`, { 'content-length': 2 ** 21 }, '')).toBe(413);

  const policy = (await fetch(serve.address)).headers.get('content-security-policy');
  expect(policy).toContain("default-src 'none'; script-src 'self';");
  expect(policy).not.toContain('unsafe');

  const busy = await runTrigpoint(['serve', '--db', join(temporaryFolder(), 'other.db'), '--port', port]);
  expect(busy).toMatchObject({ code: 1, stderr: expect.stringContaining(`Port ${port} is in use`) });
  expect((await serve.stop()).code).toBe(0);
});

it('refuses bad arguments in words', async () => {
  const { call } = await serveAnew();
  const point = { name: 'P1', code: '', note: '', poleHeightM: 2, epochs: 5, replace: false };
  const caster = { host: 'http://127.0.0.1/NET', port: 2101, tls: false, user: '', password: '' };
  for (const [name, input, words] of [
    ['constructor', undefined, 'no call named "constructor"'],
    ['measure', point, 'Connect a receiver'],
    ['measure', { ...point, name: '  ' }, 'Give the point a name.'],
    ['measure', { ...point, poleHeightM: 180 }, 'from 0 to 30 metres'],
    ['measure', { ...point, code: 7 }, 'code: '],
    ['listMountpoints', { caster }, "caster's address alone"],
    ['setAntenna', { kind: 'typed', firstBandUpM: 65, secondBandUpM: 65 }, 'within half a metre'],
    ['readAntennaFile', { name: 'notes.txt', base64: btoa('hello\n'), first: true, last: true }, 'notes.txt'],
  ]) {
    expect(await call(name, input)).toEqual({ ok: false, error: expect.stringContaining(words) });
  }
});

itNeeds('data')('takes an antenna from a gzipped ANTEX file in pieces, and remembers it', async () => {
  const database = join(temporaryFolder(), 'new.db');
  const serve = await startServe(database);
  const bytes = gzipSync(readFileSync(dataPath('antennas/igs05.atx')));
  for (let start = 0; start < bytes.length; start += 50_000) {
    const base64 = bytes.toString('base64', start, start + 50_000);
    const piece = { name: 'igs05.atx.gz', base64, first: start === 0, last: start + 50_000 >= bytes.length };
    expect(await serve.call('readAntennaFile', piece)).toEqual({ ok: true });
  }
  expect((await serve.call('listAntennaTypes')).result).not.toContain('BLOCK IIA');
  await serve.call('setAntenna', { kind: 'antex', type: 'AOAD/M_T        NONE' });
  await serve.stop();

  // The file's line for G01 gives north, east and up as 0.60, -0.46 and 91.24 mm.
  const { offsetM } = (await (await startServe(database)).call('getPreferences')).result.antenna;
  expect([offsetM.north, offsetM.east, offsetM.up]).toEqual(
    [0.0006, -0.00046, 0.09124].map((m) => expect.closeTo(m, 9)),
  );
});

it('refuses a file that is not a database, and leaves it alone', async () => {
  const path = join(temporaryFolder(), 'notes.txt');
  writeFileSync(path, 'field notes');
  const { code, stderr } = await runTrigpoint(['serve', '--db', path]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('not a Trigpoint database')]);
  expect(readFileSync(path, 'utf8')).toBe('field notes');
});
