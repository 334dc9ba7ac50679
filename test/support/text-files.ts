import { readFileSync } from 'node:fs';
import { GnssDecoder } from '../../src/formats/gnss-decoder';
import { holdingsAt } from '../../src/links/file-bytes';
import { describePart } from '../../src/links/files';
import { dataPath } from './needs';

export const bytesOf = (text) => (typeof text === 'string' ? Buffer.from(text) : text);
/** A file of the real test data as it is stored, packed or not. */
export const storedBytes = (path) => readFileSync(dataPath(path));

/** What a file says of its receiver before its first epoch. */
export const describeFile = (path) => describePart(holdingsAt(path).parts[0]);

/** Everything a decoder gives for some bytes, pushed in chunks of these sizes in turn. */
export function decodeInChunks(decoder, input, sizes = [Infinity]) {
  const bytes = bytesOf(input);
  const values = [];
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const chunk = Uint8Array.from(bytes.subarray(at, (at += sizes[turn % sizes.length])));
    for (const value of decoder.push(chunk)) values.push(value);
  }
  return values.concat(decoder.end());
}

/** The messages of a GNSS file named `file`, by kind. */
export function readGnss(input, sizes) {
  const messages = decodeInChunks(new GnssDecoder('file'), input, sizes);
  const of = (kind, key = kind) => messages.filter((message) => message.kind === kind).map((message) => message[key]);
  return {
    epochs: of('epoch'),
    ephemerides: of('ephemeris'),
    receivers: of('receiver'),
    warnings: of('warning', 'text'),
  };
}

/** A RINEX or ANTEX line with its label. */
export const labelled = (content, label) => `${content.padEnd(60)}${label}`;
export const lines = (...rows) => `${rows.flat().join('\n')}\n`;
