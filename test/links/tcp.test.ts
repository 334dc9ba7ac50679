import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, it } from 'vitest';
import { tcpConnector } from '../../src/links/tcp';
import { listen } from '../support/servers';
import { watch } from './watch';

const connector = (port) => tcpConnector({ kind: 'tcp', host: '127.0.0.1', port });

describe('a TCP link', () => {
  it('says once that the server is down, and connects when it is back', async () => {
    const server = createServer((socket) => socket.write('hello'));
    const port = await listen(server);
    await once(server.close(), 'close');
    const link = watch(connector(port));
    await link.said(/refused the connection/);
    server.listen(port, '127.0.0.1');
    await link.received('hello');
    expect(link.statuses.map(({ state }) => state)).toEqual(['connecting', 'retrying', 'connected']);
  });

  it('reports silence, and then replaces the connection', async () => {
    let connections = 0;
    const port = await listen(createServer((socket) => ++connections > 1 && socket.write('awake')));
    const link = watch(connector(port), { quietMs: 50, silenceMs: 500 });
    await link.received('awake');
    expect(link.statuses[2]).toMatchObject({ state: 'retrying', text: expect.stringMatching(/has sent nothing/) });
  });

  it('hangs up when it is stopped', async () => {
    const server = createServer();
    const link = watch(connector(await listen(server)));
    const [socket] = await once(server, 'connection');
    await Promise.all([once(socket.resume(), 'close'), link.stop()]);
    expect(link.statuses.map(({ state }) => state)).not.toContain('retrying');
  });
});
