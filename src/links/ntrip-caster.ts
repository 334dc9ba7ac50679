import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { createServer as createTlsServer, type SecureContextOptions } from 'node:tls';
import { InputError } from '../formats/input-error';
import { decodeRequest, type Login, loginOf, type ReceivedRequest } from '../formats/ntrip/request';
import { encodeHealthResponse, encodeRefusal, encodeSourcetableResponse } from '../formats/ntrip/response';
import { encodeSourcetable, type MountpointEntry } from '../formats/ntrip/sourcetable';
import { joined, MAX_HEAD_BYTES } from '../formats/ntrip/text';
import { CASTER_LIMITS, finish, type Limits } from './caster/limits';
import { Mountpoint } from './caster/mountpoint';
import { formatAddress, percentDecoded } from './source';

export { CASTER_LIMITS, Mountpoint };

const HEALTH_PATH = 'health';

export interface CasterOptions {
  /** Without it, anyone may listen. */
  readonly logins?: { check(login: Login, address: string): Promise<'accepted' | 'refused' | 'busy'> };
  readonly tls?: SecureContextOptions;
  readonly health?: () => { readonly healthy: boolean; readonly report: unknown };
}

/** A proxy on this computer brings all its clients from one address. */
const isLoopback = (address: string): boolean => /^(::1$|(::ffff:)?127\.)/.test(address);

/** An NTRIP 1 and 2 caster. It is built on plain sockets because version 1's responses are not HTTP. */
export class NtripCaster {
  private readonly mountpoints = new Map<string, Mountpoint>();
  /** With TLS, those that carry it as well as those inside. */
  private readonly sockets = new Set<Socket>();
  private readonly perAddress = new Map<string, number>();
  private readonly server: Server;

  constructor(
    private readonly log: (sentence: string) => void = () => undefined,
    private readonly limits: Limits = CASTER_LIMITS,
    private readonly options: CasterOptions = {},
  ) {
    // A client may close its side once it has asked, and still listen.
    const settings = { allowHalfOpen: true, noDelay: true, keepAlive: true };
    const accept = (socket: Socket): void => this.readRequest(socket);
    this.server = options.tls
      ? createTlsServer({ ...settings, ...options.tls, handshakeTimeout: limits.patienceMs }, accept)
      : createServer(settings, accept);
    this.server.prependListener('connection', (socket) => this.count(socket));
    this.server.on('tlsClientError', (_, socket: Socket) => socket.destroy());
    this.server.maxConnections = limits.connections;
  }

  /** May be called while the caster runs. */
  addMountpoint(entry: MountpointEntry): Mountpoint {
    if (!/^[\w.-]{1,100}$/.test(entry.mount)) {
      throw new InputError(
        `The mountpoint "${entry.mount}" may have only letters, digits, "-", "." and "_", up to 100.`,
      );
    }
    if (entry.mount === HEALTH_PATH) throw new InputError(`The name ${HEALTH_PATH} is the health endpoint's.`);
    if (this.mountpoints.has(entry.mount)) throw new InputError(`There are two mountpoints called ${entry.mount}.`);
    const mountpoint = new Mountpoint(
      this.options.logins ? { ...entry, needsLogin: true } : entry,
      this.limits,
      this.log,
    );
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
    const ending = new Set([...this.sockets].filter(({ writableEnded }) => writableEnded).map(peerOf));
    for (const socket of this.sockets) if (abruptly || !ending.has(peerOf(socket))) socket.destroy();
    await closed;
  }

  private track(socket: Socket): void {
    if (this.sockets.has(socket)) return;
    this.sockets.add(socket);
    socket.on('error', () => socket.destroy()).once('close', () => this.sockets.delete(socket));
  }

  private count(socket: Socket): void {
    this.track(socket);
    const address = socket.remoteAddress ?? '';
    const change = (by: number): number => {
      const count = (this.perAddress.get(address) ?? 0) + by;
      if (count > 0) this.perAddress.set(address, count);
      else this.perAddress.delete(address);
      return count;
    };
    socket.once('close', () => change(-1));
    const most = isLoopback(address) ? this.limits.connectionsFromLoopback : this.limits.connectionsPerAddress;
    // Not at once: TLS has yet to take the socket over.
    if (change(1) > most) process.nextTick(() => socket.destroy());
  }

  private readRequest(socket: Socket): void {
    this.track(socket);
    const giveUp = (): void => void socket.destroy();
    const timer = setTimeout(giveUp, this.limits.patienceMs);
    let head: Uint8Array = new Uint8Array();
    const read = (bytes: Uint8Array): void => {
      head = joined(head, bytes).subarray(0, MAX_HEAD_BYTES);
      const request = decodeRequest(head);
      if (!request && head.length < MAX_HEAD_BYTES) return;
      clearTimeout(timer);
      socket.off('data', read).off('end', giveUp);
      if (request) void this.respond(socket.pause(), request, head).finally(() => socket.resume());
      else finish(socket, encodeRefusal(1, 431), this.limits);
    };
    socket.on('data', read).on('end', giveUp);
    socket.once('close', () => clearTimeout(timer));
  }

  private async respond(socket: Socket, request: ReceivedRequest, received: Uint8Array): Promise<void> {
    const { version, method, path } = request;
    const reply = (bytes: Uint8Array): void => finish(socket, bytes, this.limits);
    if (method !== 'GET') return reply(encodeRefusal(version, method ? 501 : 400));
    const mountpoint = this.mountpoints.get(percentDecoded(path));
    if (mountpoint) return this.admit(socket, request, mountpoint, received);
    const health = path === HEALTH_PATH && this.options.health?.();
    if (health) return reply(encodeHealthResponse(health.healthy, health.report));
    // Version 1 has no "not found": it answers an unknown mountpoint with the sourcetable.
    if (path !== '' && version === 2) return reply(encodeRefusal(version, 404));
    const entries = [...this.mountpoints.values()].map(({ entry }) => entry);
    reply(encodeSourcetableResponse(version, encodeSourcetable(entries)));
  }

  private async admit(
    socket: Socket,
    request: ReceivedRequest,
    mountpoint: Mountpoint,
    received: Uint8Array,
  ): Promise<void> {
    const { logins } = this.options;
    const [address, login] = [socket.remoteAddress ?? '', logins && loginOf(request)];
    const verdict = !logins ? 'accepted' : login ? await logins.check(login, address) : 'refused';
    if (socket.destroyed) return;
    if (verdict === 'accepted' && !mountpoint.isFull)
      return mountpoint.join(socket, request.version, received, login?.user);
    // The name is left out, since it may be a mistyped password.
    if (verdict === 'refused' && login) this.log(`${address} was refused ${mountpoint.entry.mount}: a wrong login.`);
    finish(socket, encodeRefusal(request.version, verdict === 'refused' ? 401 : 503), this.limits);
  }
}

const peerOf = ({ remoteAddress, remotePort }: Socket): string => `${remoteAddress} ${remotePort}`;
