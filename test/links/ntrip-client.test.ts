import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { join } from 'node:path';
import { createServer as createTlsServer, getCACertificates, setDefaultCACertificates } from 'node:tls';
import { describe, expect, it, onTestFinished } from 'vitest';
import { fetchSourcetable, ntripConnector } from '../../src/links/ntrip-client';
import { parseSource } from '../../src/links/source';
import { itNeeds } from '../support/needs';
import { temporaryFolder, until } from '../support/programs';
import { listen, scriptedCaster } from '../support/servers';
import { watch } from './watch';

const TABLE = 'STR;NET;Coru\xf1a;RTCM 3;;2;GPS;;ESP;43.3;-8.4;0;1;x;none;B;N;0;\r\nENDSOURCETABLE\r\n';
const source = (port, scheme = 'ntrip') => parseSource(`${scheme}://ann:s3cret@127.0.0.1:${port}/NET`);
const answering = (text) => scriptedCaster((socket) => socket.write(text, 'latin1'));

describe('the NTRIP client', () => {
  it('takes a chunked stream from Node’s HTTP server, with an awkward login', async () => {
    let seen;
    const server = createHttpServer((request, response) => {
      seen = { url: request.url, ...request.headers };
      response.writeHead(200, { 'Content-Type': 'gnss/data' }).write('one ');
      response.write('two');
    });
    const url = `ntrip://a%40b.ie:p%3A%2F%40%C3%A9@127.0.0.1:${await listen(server)}/MY%20NET`;
    await watch(ntripConnector(parseSource(url))).received('one two');
    expect(seen).toMatchObject({ url: '/MY%20NET', 'ntrip-version': 'Ntrip/2.0' });
    expect(seen['user-agent']).toMatch(/^NTRIP /);
    expect(Buffer.from(seen.authorization.replace('Basic ', ''), 'base64').toString()).toBe('a@b.ie:p:/@é');
  });

  it.each([
    ['hangs up', (socket) => socket.end()],
    ['answers 400', (socket) => socket.end('HTTP/1.0 400 Bad Request\r\n\r\n')],
  ])('changes to version 1 for a caster that %s', async (_, refuse) => {
    const { port, requests } = await scriptedCaster((socket, request) =>
      request.startsWith('GET /NET HTTP/1.0\r\n') ? socket.write('ICY 200 OK\r\n#data') : refuse(socket),
    );
    await watch(ntripConnector(source(port))).received('#data');
    expect(requests).toHaveLength(2);
  });

  it.each(['ICY 200 OK\r\n', 'HTTP/1.1 200 OK\r\nContent-Type: gnss/data\r\n\r\n'])(
    'sends the position as soon as there is one, after %j',
    async (head) => {
      const { port } = await scriptedCaster((socket) => socket.on('data', (gga) => socket.write(gga)).write(head));
      const rover = {};
      const link = watch(ntripConnector(source(port), () => rover.gga));
      await link.said(/^Connected/);
      rover.gga = '$GPGGA,1\r\n';
      await link.received(rover.gga);
    },
  );

  it.each([
    ['HTTP/1.1 401 Unauthorized\r\n\r\n', /refused the login \(401\)/],
    ['ERROR - Bad Password\r\n', /refused the login/],
    ['HTTP/1.1 404 Not Found\r\n\r\n', /no mountpoint "NET"/],
    [`SOURCETABLE 200 OK\r\n\r\n${TABLE}`, /no mountpoint "NET"/],
    [`HTTP/1.1 200 OK\r\nContent-Type: gnss/sourcetable\r\n\r\n${TABLE}`, /no mountpoint "NET"/],
    ['\x15\x03\x03\x00\x02\x02\x46', /only TLS/],
  ])('gives up on %j, and never looks connected', async (response, message) => {
    const { port, requests } = await answering(response);
    const link = watch(ntripConnector(source(port)));
    await expect(link.done).rejects.toThrow(message);
    await expect(link.done).rejects.not.toThrow(/s3cret/);
    expect(link.statuses.map(({ state }) => state)).toEqual(['connecting']);
    expect(requests).toHaveLength(1);
  });

  it('waits for a mountpoint that worked and then went missing', async () => {
    const responses = ['ICY 200 OK\r\n#1', 'HTTP/1.1 404 Not Found\r\n\r\n', 'ICY 200 OK\r\n#2'];
    const { port } = await scriptedCaster((socket, _, attempt) => socket.end(responses[attempt - 1]));
    const link = watch(ntripConnector(source(port)));
    await link.received('#1#2');
    expect(await link.said(/no longer offers/)).toMatchObject({ state: 'retrying' });
  });

  it('waits for a login that worked and is then refused, as when its lost connection is still counted', async () => {
    const responses = ['ICY 200 OK\r\n#1', 'HTTP/1.1 401 Unauthorized\r\n\r\n', 'ICY 200 OK\r\n#2'];
    const { port } = await scriptedCaster((socket, _, attempt) => socket.end(responses[attempt - 1]));
    await watch(ntripConnector(source(port))).received('#1#2');
  });

  it('gives up on a login that worked and is then refused again and again', async () => {
    const { port, requests } = await scriptedCaster((socket, _, attempt) =>
      socket.end(attempt === 1 ? 'ICY 200 OK\r\n#1' : 'HTTP/1.1 401 Unauthorized\r\n\r\n'),
    );
    await expect(watch(ntripConnector(source(port))).done).rejects.toThrow(/refused the login/);
    expect(requests).toHaveLength(8);
  });

  it('takes the first frame from the same read as a status line with headers in Latin-1', async () => {
    const { port } = await answering('ICY 200 OK\r\nServer: Espa\xf1a\r\n\r\n\xd3\x00\x00\x47\xea\x4b');
    await watch(ntripConnector(source(port))).received('\xd3\x00\x00\x47\xea\x4b');
  });

  it('says whether a silent mountpoint has been told the position', async () => {
    const { port } = await answering('ICY 200 OK\r\n');
    await watch(ntripConnector(source(port)), { quietMs: 50 }).said(/may be waiting for your position/);
    await watch(
      ntripConnector(source(port), () => '$GPGGA\r\n'),
      { quietMs: 50 },
    ).said(/has been told your position/);
  });

  it('waits ever longer for a caster that accepts and then drops', async () => {
    const { port, requests } = await scriptedCaster((socket) => socket.end('ICY 200 OK\r\n#'));
    watch(ntripConnector(source(port)), { firstWaitMs: 20 });
    await until(() => requests.length >= 5);
    [20, 40, 80, 160].forEach((waitMs, at) =>
      expect(requests[at + 1].at - requests[at].at).toBeGreaterThan(waitMs - 5),
    );
  });

  itNeeds('openssl')('uses TLS only with a certificate that it trusts', async () => {
    const [key, cert] = ['key', 'cert'].map((name) => join(temporaryFolder(), name));
    const request = 'req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
    const { port, requests } = await scriptedCaster(
      (socket) => socket.write('ICY 200 OK\r\n#secret'),
      (accept) => createTlsServer({ key: readFileSync(key), cert: readFileSync(cert) }, accept),
    );
    await watch(ntripConnector(source(port))).said(/use ntrips:/i);
    const link = watch(ntripConnector(source(port, 'ntrips')));
    await link.said(/certificate .* is not trusted/);
    expect(requests).toEqual([]);

    const trusted = getCACertificates();
    onTestFinished(() => setDefaultCACertificates(trusted));
    setDefaultCACertificates([readFileSync(cert, 'utf8')]);
    await link.received('#secret');
  });

  it('says when a caster does not speak TLS, or is a web server', async () => {
    const { port } = await answering('HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n<p>');
    await watch(ntripConnector(source(port, 'ntrips'))).said(/does not speak TLS/);
    await watch(ntripConnector(source(port))).said(/answered with a web page/);
  });
});

describe('fetchSourcetable', () => {
  it('reads a Latin-1 table from a version 1 caster that stays connected', async () => {
    const { port } = await scriptedCaster((socket, request) =>
      request.startsWith('GET / HTTP/1.0')
        ? socket.write(`SOURCETABLE 200 OK\r\n\r\n${TABLE}`, 'latin1')
        : socket.end(),
    );
    expect(await fetchSourcetable(source(port))).toMatchObject([{ mount: 'NET', identifier: 'Coruña' }]);
  });

  it('gives up on a silent caster, and on an endless table', async () => {
    await expect(fetchSourcetable(source((await answering('')).port), 50)).rejects.toThrow(/in time/);
    const { port } = await answering(`SOURCETABLE 200 OK\r\n\r\n${'x'.repeat(17 * 2 ** 20)}`);
    await expect(fetchSourcetable(source(port))).rejects.toThrow(/over 16 MiB/);
  });
});
