import { InputError } from '../input-error';
import { Dechunker } from './chunked';
import { AGENT, type NtripVersion } from './request';
import { byteText, casterText, headBytes, joined, MAX_HEAD_BYTES, parseHeaders, textBytes } from './text';

/** What a caster's answer amounts to. */
export type Answer =
  | { readonly kind: 'stream' | 'sourcetable' | 'web-page' | 'tls' | 'not-ntrip' }
  | { readonly kind: 'refusal'; readonly status: number };

export type ResponsePart = Answer | { readonly kind: 'body'; readonly bytes: Uint8Array };

const LINE_FEED = 0x0a;
/** A TLS record starts with its type, here an alert or a handshake, and the major version 3. */
const isTlsRecord = (bytes: Uint8Array): boolean => (bytes[0] === 0x15 || bytes[0] === 0x16) && bytes[1] === 3;
/** A header or the blank line, whole or so far. A value may be in any encoding, but has no control characters. */
const HEADER_SO_FAR = /^(?:[a-z][\w-]*$|(?:[a-z][\w-]*:[\t -\uffff]*)?\r?\n?$)/i;
const RECORD_TYPE_BYTES = 4;

/** Reads a caster's response in either version of NTRIP: one answer, then the body with any chunking removed. */
export class ResponseReader {
  private stage: 'status' | 'headers' | 'body' | 'ignored' = 'status';
  private pending: Uint8Array = new Uint8Array();
  private headLength = 0;
  private answered = false;
  private readonly headerLines: string[] = [];
  private readonly dechunker = new Dechunker();
  private bodyStart: Uint8Array = new Uint8Array();

  /** The caster has marked the end of the body. */
  get ended(): boolean {
    return this.dechunker.ended;
  }

  *push(bytes: Uint8Array): Generator<ResponsePart> {
    if (this.stage === 'ignored') return;
    this.pending = joined(this.pending, bytes);
    if (this.stage === 'status') yield* this.answer(this.readStatus());
    if (this.stage === 'headers') yield* this.answer(this.readHeaders());
    if (this.stage === 'body') yield* this.readBody();
  }

  private *answer(answer: Answer | undefined): Generator<Answer> {
    if (!answer || this.answered) return;
    this.answered = true;
    if (answer.kind !== 'stream' && answer.kind !== 'sourcetable') this.stage = 'ignored';
    yield answer;
  }

  private readStatus(): Answer | undefined {
    if (isTlsRecord(this.pending)) return { kind: 'tls' };
    const line = this.nextLine();
    if (line.length > MAX_HEAD_BYTES) return { kind: 'not-ntrip' };
    if (line.at(-1) !== LINE_FEED) return undefined;
    this.consume(line);
    this.stage = 'headers';
    const text = casterText(line);
    if (/^ERROR - Bad Password/i.test(text)) return { kind: 'refusal', status: 401 };
    const [, protocol, status] = /^(ICY|SOURCETABLE|HTTP\/1\.\d) +(\d{3})\b/.exec(text) ?? [];
    if (!protocol) return { kind: 'not-ntrip' };
    if (status !== '200') return { kind: 'refusal', status: Number(status) };
    if (protocol === 'ICY') return { kind: 'stream' };
    return protocol === 'SOURCETABLE' ? { kind: 'sourcetable' } : undefined;
  }

  /** After "ICY 200 OK" come headers, a blank line, both or neither: the body starts at whatever is none of them. */
  private readHeaders(): Answer | undefined {
    for (;;) {
      const line = this.nextLine();
      const text = byteText(line.subarray(0, MAX_HEAD_BYTES + 1 - this.headLength));
      if (!HEADER_SO_FAR.test(text)) break;
      if (this.headLength + line.length > MAX_HEAD_BYTES) throw new InputError('Its headers do not end.');
      if (line.at(-1) !== LINE_FEED) return undefined;
      this.consume(line);
      if (text.trim() === '') break;
      this.headerLines.push(text);
    }
    this.stage = 'body';
    const type = parseHeaders(this.headerLines).get('content-type')?.toLowerCase() ?? '';
    if (type.startsWith('gnss/sourcetable')) return { kind: 'sourcetable' };
    if (type.startsWith('text/html')) return { kind: 'web-page' };
    return type === '' || type.startsWith('text/') ? undefined : { kind: 'stream' };
  }

  private *readBody(): Generator<ResponsePart> {
    const received = this.pending;
    this.pending = new Uint8Array();
    for (let bytes of this.dechunker.push(received)) {
      if (!this.answered) {
        // The headers did not say what this is, so its first record has to.
        bytes = this.bodyStart = joined(this.bodyStart, bytes);
        if (bytes.length < RECORD_TYPE_BYTES) continue;
        const isTable = /^(STR;|CAS;|NET;|ENDS)/.test(byteText(bytes.subarray(0, RECORD_TYPE_BYTES)));
        yield* this.answer({ kind: isTable ? 'sourcetable' : 'stream' });
      }
      yield { kind: 'body', bytes };
    }
  }

  /** With its line feed, or all that there is of it so far. */
  private nextLine(): Uint8Array {
    return this.pending.subarray(0, this.pending.indexOf(LINE_FEED) + 1 || undefined);
  }

  private consume(line: Uint8Array): void {
    this.headLength += line.length;
    this.pending = this.pending.subarray(line.length);
  }
}

const commonHeaders = (version: NtripVersion): string[] => [
  ...(version === 2 ? ['Ntrip-Version: Ntrip/2.0'] : []),
  `Server: ${AGENT}`,
  'Connection: close',
];

/** What a caster sends before a stream. In version 2 the stream then goes in chunks. */
export function encodeStreamHead(version: NtripVersion): Uint8Array {
  if (version === 1) return textBytes('ICY 200 OK\r\n');
  return headBytes([
    'HTTP/1.1 200 OK',
    ...commonHeaders(version),
    'Cache-Control: no-store',
    'Content-Type: gnss/data',
    'Transfer-Encoding: chunked',
  ]);
}

export function encodeSourcetableResponse(version: NtripVersion, table: string): Uint8Array {
  const body = textBytes(table);
  const head = headBytes([
    version === 2 ? 'HTTP/1.1 200 OK' : 'SOURCETABLE 200 OK',
    ...commonHeaders(version),
    `Content-Type: ${version === 2 ? 'gnss/sourcetable' : 'text/plain'}`,
    `Content-Length: ${body.length}`,
  ]);
  return joined(head, body);
}

const REFUSALS = {
  400: 'Bad Request',
  401: 'Unauthorized',
  404: 'Not Found',
  431: 'Request Header Fields Too Large',
  501: 'Not Implemented',
  503: 'Service Unavailable',
} as const;

export const encodeRefusal = (version: NtripVersion, status: keyof typeof REFUSALS): Uint8Array =>
  headBytes([
    `HTTP/1.${version - 1} ${status} ${REFUSALS[status]}`,
    ...commonHeaders(version),
    ...(status === 401 ? ['WWW-Authenticate: Basic realm="Trigpoint", charset="UTF-8"'] : []),
    'Content-Length: 0',
  ]);

/** For a monitor, which may look at the status alone. */
export function encodeHealthResponse(healthy: boolean, report: unknown): Uint8Array {
  const body = textBytes(`${JSON.stringify(report, undefined, 2)}\n`);
  const head = headBytes([
    healthy ? 'HTTP/1.1 200 OK' : `HTTP/1.1 503 ${REFUSALS[503]}`,
    ...commonHeaders(1),
    'Cache-Control: no-store',
    'Content-Type: application/json',
    'X-Content-Type-Options: nosniff',
    `Content-Length: ${body.length}`,
  ]);
  return joined(head, body);
}
