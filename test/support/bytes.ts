import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { dataPath } from './needs';

/** A file of the real test data, gunzipped if its name says so. */
export function dataBytes(path) {
  const bytes = readFileSync(dataPath(path));
  return new Uint8Array(path.endsWith('.gz') ? gunzipSync(bytes) : bytes);
}

export const joinBytes = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Uint8Array.from(part))));

/** All that a decoder gives for these bytes, pushed in pieces that end at the cuts. */
export function decodeAll(decoder, bytes, cuts = []) {
  const edges = [0, ...cuts.toSorted((a, b) => a - b), bytes.length];
  return [...edges.slice(1).flatMap((end, index) => decoder.push(bytes.subarray(edges[index], end))), ...decoder.end()];
}
