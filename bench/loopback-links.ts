import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import type { ApiInput } from '../src/app/api';
import type { DemoEpoch } from '../src/simulator/demo';

const HOST = '127.0.0.1';

interface Port {
  readonly source: { readonly kind: 'tcp'; readonly host: string; readonly port: number };
  readonly socket: Promise<Socket>;
}

/** Serves one client. */
async function openPort(): Promise<Port> {
  const server = createServer({ noDelay: true });
  await once(server.listen(0, HOST), 'listening');
  const { port } = server.address() as AddressInfo;
  const socket = once(server, 'connection').then(([client]: Socket[]) => {
    server.close();
    // A client that leaves with bytes unread resets the connection.
    return client.on('error', () => undefined).unref();
  });
  return { source: { kind: 'tcp', host: HOST, port }, socket };
}

export interface LoopbackLinks {
  /** The input of the API's `connect`. */
  readonly connection: ApiInput<'connect'>;
  /** Waits for the back end to connect. */
  send(epoch: DemoEpoch): Promise<void>;
}

/** A receiver and a source of corrections, each on a TCP port of its own. */
export async function loopbackLinks(): Promise<LoopbackLinks> {
  const [receiver, corrections] = [await openPort(), await openPort()];
  const sockets = Promise.all([receiver.socket, corrections.socket]);
  return {
    connection: { profile: { receiver: receiver.source, corrections: corrections.source } },
    async send(epoch) {
      // Every epoch waits for both, so that those sent before the back end has connected keep their order.
      const [toReceiver, toCorrections] = await sockets;
      if (epoch.corrections.length > 0) toCorrections.write(epoch.corrections);
      toReceiver.write(epoch.receiver);
    },
  };
}
