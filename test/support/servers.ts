import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** Puts a server on a free loopback port until the test ends, and gives the port. */
export async function listen(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => undefined)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}

/** A caster that behaves as `respond(socket, request, attempt)` says. Gives its `port` and the `requests` so far. */
export async function scriptedCaster(respond, create = createServer) {
  const requests = [];
  const server = create((socket) =>
    socket.once('data', (bytes) => {
      requests.push({ text: bytes.toString('latin1'), at: performance.now() });
      respond(socket, requests.at(-1).text, requests.length);
    }),
  );
  return { port: await listen(server), requests };
}
