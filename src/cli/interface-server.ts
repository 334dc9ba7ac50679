import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { type Bridge, CALL_TOO_LARGE, LARGEST_CALL_BYTES } from '../app/api/bridge';
import { SECURITY_HEADERS, type InterfaceFile } from '../app/interface-files';
import { InputError } from '../formats/input-error';

const LOOPBACK = '127.0.0.1';
const MOST_UNREAD_EVENT_BYTES = 2 ** 20;

function refuse(response: ServerResponse, status: number, sentence: string): void {
  const headers = { ...SECURITY_HEADERS, 'Content-Type': 'text/plain; charset=utf-8', Connection: 'close' };
  response.writeHead(status, headers).end(`${sentence}\n`);
}

/**
 * The interface and the API on loopback. Every path begins with a random token, which keeps out the machine's other
 * users. The `Host` check stops DNS rebinding, and the `Origin` check stops other pages in the user's browser.
 *
 *     GET /TOKEN/    the interface       GET /TOKEN/events    server-sent events       POST /TOKEN/api/NAME    a call
 */
export class InterfaceServer {
  /** Whether anyone has opened the address yet. */
  visited = false;
  private readonly token = randomBytes(24).toString('hex');
  private readonly server = createServer((request, response) => {
    this.respond(request, response).catch(() => response.destroy());
  });

  constructor(
    private readonly backEnd: Bridge,
    private readonly files: ReadonlyMap<string, InterfaceFile>,
  ) {}

  /** Port 0 takes any free one. Returns the address to open. */
  async listen(port: number): Promise<string> {
    try {
      await once(this.server.listen(port, LOOPBACK), 'listening');
    } catch (error) {
      const cause = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'is in use' : 'is not permitted';
      throw new InputError(`Port ${port} ${cause}. Choose another with --port, or leave it out to get a free one.`);
    }
    return `http://${LOOPBACK}:${(this.server.address() as AddressInfo).port}/${this.token}/`;
  }

  async close(): Promise<void> {
    const closed = once(this.server.close(), 'close');
    this.server.closeAllConnections();
    await closed;
  }

  private async respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { host = '', origin } = request.headers;
    const ownHosts = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${request.socket.localPort}`).host);
    if (!ownHosts.includes(host)) return refuse(response, 403, 'Trigpoint answers only at its loopback address.');
    if (origin !== undefined && origin !== `http://${host}`) {
      return refuse(response, 403, 'Trigpoint answers only its own page.');
    }
    const [, token = '', path] = /^\/([^/?]*)([^?]*)/.exec(request.url ?? '') ?? [];
    if (!this.isToken(token)) return refuse(response, 403, 'Open the whole address that Trigpoint printed.');
    this.visited = true;

    if (request.method === 'POST' && path.startsWith('/api/')) return this.call(path.slice(5), request, response);
    if (request.method !== 'GET') return refuse(response, 405, 'Calls are POST requests, and all else is GET.');
    if (path === '/events') return this.streamEvents(response);
    if (path === '') return void response.writeHead(308, { Location: `/${token}/` }).end();
    const file = this.files.get(path);
    if (!file) return refuse(response, 404, 'There is no such page.');
    response.writeHead(200, file.headers).end(file.bytes);
  }

  private isToken(text: string): boolean {
    const [given, wanted] = [Buffer.from(text), Buffer.from(this.token)];
    return given.length === wanted.length && timingSafeEqual(given, wanted);
  }

  private async call(name: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (request.headers['transfer-encoding']) return refuse(response, 411, 'A call has to state its length.');
    const length = Number(request.headers['content-length'] ?? 0);
    if (length > LARGEST_CALL_BYTES) return refuse(response, 413, CALL_TOO_LARGE);
    let input: unknown;
    try {
      input = length > 0 ? await json(request) : undefined;
    } catch {
      return refuse(response, 400, 'The body of a call has to be JSON.');
    }
    const reply = await this.backEnd.call(name, input);
    response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'application/json' }).end(JSON.stringify(reply));
  }

  private streamEvents(response: ServerResponse): void {
    response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'text/event-stream' });
    const unsubscribe = this.backEnd.subscribe((event) => {
      // A page that has stopped reading must not be fed a backlog of old positions. It reconnects by itself.
      if (response.writableLength > MOST_UNREAD_EVENT_BYTES) response.destroy();
      else response.write(`data: ${JSON.stringify(event)}\n\n`);
    });
    response.on('close', unsubscribe);
  }
}
