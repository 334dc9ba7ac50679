import { once } from 'node:events';
import { connect } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { decodeSourcetable } from '../../src/formats/ntrip/sourcetable';
import { CASTER_LIMITS, NtripCaster } from '../../src/links/ntrip-caster';
import { fetchSourcetable } from '../../src/links/ntrip-client';
import { until } from '../support/programs';

const [ENTRY] = decodeSourcetable(Buffer.from('STR;NET;Galway;RTCM 3;1019;2;GPS;;IRL;53.28;-9.06;0;1;;;N'));

async function start(limits = {}) {
  const log = [];
  const caster = new NtripCaster((sentence) => log.push(sentence), { ...CASTER_LIMITS, ...limits });
  const mountpoint = caster.addMountpoint(ENTRY);
  const port = await caster.listen(0);
  onTestFinished(() => caster.close(true));
  return { caster, mountpoint, port, log };
}

/** Everything that the caster sends before it hangs up. */
async function ask(port, request) {
  const socket = connect(port, '127.0.0.1').setEncoding('latin1');
  socket.write(request);
  return (await socket.toArray()).join('');
}

describe('NtripCaster', () => {
  it('streams to a version 1 client and to an ordinary HTTP client', async () => {
    const { caster, mountpoint, port } = await start();
    const first = ask(port, 'GET /NET HTTP/1.0\r\nUser-Agent: NTRIP x\r\n\r\n$GPGGA\r\n');
    const second = await fetch(`http://127.0.0.1:${port}/NET`, { headers: { 'Ntrip-Version': 'Ntrip/2.0' } });
    await until(() => mountpoint.clientCount === 2);
    for (const text of ['one ', '', 'two']) mountpoint.send(Buffer.from(text));
    await caster.close();
    expect(await first).toBe('ICY 200 OK\r\none two');
    expect([second.headers.get('content-type'), await second.text()]).toEqual(['gnss/data', 'one two']);
  });

  it('lists its mountpoints, also one added later', async () => {
    const { caster, port } = await start();
    const later = caster.addMountpoint({ ...ENTRY, mount: 'VRS', needsPosition: true }).entry;
    expect(await fetchSourcetable({ host: '127.0.0.1', port, tls: false })).toEqual([ENTRY, later]);
    expect(() => caster.addMountpoint({ ...ENTRY, mount: 'A;B' })).toThrow(/only letters/);
  });

  it.each([
    ['GET /OTHER HTTP/1.0\r\n\r\n', /^SOURCETABLE 200 OK\r\n.*\r\n\r\nSTR;NET;.*ENDSOURCETABLE\r\n$/s],
    ['GET /OTHER HTTP/1.1\r\nNtrip-Version: Ntrip/2.0\r\n\r\n', /^HTTP\/1.1 404 /],
    ['POST /NET HTTP/1.1\r\n\r\n', /^HTTP\/1.0 501 /],
    ['hello\r\n\r\n', /^HTTP\/1.0 400 /],
    [`GET /${'N'.repeat(9000)}`, /^HTTP\/1.0 431 /],
  ])('answers request %#', async (request, response) => {
    expect(await ask((await start()).port, request)).toMatch(response);
  });

  it('hangs up on a request that never ends', async () => {
    expect(await ask((await start({ patienceMs: 200 })).port, '')).toBe('');
  });

  it('drops a stalled client, and the other loses nothing', async () => {
    const { caster, mountpoint, port, log } = await start();
    const stalled = connect(port, '127.0.0.1').on('error', () => undefined);
    onTestFinished(() => void stalled.destroy());
    const reading = connect(port, '127.0.0.1').resume();
    for (const socket of [stalled, reading]) socket.write('GET /NET HTTP/1.0\r\n\r\n');
    await until(() => mountpoint.clientCount === 2);
    let sent = 0;
    for (; mountpoint.clientCount === 2 && sent < 1e8; sent += 65_536) {
      mountpoint.send(new Uint8Array(65_536));
      while (reading.bytesRead < sent) await setImmediate();
    }
    expect(log.at(-1)).toMatch(/dropped from NET/);
    await Promise.all([caster.close(), once(reading, 'close')]);
    expect(reading.bytesRead).toBe('ICY 200 OK\r\n'.length + sent);
  });

  it('names a port that is taken', async () => {
    await expect(new NtripCaster().listen((await start()).port)).rejects.toThrow(/another program has that port/);
  });
});
