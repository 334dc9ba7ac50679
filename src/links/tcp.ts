import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { addAbortSignal } from 'node:stream';
import { connect as connectTls } from 'node:tls';
import { InputError } from '../formats/input-error';
import { capitalised, type Connector } from './connection';
import { formatAddress, type TcpSource } from './source';

interface Endpoint {
  readonly host: string;
  readonly port: number;
  readonly tls?: boolean;
}

/** Gives what arrives on a new connection, and closes it afterwards. A TLS certificate is always checked. */
export async function* socketBytes(
  { host, port, tls }: Endpoint,
  name: string,
  signal: AbortSignal,
  onOpen: (socket: Socket) => void,
): AsyncGenerator<Uint8Array> {
  const socket = tls ? connectTls({ host, port, ...(!isIP(host) && { servername: host }) }) : connect({ host, port });
  try {
    addAbortSignal(signal, socket);
    await once(socket, tls ? 'secureConnect' : 'connect');
    onOpen(socket.setNoDelay());
    yield* socket;
  } catch (error) {
    throw new InputError(explain(error as NodeJS.ErrnoException, name, host));
  } finally {
    socket.destroy();
  }
}

function explain({ code = '', message }: NodeJS.ErrnoException, name: string, host: string): string {
  const subject = capitalised(name);
  if (code === 'ECONNREFUSED') return `${subject} refused the connection. Check the port, and that it is running.`;
  if (/^(ENOTFOUND|EAI_)/.test(code)) return `The name ${host} was not found. Check it, and the internet connection.`;
  if (/UNREACH|ENETDOWN|ETIMEDOUT/.test(code)) return `${subject} cannot be reached. Check the network connection.`;
  if (/ECONNRESET|ECONNABORTED|EPIPE/.test(code)) return `${subject} dropped the connection.`;
  if (/CERT|SIGNATURE|ISSUER/.test(code)) {
    return `The certificate of ${name} is not trusted (${code}). Check the host name and this computer's date.`;
  }
  if (/^ERR_SSL|EPROTO/.test(code))
    return `${subject} does not speak TLS on this port. Check the port, or connect without TLS (ntrip://).`;
  return `The connection to ${name} failed (${code || message}).`;
}

export function tcpConnector(source: TcpSource): Connector {
  const name = `the server at ${formatAddress(source)}`;
  return {
    name,
    silenceRemedy: 'Check that its output is switched on for this port.',
    longestWaitMs: 8000,
    connect: (signal, onOpen) =>
      socketBytes(source, name, signal, (socket) =>
        onOpen({ write: (bytes) => socket.writable && socket.write(bytes) }),
      ),
  };
}
