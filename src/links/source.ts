import { InputError } from '../formats/input-error';

/** Seconds of data for each second of waiting. */
export type Speed = number | 'max';

export interface SerialSource {
  readonly kind: 'serial';
  readonly path: string;
  /** `auto` finds it from what the port delivers. */
  readonly baud: number | 'auto';
}

export interface TcpSource {
  readonly kind: 'tcp';
  readonly host: string;
  readonly port: number;
}

export interface Caster {
  readonly host: string;
  readonly port: number;
  readonly tls: boolean;
  readonly user?: string;
  readonly password?: string;
}

export interface NtripSource extends Caster {
  readonly kind: 'ntrip';
  readonly mount: string;
}

export interface FileSource {
  readonly kind: 'file';
  readonly path: string;
  readonly speed: Speed;
}

export interface DemoSource {
  readonly kind: 'demo';
  readonly speed: Speed;
}

/** Corrections without a link of their own: there are `none`, or they come on the `receiver`'s port. */
export interface LinklessSource {
  readonly kind: 'none' | 'receiver';
}

/** Where a link's bytes come from. */
export type Source = SerialSource | TcpSource | NtripSource | FileSource | DemoSource | LinklessSource;

export const isLinkless = (source: Source): source is LinklessSource =>
  source.kind === 'none' || source.kind === 'receiver';

const DEFAULT_NTRIP_PORT = 2101;
const DEFAULT_NTRIP_TLS_PORT = 443;

const FORMS =
  'serial:PATH?baud=N, tcp://HOST:PORT, ntrip://USER:PASSWORD@HOST:PORT/MOUNT, ntrips://…, file:PATH?speed=N, demo:, receiver: or none:';

/** Reads a source as it is written on the command line. No error repeats a password. */
export function parseSource(text: string): Source {
  const [, scheme = '', rest = ''] = /^([a-z]+):(.*)$/is.exec(text.trim()) ?? [];
  switch (scheme.toLowerCase()) {
    case 'serial': {
      const { path, value } = splitOption(rest, 'baud');
      if (path === '') throw new InputError('A serial source needs a port, as in serial:COM3 or serial:/dev/ttyACM0.');
      return { kind: 'serial', path, baud: parseBaud(value ?? 'auto') };
    }
    case 'file': {
      const { path, value } = splitOption(rest, 'speed');
      if (path === '') throw new InputError('A file source needs a path, as in file:rover.ubx.');
      return { kind: 'file', path, speed: parseSpeed(value ?? '1') };
    }
    case 'demo': {
      const { path, value } = splitOption(rest, 'speed');
      if (path !== '') throw new InputError('The demo source is written demo: or demo:?speed=N.');
      return { kind: 'demo', speed: parseSpeed(value ?? '1') };
    }
    case 'none':
    case 'receiver':
      if (rest !== '') throw new InputError(`Nothing may follow ${scheme}: in a source.`);
      return { kind: scheme.toLowerCase() === 'none' ? 'none' : 'receiver' };
    case 'tcp':
      return { kind: 'tcp', ...parseAddress(rest.replace(/^\/\/|\/$/g, ''), 'tcp://HOST:PORT') };
    case 'ntrip':
    case 'ntrips':
      return parseNtrip(rest.replace(/^\/\//, ''), scheme.toLowerCase() === 'ntrips');
    default:
      throw new InputError(`"${text.replace(/^.*@/s, '…@')}" is not a source. Write one of ${FORMS}.`);
  }
}

export function parseSpeed(text: string): Speed {
  if (text.toLowerCase() === 'max') return 'max';
  const speed = Number(text);
  if (speed > 0 && Number.isFinite(speed)) return speed;
  throw new InputError(`The speed "${text}" is neither a number above zero nor "max".`);
}

function parseBaud(text: string): SerialSource['baud'] {
  if (text.toLowerCase() === 'auto') return 'auto';
  if (/^[1-9]\d{1,7}$/.test(text)) return Number(text);
  throw new InputError(`The baud rate "${text}" is not a whole number such as 115200, or "auto".`);
}

/** A path is taken as it is written, so that spaces, backslashes and percent signs need no escape. */
function splitOption(text: string, name: string): { path: string; value?: string } {
  const match = /^(.*)\?(\w+)=([^?]*)$/s.exec(text);
  if (!match) return { path: text };
  if (match[2].toLowerCase() === name) return { path: match[1], value: match[3] };
  throw new InputError(`This kind of source has no option "${match[2]}". Its only option is "${name}".`);
}

function parseAddress(text: string, form: string, defaultPort?: number): { host: string; port: number } {
  const match = /^(?:\[([\da-f:.]+)\]|([^\s:/@?#[\]]+))(?::(\d+))?$/i.exec(text);
  const port = match?.[3] === undefined ? defaultPort : Number(match[3]);
  if (!match || port === undefined) throw new InputError(`The source has no host and port in the form ${form}.`);
  if (port < 1 || port > 65_535) throw new InputError('The port of the source is not between 1 and 65535.');
  return { host: match[1] ?? match[2], port };
}

/** The login ends at the last `@` and the user at the first `:`, so a password that nobody encoded is still read. */
function parseNtrip(text: string, tls: boolean): NtripSource {
  const form = 'ntrip://USER:PASSWORD@HOST:PORT/MOUNT';
  const at = text.lastIndexOf('@');
  const [address, ...path] = text.slice(at + 1).split('/');
  const caster = parseAddress(address, form, tls ? DEFAULT_NTRIP_TLS_PORT : DEFAULT_NTRIP_PORT);
  const mount = percentDecoded(path.join('/').replace(/\/$/, ''));
  if (mount === '') throw new InputError(`The source names no mountpoint. Write it as ${form}.`);
  const [user, ...password] = text.slice(0, Math.max(at, 0)).split(':');
  return {
    kind: 'ntrip',
    ...caster,
    tls,
    mount,
    ...(at > 0 && { user: percentDecoded(user) }),
    ...(password.length > 0 && { password: percentDecoded(password.join(':')) }),
  };
}

/** A percent sign that begins no valid escape stands for itself. */
export function percentDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

const percentEncoded = (text: string): string => encodeURIComponent(text.toWellFormed());

export const formatAddress = ({ host, port }: { host: string; port: number }): string =>
  `${host.includes(':') ? `[${host}]` : host}:${port}`;

/** The source as {@link parseSource} reads it, but never with its password: safe to show, log and store. */
export function formatSource(source: Source): string {
  switch (source.kind) {
    case 'serial':
      return `serial:${source.path}?baud=${source.baud}`;
    case 'tcp':
      return `tcp://${formatAddress(source)}`;
    case 'ntrip': {
      const login = source.user ? `${percentEncoded(source.user)}@` : '';
      return `${source.tls ? 'ntrips' : 'ntrip'}://${login}${formatAddress(source)}/${percentEncoded(source.mount)}`;
    }
    case 'file':
      return `file:${source.path}?speed=${source.speed}`;
    case 'demo':
      return source.speed === 1 ? 'demo:' : `demo:?speed=${source.speed}`;
    case 'none':
    case 'receiver':
      return `${source.kind}:`;
  }
}

/** For a message that may repeat a caster's address from wherever it was mistakenly given, such as a file's name. */
export const withoutPasswords = (text: string): string => text.replace(/(ntrips?:\/*[^\s:/@]+):\S*@/gi, '$1@');

/** What messages about the source's data call it. */
export const sourceName = (source: Source): string => ('path' in source ? source.path : formatSource(source));
