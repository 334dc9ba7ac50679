import { version as release } from '../../../package.json';
import { byteText, headBytes, parseHeaders, textBytes } from './text';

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

export function encodeRequest({ version, address, mount, user, password, gga }: NtripRequest): Uint8Array {
  const login = btoa(String.fromCharCode(...textBytes(`${user ?? ''}:${password ?? ''}`)));
  return headBytes([
    `GET /${encodeURI(mount).replace(/[?#]/g, encodeURIComponent)} HTTP/${version === 2 ? '1.1' : '1.0'}`,
    `Host: ${address}`,
    ...(version === 2 ? ['Ntrip-Version: Ntrip/2.0'] : []),
    `User-Agent: ${AGENT}`,
    ...(user || password ? [`Authorization: Basic ${login}`] : []),
    ...(version === 2 && gga ? [`Ntrip-GGA: ${gga.trim()}`] : []),
    'Connection: close',
  ]);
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
  const [, method, path = ''] = /^([A-Z]+) +(?:https?:\/\/[^/ ]+)?\/?([^? ]*)\S* +HTTP\/1\.[01]$/.exec(first) ?? [];
  const headers = parseHeaders(lines);
  return { version: /^ntrip\/2/i.test(headers.get('ntrip-version') ?? '') ? 2 : 1, method, path, headers };
}
