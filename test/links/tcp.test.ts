import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { tcpConnector } from '../../src/links/tcp';
import { until } from '../support/programs';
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

  /** Moves the wall clock, which is all that a process sees of a sleep on most systems. */
  function jump(ms) {
    const now = Date.now;
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => now() + ms);
    onTestFinished(() => clock.mockRestore());
  }

  it('replaces a connection that died while the computer slept, without the usual wait', async () => {
    let connections = 0;
    const port = await listen(createServer((socket) => socket.write(++connections > 1 ? ' awake' : 'tired')));
    const link = watch(connector(port), { afterSleepMs: 250, silenceMs: 3_600_000 });
    await link.received('tired');
    jump(3_600_000);
    await link.said(/since the computer woke/);
    await link.received('tired awake');
  });

  it.each([86_400_000, -86_400_000])('keeps a working connection when the clock jumps by %i ms', async (ms) => {
    const beat = (socket) => {
      const timer = setInterval(() => socket.write('.'), 20);
      socket.on('close', () => clearInterval(timer));
    };
    const link = watch(connector(await listen(createServer(beat))), { afterSleepMs: 750 });
    await until(() => link.bytes().length > 0);
    jump(ms);
    await until(() => link.bytes().length > 60);
    expect(link.statuses.map(({ state }) => state)).toEqual(['connecting', 'connected']);
  });

  it('hangs up when it is stopped', async () => {
    const server = createServer();
    const link = watch(connector(await listen(server)));
    const [socket] = await once(server, 'connection');
    await Promise.all([once(socket.resume(), 'close'), link.stop()]);
    expect(link.statuses.map(({ state }) => state)).not.toContain('retrying');
  });
});
