import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { InputError } from '../formats/input-error';

const LOOPBACK = '127.0.0.1';
const MOST_CLIENTS = 32;

/** Sends the same sentences to every program on this computer that connects. */
export class NmeaServer {
  private readonly clients = new Set<Socket>();
  private readonly server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
    this.clients.add(socket.resume());
    socket.on('error', () => socket.destroy()).once('close', () => this.clients.delete(socket));
  });

  /** Port 0 takes any free one. */
  static async listen(port: number): Promise<NmeaServer> {
    const nmea = new NmeaServer();
    nmea.server.maxConnections = MOST_CLIENTS;
    await once(nmea.server.listen(port, LOOPBACK), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
      const cause = code === 'EADDRINUSE' ? 'another program has it' : 'this user may not use it';
      throw new InputError(`NMEA cannot be served on port ${port}: ${cause}. Choose another, above 1023.`);
    });
    // A connection that cannot be accepted is that client's loss alone.
    nmea.server.on('error', () => undefined);
    return nmea;
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  get address(): string {
    return `${LOOPBACK}:${this.port}`;
  }

  /** `sentences` is not called while nobody listens. A client that has stopped reading misses whole epochs. */
  send(sentences: () => string): void {
    const ready = [...this.clients].filter((socket) => socket.writable && !socket.writableNeedDrain);
    const text = ready.length > 0 ? sentences() : '';
    for (const socket of ready) socket.write(text);
  }

  async close(): Promise<void> {
    const closed = once(this.server.close(), 'close');
    for (const socket of this.clients) socket.destroy();
    await closed;
  }
}
