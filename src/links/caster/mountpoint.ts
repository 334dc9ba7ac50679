import type { Socket } from 'node:net';
import { chunkOf } from '../../formats/ntrip/chunked';
import { GgaReader } from '../../formats/ntrip/gga-reader';
import type { NtripVersion } from '../../formats/ntrip/request';
import { encodeStreamHead } from '../../formats/ntrip/response';
import type { MountpointEntry } from '../../formats/ntrip/sourcetable';
import type { Vector3 } from '../../gnss/vector';
import { finish, type Limits } from './limits';

export interface Client {
  /** Never used again on this mountpoint. */
  readonly id: number;
  /** Its address, and its user where there are logins. */
  readonly name: string;
  readonly version: NtripVersion;
  readonly joinedUnixMs: number;
  /** From its latest GGA. */
  positionEcef?: Vector3;
}

/** A stream and its clients. Whatever makes corrections feeds it through {@link send} or {@link sendTo}. */
export class Mountpoint {
  private readonly sockets = new Map<Client, Socket>();
  private readonly firstJoin = Promise.withResolvers<undefined>();
  readonly firstClient: Promise<void> = this.firstJoin.promise;
  private joins = 0;

  constructor(
    readonly entry: MountpointEntry,
    private readonly limits: Limits,
    private readonly log: (sentence: string) => void,
  ) {}

  get clients(): Client[] {
    return [...this.sockets.keys()];
  }

  get clientCount(): number {
    return this.sockets.size;
  }

  get isFull(): boolean {
    return this.entry.needsPosition && this.clientCount >= this.limits.virtualStations;
  }

  /** It has clients, and none of them is keeping up. */
  get congested(): boolean {
    return this.sockets.size > 0 && [...this.sockets.values()].every((socket) => socket.writableNeedDrain);
  }

  /** Never waits. Give whole frames, so that a client always joins at the start of one. */
  send(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const chunk = chunkOf(bytes);
    for (const client of this.sockets.keys()) this.write(client, client.version === 2 ? chunk : bytes);
  }

  sendTo(client: Client, bytes: Uint8Array): void {
    if (bytes.length > 0) this.write(client, client.version === 2 ? chunkOf(bytes) : bytes);
  }

  /** `received` is the request, which may have a position in a header or after it. */
  join(socket: Socket, version: NtripVersion, received: Uint8Array, user?: string): void {
    const name = user === undefined ? `${socket.remoteAddress}` : `${user} at ${socket.remoteAddress}`;
    const positions = new GgaReader();
    const client = {
      id: ++this.joins,
      name,
      version,
      joinedUnixMs: Date.now(),
      positionEcef: positions.push(received),
    };
    let upload = { sinceMs: 0, bytes: 0 };
    socket.on('data', (bytes: Uint8Array) => {
      if (performance.now() - upload.sinceMs > 1000) upload = { sinceMs: performance.now(), bytes: 0 };
      if ((upload.bytes += bytes.length) > this.limits.uploadBytes) this.drop(client, 'it sends too much');
      else client.positionEcef = positions.push(bytes) ?? client.positionEcef;
    });
    // While nothing is written to it, a client that has gone would otherwise keep its place for ever.
    socket.once('end', () => socket.setTimeout(this.limits.patienceMs * 6, () => socket.destroy()));
    socket.once('close', () => this.sockets.delete(client) && this.log(`${name} left ${this.entry.mount}.`));
    socket.write(encodeStreamHead(version));
    this.sockets.set(client, socket);
    this.log(`${name} joined ${this.entry.mount} with NTRIP ${version}.`);
    this.firstJoin.resolve(undefined);
  }

  /** `cause` continues the sentence of the log. */
  drop(client: Client, cause: string): void {
    this.sockets.get(client)?.destroy();
    if (this.sockets.delete(client)) this.log(`${client.name} was dropped from ${this.entry.mount}: ${cause}.`);
  }

  /** Ends each client's stream after what it has still to receive. */
  end(): void {
    const nothing = new Uint8Array();
    for (const [{ version }, socket] of this.sockets)
      finish(socket, version === 2 ? chunkOf(nothing) : nothing, this.limits);
    this.sockets.clear();
  }

  private write(client: Client, bytes: Uint8Array): void {
    const socket = this.sockets.get(client);
    if (socket && socket.writableLength > this.limits.backlogBytes) this.drop(client, 'it does not keep up');
    else socket?.write(bytes);
  }
}
