import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { connect as connectTls } from 'node:tls';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readCertificate } from '../../../src/links/caster/certificate';
import { CasterUsers, changeUser } from '../../../src/links/caster/users';
import { CASTER_LIMITS, NtripCaster } from '../../../src/links/ntrip-caster';
import { replayEntry } from '../../../src/links/replay-caster';
import { itNeeds } from '../../support/needs';
import { temporaryFolder, until } from '../../support/programs';

async function start(options, limits = {}, entry = {}) {
  const log = [];
  const caster = new NtripCaster((sentence) => log.push(sentence), { ...CASTER_LIMITS, ...limits }, options);
  const mountpoint = caster.addMountpoint({ ...replayEntry('NET'), ...entry });
  const port = await caster.listen(0);
  onTestFinished(() => caster.close(true));
  const get = (path, login) => {
    const authorization = login && { Authorization: `Basic ${Buffer.from(login).toString('base64')}` };
    return fetch(`http://127.0.0.1:${port}/${path}`, { headers: { 'Ntrip-Version': 'Ntrip/2.0', ...authorization } });
  };
  return { caster, mountpoint, port, log, get };
}

describe("a caster's users", () => {
  it('are admitted by their own password only, and follow changes to the file', async () => {
    const path = join(temporaryFolder(), 'users');
    await changeUser(path, 'zoë', 'p:ss wörd');
    expect(readFileSync(path, 'utf8')).not.toContain('wörd');
    expect(statSync(path).mode & 0o077).toBe(0);
    const warnings = [];
    const { get, log } = await start({ logins: new CasterUsers(path, (text) => warnings.push(text)) });
    const status = async (login) => (await get('NET', login)).status;
    expect(await (await get('')).text()).toContain(';B;N;');
    expect((await get('NET')).headers.get('www-authenticate')).toMatch(/^Basic /);
    const logins = ['zoë:p:ss wörd', 'zoë:p:ss', 'eve:p:ss wörd', 'zoë'];
    expect(await Promise.all(logins.map(status))).toEqual([200, 401, 401, 401]);

    await changeUser(path, 'zoë', 'new');
    expect([await status(logins[0]), await status('zoë:new')]).toEqual([401, 200]);
    const saved = readFileSync(path, 'utf8');
    writeFileSync(path, `${saved}bob:plain\n`);
    expect([await status('bob:plain'), await status('zoë:new')]).toEqual([401, 200]);
    expect(warnings).toEqual([expect.stringContaining('line 3 is not a user with a hashed password')]);
    writeFileSync(path, saved, 'latin1');
    await expect(changeUser(path, 'bob', undefined)).rejects.toThrow('Save it as UTF-8');
    // As Notepad saves it.
    writeFileSync(path, `\uFEFF${saved.replaceAll('\n', '\r\n')}`);
    await changeUser(path, 'zoë', undefined);
    expect(await status('zoë:new')).toBe(401);
    expect(log.join()).not.toMatch(/wörd|eve/);
  });

  it('cannot have a name that would break a login or the file', async () => {
    for (const name of ['a:b', 'a\nb', '#a', '']) {
      await expect(changeUser(join(temporaryFolder(), 'users'), name, 'x')).rejects.toThrow('A user name');
    }
  });
});

describe("a caster's bounds", () => {
  it('turn away one virtual station too many, and drop a client that floods', async () => {
    const { get, port, log, mountpoint } = await start({}, { virtualStations: 1 }, { needsPosition: true });
    const socket = connect(port, '127.0.0.1').on('error', () => undefined);
    socket.write(
      'GET /NET HTTP/1.0\r\nNtrip-GGA: $GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n\r\n',
    );
    await until(() => mountpoint.clients[0]?.positionEcef);
    expect((await get('NET')).status).toBe(503);
    socket.resume().write(Buffer.alloc(2 ** 20));
    await until(() => log.some((line) => line.includes('sends too much')));
    expect((await get('NET')).status).toBe(200);
  });

  it('limit the connections of one address', async () => {
    const { get } = await start({}, { connectionsFromLoopback: 1 });
    const first = await get('NET');
    await expect(get('NET')).rejects.toThrow();
    expect(first.status).toBe(200);
  });
});

itNeeds('openssl')('a caster with TLS streams to the end, and outlives a plain client', async () => {
  const [key, cert] = ['key', 'cert'].map((name) => join(temporaryFolder(), name));
  const request = 'req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  expect(() => readCertificate(key, cert)).toThrow('are not a certificate and its unencrypted key');
  const { caster, mountpoint, port, get } = await start({ tls: readCertificate(cert, key) });
  await expect(get('NET')).rejects.toThrow();
  const mute = connect(port, '127.0.0.1').on('error', () => undefined);
  await once(mute, 'connect');

  const socket = connectTls({ host: '127.0.0.1', port, ca: readFileSync(cert) }).setEncoding('latin1');
  socket.write('GET /NET HTTP/1.0\r\n\r\n');
  const received = socket.toArray();
  await mountpoint.firstClient;
  mountpoint.send(Buffer.from('frames'));
  await caster.close();
  expect((await received).join('')).toBe('ICY 200 OK\r\nframes');
});
