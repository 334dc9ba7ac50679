const UTF_8 = new TextDecoder('utf-8', { fatal: true });

/** UTF-16 shows itself by its byte-order mark, or else by the zero in every other byte of its first ASCII letters. */
export function utf16Of(head: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const zeros = [0, 1, 2, 3].map((index) => (head[index] === 0 ? '0' : 'x')).join('');
  if ((head[0] === 0xff && head[1] === 0xfe) || zeros === 'x0x0') return 'utf-16le';
  if ((head[0] === 0xfe && head[1] === 0xff) || zeros === '0x0x') return 'utf-16be';
  return undefined;
}

function fromUtf8(bytes: Uint8Array): string | undefined {
  try {
    return UTF_8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** False for a file in some code page, which it does not name. */
export const isUnicode = (bytes: Uint8Array): boolean => (utf16Of(bytes) ?? fromUtf8(bytes)) !== undefined;

/** Reads UTF-8, and what is not UTF-8 as Windows' Latin-1. */
export function decodeEightBit(bytes: Uint8Array): string {
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return fromUtf8(bytes) ?? new TextDecoder('windows-1252').decode(bytes.subarray(hasMark ? 3 : 0));
}

/** The text of a file, or of its beginning, without any byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Of(bytes);
  return utf16 ? new TextDecoder(utf16).decode(bytes) : decodeEightBit(bytes);
}

/** Ends every line in LF, and drops what ends the text: DOS's Ctrl-Z, a logger's zeros, a spreadsheet's empty rows. */
export function withPlainLineEnds(text: string): string {
  let end = text.length;
  while (end > 0 && (text[end - 1] <= ' ' || text[end - 1] === ',' || text[end - 1] === ';')) end--;
  // The last line that has anything keeps its empty cells.
  const lastLineEnd = /\p{Cc}/u.exec(text.slice(end))?.index ?? Infinity;
  return text.slice(0, end + lastLineEnd).replace(/\r+\n?/g, '\n');
}
