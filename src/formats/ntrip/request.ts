import { version as release } from '../../../package.json';
import { byteText, casterText, headBytes, parseHeaders, textBytes } from './text';

export type NtripVersion = 1 | 2;

/** NTRIP has both sides begin their name with "NTRIP". */
export const AGENT = `NTRIP Trigpoint/${release}`;

export interface NtripRequest {
  readonly version: NtripVersion;
  /** `host:port`. */
  readonly address: string;
  /** Empty to ask for the sourcetable. */
  readonly mount: string;
  readonly user?: string;
  readonly password?: string;
  /** A GGA sentence with the rover's position. */
  readonly gga?: string;
}

const pathOf = (mount: string): string => `/${encodeURI(mount.toWellFormed()).replace(/[?#]/g, encodeURIComponent)}`;
const authorization = (user = '', password = ''): string =>
  `Authorization: Basic ${btoa(String.fromCharCode(...textBytes(`${user}:${password}`)))}`;

export function encodeRequest({ version, address, mount, user, password, gga }: NtripRequest): Uint8Array {
  return headBytes([
    `GET ${pathOf(mount)} HTTP/${version === 2 ? '1.1' : '1.0'}`,
    `Host: ${address}`,
    ...(version === 2 ? ['Ntrip-Version: Ntrip/2.0'] : []),
    `User-Agent: ${AGENT}`,
    ...(user || password ? [authorization(user, password)] : []),
    ...(version === 2 && gga ? [`Ntrip-GGA: ${gga.trim()}`] : []),
    'Connection: close',
  ]);
}

/** Offers a stream to a caster. Version 1 knows only a password; in version 2 the stream then goes in chunks. */
export function encodeSourceRequest({ version, address, mount, user, password = '' }: NtripRequest): Uint8Array {
  if (version === 1) return headBytes([`SOURCE ${password} ${pathOf(mount)}`, `Source-Agent: ${AGENT}`]);
  return headBytes([
    `POST ${pathOf(mount)} HTTP/1.1`,
    `Host: ${address}`,
    'Ntrip-Version: Ntrip/2.0',
    `User-Agent: ${AGENT}`,
    authorization(user, password),
    'Connection: close',
    'Transfer-Encoding: chunked',
  ]);
}

export interface Login {
  readonly user: string;
  readonly password: string;
}

/** Undefined unless the request has a readable Basic login. */
export function loginOf({ headers }: ReceivedRequest): Login | undefined {
  const [, encoded] = /^basic +([a-z\d+/]+)=*$/i.exec(headers.get('authorization') ?? '') ?? [];
  if (encoded === undefined || encoded.length % 4 === 1) return undefined;
  const [user, ...password] = casterText(Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0))).split(':');
  return { user, password: password.join(':') };
}

export interface ReceivedRequest {
  readonly version: NtripVersion;
  /** Absent when the first line is not an HTTP request. */
  readonly method?: string;
  /** Still percent-encoded, without the leading slash or a query. */
  readonly path: string;
  readonly headers: ReadonlyMap<string, string>;
}

/** Nothing until the blank line has come. */
export function decodeRequest(bytes: Uint8Array): ReceivedRequest | undefined {
  const [head, body] = byteText(bytes).split(/\r?\n\r?\n/);
  if (body === undefined) return undefined;
  const [first, ...lines] = head.split(/\r?\n/);
  // No two parts of this pattern match the same character, or a long line would take minutes to fail.
  const [, method, target = ''] = /^([A-Z]+) +(?:(\S+) +)?HTTP\/1\.[01]$/.exec(first) ?? [];
  const [path] = target.replace(/^(?:https?:\/\/[^/]+)?\/?/, '').split('?');
  const headers = parseHeaders(lines);
  return { version: /^ntrip\/2/i.test(headers.get('ntrip-version') ?? '') ? 2 : 1, method, path, headers };
}
