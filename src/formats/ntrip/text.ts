import { concatenate } from '../bytes';

const UTF8 = new TextDecoder('utf-8', { fatal: true });
const WESTERN = new TextDecoder('windows-1252');

/** Casters state no encoding. What is not UTF-8 is taken for Western European, which every byte is valid in. */
export function casterText(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    return WESTERN.decode(bytes);
  }
}

/** One character for each byte, so that a pattern's offsets are offsets in the bytes. */
export const byteText = (bytes: Uint8Array): string => WESTERN.decode(bytes);

export const textBytes = (text: string): Uint8Array => new TextEncoder().encode(text);

/** Copies nothing when there is nothing before `second`, as is usual in a stream. */
export const joined = (first: Uint8Array, second: Uint8Array): Uint8Array =>
  first.length === 0 ? second : concatenate([first, second]);

/** Names in lower case. */
export function parseHeaders(lines: readonly string[]): Map<string, string> {
  const fields = lines.map((line) => /^([\w-]+):(.*)/.exec(line)).filter((match) => match !== null);
  return new Map(fields.map(([, name, value]) => [name.toLowerCase(), value.trim()]));
}

export const headBytes = (lines: readonly string[]): Uint8Array => textBytes(`${lines.join('\r\n')}\r\n\r\n`);

/** The most that the first line and the headers may take together, in a request or a response. */
export const MAX_HEAD_BYTES = 8192;
