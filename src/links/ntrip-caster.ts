import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { InputError } from '../formats/input-error';
import { chunkOf } from '../formats/ntrip/chunked';
import { decodeRequest, type NtripVersion, type ReceivedRequest } from '../formats/ntrip/request';
import { encodeRefusal, encodeSourcetableResponse, encodeStreamHead } from '../formats/ntrip/response';
import { encodeSourcetable, type MountpointEntry } from '../formats/ntrip/sourcetable';
import { joined, MAX_HEAD_BYTES } from '../formats/ntrip/text';
import { formatAddress, percentDecoded } from './source';

export const CASTER_LIMITS = {
  connections: 4096,
  /** For a client to send its request, and again to take the last of a response. */
  patienceMs: 10_000,
  /** What may wait for one client, beyond the system's own buffer, before it is dropped. */
  backlogBytes: 2 ** 20,
};

type Limits = typeof CASTER_LIMITS;

/** Sends the last bytes, and does not wait for ever on a client that neither reads nor hangs up. */
function finish(socket: Socket, bytes: Uint8Array, { patienceMs }: Limits): void {
  const timer = setTimeout(() => socket.destroy(), patienceMs).unref();
  socket.once('close', () => clearTimeout(timer)).end(bytes);
}

/** One stream, the same for all its clients. Whatever makes corrections feeds it through {@link send}. */
export class Mountpoint {
  private readonly clients = new Map<Socket, NtripVersion>();
  private readonly firstJoin = Promise.withResolvers<undefined>();
  readonly firstClient: Promise<void> = this.firstJoin.promise;

  constructor(
    readonly entry: MountpointEntry,
    private readonly limits: Limits,
    private readonly log: (sentence: string) => void,
  ) {}

  get clientCount(): number {
    return this.clients.size;
  }

  /** It has clients, and none of them is keeping up. */
  get congested(): boolean {
    return this.clients.size > 0 && [...this.clients.keys()].every((socket) => socket.writableNeedDrain);
  }

  /** Never waits. Give whole frames, so that a client always joins at the start of one. */
  send(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const chunk = chunkOf(bytes);
    for (const [socket, version] of this.clients) {
      if (socket.writableLength > this.limits.backlogBytes) {
        this.log(`${socket.remoteAddress} was dropped from ${this.entry.mount}: it does not keep up.`);
        this.clients.delete(socket);
        socket.destroy();
      } else {
        socket.write(version === 2 ? chunk : bytes);
      }
    }
  }

  join(socket: Socket, version: NtripVersion): void {
    const address = socket.remoteAddress;
    socket.write(encodeStreamHead(version));
    this.clients.set(socket, version);
    socket.once('close', () => this.clients.delete(socket) && this.log(`${address} left ${this.entry.mount}.`));
    this.log(`${address} joined ${this.entry.mount} with NTRIP ${version}.`);
    this.firstJoin.resolve(undefined);
  }

  /** Ends each client's stream after what it has still to receive. */
  end(): void {
    const nothing = new Uint8Array();
    for (const [socket, version] of this.clients)
      finish(socket, version === 2 ? chunkOf(nothing) : nothing, this.limits);
    this.clients.clear();
  }
}

/** An NTRIP 1 and 2 caster. It is built on plain sockets because version 1's responses are not HTTP. */
export class NtripCaster {
  private readonly mountpoints = new Map<string, Mountpoint>();
  private readonly sockets = new Set<Socket>();
  // A client may close its side once it has asked, and still listen.
  private readonly server = createServer({ allowHalfOpen: true, noDelay: true, keepAlive: true }, (socket) =>
    this.accept(socket),
  );

  constructor(
    private readonly log: (sentence: string) => void = () => undefined,
    private readonly limits: Limits = CASTER_LIMITS,
  ) {
    this.server.maxConnections = limits.connections;
  }

  /** May be called while the caster runs. */
  addMountpoint(entry: MountpointEntry): Mountpoint {
    if (!/^[\w.-]{1,100}$/.test(entry.mount)) {
      throw new InputError(
        `The mountpoint "${entry.mount}" may have only letters, digits, "-", "." and "_", up to 100.`,
      );
    }
    if (this.mountpoints.has(entry.mount)) throw new InputError(`There are two mountpoints called ${entry.mount}.`);
    const mountpoint = new Mountpoint(entry, this.limits, this.log);
    this.mountpoints.set(entry.mount, mountpoint);
    return mountpoint;
  }

  /** Gives the port, which the system chooses when it is 0. */
  async listen(port: number, host = '127.0.0.1'): Promise<number> {
    await once(this.server.listen({ port, host }), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
      const causes: Record<string, string> = {
        EADDRINUSE: 'another program has that port. Stop it, or choose another port',
        EACCES: 'this user may not use that port. Choose one above 1023',
      };
      const cause = causes[code ?? ''] ?? `that is not an address of this computer (${code})`;
      throw new InputError(`The caster cannot listen on ${formatAddress({ host, port })}: ${cause}.`);
    });
    this.server.on('error', (error) => this.log(`A connection could not be accepted: ${error.message}.`));
    return (this.server.address() as AddressInfo).port;
  }

  /** Lets clients take what is on its way to them, unless `abruptly`. */
  async close(abruptly = false): Promise<void> {
    const closed = new Promise((resolve) => this.server.close(resolve));
    for (const mountpoint of this.mountpoints.values()) mountpoint.end();
    for (const socket of this.sockets) if (abruptly || !socket.writableEnded) socket.destroy();
    await closed;
  }

  private accept(socket: Socket): void {
    this.sockets.add(socket);
    const giveUp = (): void => void socket.destroy();
    const timer = setTimeout(giveUp, this.limits.patienceMs);
    let head: Uint8Array = new Uint8Array();
    const read = (bytes: Uint8Array): void => {
      head = joined(head, bytes).subarray(0, MAX_HEAD_BYTES);
      const request = decodeRequest(head);
      if (!request && head.length < MAX_HEAD_BYTES) return;
      clearTimeout(timer);
      // The socket keeps flowing, so whatever else the client sends, such as its position, is discarded.
      socket.off('data', read).off('end', giveUp);
      if (request) this.respond(socket, request);
      else finish(socket, encodeRefusal(1, 431), this.limits);
    };
    socket.on('data', read).on('end', giveUp).on('error', giveUp);
    socket.once('close', () => {
      clearTimeout(timer);
      this.sockets.delete(socket);
    });
  }

  private respond(socket: Socket, { version, method, path }: ReceivedRequest): void {
    const reply = (bytes: Uint8Array): void => finish(socket, bytes, this.limits);
    if (method !== 'GET') return reply(encodeRefusal(version, method ? 501 : 400));
    const mountpoint = this.mountpoints.get(percentDecoded(path));
    if (mountpoint) return mountpoint.join(socket, version);
    // Version 1 has no "not found": it answers an unknown mountpoint with the sourcetable.
    if (path !== '' && version === 2) return reply(encodeRefusal(version, 404));
    const entries = [...this.mountpoints.values()].map(({ entry }) => entry);
    reply(encodeSourcetableResponse(version, encodeSourcetable(entries)));
  }
}
