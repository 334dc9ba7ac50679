import { createServer } from 'node:http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { CasterPush } from '../../../src/links/caster/push';
import { parseSource } from '../../../src/links/source';
import { until } from '../../support/programs';
import { listen, scriptedCaster } from '../../support/servers';

function startPush(login, port) {
  const push = new CasterPush(parseSource(`ntrip://${login}@127.0.0.1:${port}/NET`));
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  return { push, running: push.run(() => undefined, stop.signal) };
}

describe('pushing to a caster', () => {
  it('is a chunked POST that an HTTP server reads, in NTRIP 2', async () => {
    let [request, body] = [undefined, ''];
    const server = createServer((incoming, response) => {
      request = incoming.on('data', (bytes) => (body += bytes)).on('error', () => undefined);
      response.flushHeaders();
    });
    const { push } = startPush('me:p%40ss', await listen(server));
    await until(() => push.status.state === 'connected');
    for (const text of ['one ', 'two']) push.send(Buffer.from(text));
    await until(() => body === 'one two');
    const headers = { 'ntrip-version': 'Ntrip/2.0', authorization: `Basic ${btoa('me:p@ss')}` };
    expect(request).toMatchObject({ method: 'POST', url: '/NET', headers });
  });

  it('sends SOURCE without a user, and tries again while the mountpoint is taken', async () => {
    let body = '';
    const { port, requests } = await scriptedCaster((socket, _, attempt) => {
      if (attempt === 1) socket.end('ERROR - Mount Point Taken or Invalid\r\n');
      else socket.on('data', (bytes) => (body += bytes)).write('ICY 200 OK\r\n');
    });
    const { push } = startPush(':secret', port);
    await until(() => push.status.text.includes('already has a source'));
    push.send(Buffer.from('stale'));
    await until(() => push.status.state === 'connected');
    push.send(Buffer.from('fresh'));
    expect(await until(() => body)).toBe('fresh');
    expect(requests[1].text).toMatch(/^SOURCE secret \/NET\r\nSource-Agent: NTRIP .*\r\n\r\n$/);
  });

  it('ends on a wrong password', async () => {
    const { port } = await scriptedCaster((socket) => socket.end('ERROR - Bad Password\r\n'));
    await expect(startPush(':wrong', port).running).rejects.toThrow("refused the source's login for NET");
  });
});
