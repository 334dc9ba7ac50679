import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { Zip, ZipDeflate, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { Unpacker } from '../../src/formats/unpack';
import { itNeeds } from '../support/needs';
import { storedBytes, decodeInChunks } from '../support/text-files';

function unpack(bytes, sizes) {
  const unpacker = new Unpacker('file');
  return { text: Buffer.concat(decodeInChunks(unpacker, bytes, sizes)).toString('latin1'), warning: unpacker.warning };
}

/** Its character changes on the way, which makes `compress` clear its table. */
const text = [10, 36, 2]
  .map((radix) => Array.from({ length: 15_000 }, (_, index) => (index ** 3 % 2_147_483_647).toString(radix)))
  .join('\n');
const plain = Buffer.from(text);

function streamedZip() {
  const chunks = [];
  const zip = new Zip((_, chunk) => chunks.push(chunk));
  const file = new ZipDeflate('a.obs');
  zip.add(file);
  file.push(plain, true);
  zip.end();
  return Buffer.concat(chunks);
}

describe('Unpacker', () => {
  it.each([
    ['plain bytes', () => plain],
    ['gzip', () => gzipSync(plain)],
    ['gzip with padding', () => Buffer.concat([gzipSync(plain), Buffer.alloc(40_000)])],
    ['gzip of two members', () => Buffer.concat([gzipSync(plain.subarray(0, 999)), gzipSync(plain.subarray(999))])],
    ['zip', () => zipSync({ 'day/': {}, 'day/a.obs': plain, '__MACOSX/day/._a.obs': Buffer.from('x') })],
    ['zip without sizes', streamedZip],
    ['gzip stored in zip', () => zipSync({ 'a.obs.gz': gzipSync(plain) }, { level: 0 })],
  ])('unpacks %s', (_, pack) => {
    expect(unpack(pack(), [1, 1, 1, 5000])).toEqual({ text, warning: undefined });
  });

  it('passes on a beginning that only looks packed', () => {
    for (const start of ['P', 'PK\x03', '\x1f', '\x1f\x8bx']) {
      expect(unpack(Buffer.from(start, 'latin1'), [1]).text).toBe(start);
    }
  });

  itNeeds('compress')('unpacks what compress packs, at every width', () => {
    for (const input of [text, 'a'.repeat(300_000)]) {
      for (let bits = 10; bits <= 16; bits++) {
        const packed = execFileSync('compress', ['-cf', '-b', String(bits)], { input });
        expect(unpack(packed)).toEqual({ text: input, warning: undefined });
      }
    }
  });

  itNeeds('data')('unpacks a .Z file from an archive', () => {
    expect(unpack(storedBytes('samples/rinex/lzw-ac66.18o.Z')).text).toHaveLength(48_617);
  });

  it.each([
    ['gzip', () => gzipSync(plain)],
    ['zip', () => zipSync({ a: plain })],
  ])('gives what a cut %s file holds, with a warning', (name, pack) => {
    const packed = pack();
    for (const length of [packed.length >> 1, packed.length - 30]) {
      const result = unpack(packed.subarray(0, length));
      expect(result.text.length).toBeGreaterThan(text.length / 4);
      expect(text.startsWith(result.text)).toBe(true);
      expect(result.warning).toBe(`file is cut off or damaged: its ${name} data stop before their end.`);
    }
    expect(() => unpack(packed.subarray(0, 9))).toThrow(/^file is cut off/);
  });

  it.each([
    ['gzip', () => gzipSync(plain, { level: 0 })],
    ['zip', () => zipSync({ a: plain }, { level: 0 })],
  ])('notices one changed digit in %s', (name, pack) => {
    const packed = pack();
    packed[1000] ^= 1;
    expect(() => unpack(packed)).toThrow(`file cannot be unpacked as ${name}: its checksum does not match`);
  });

  it('does not take a gzip member with a damaged header for padding', () => {
    const result = unpack(Buffer.concat([gzipSync('one'), gzipSync('two').fill(7, 0, 1)]));
    expect(result).toEqual({ text: 'one', warning: expect.stringMatching(/cut off or damaged/) });
  });

  it('refuses a zip of several files, by their names', () => {
    expect(() => unpack(zipSync({ 'a.21o': plain, 'a.21n': plain }))).toThrow(/several files \(a.21o, a.21n\)/);
  });

  it('refuses what unpacks without bound', () => {
    const bomb = Buffer.concat(Array(400).fill(gzipSync(Buffer.alloc(2 ** 20))));
    expect(() => unpack(bomb)).toThrow(/more than 200 times its size/);
    expect(() => unpack(gzipSync(bomb))).toThrow(/more than 200 times its size/);
    expect(() => unpack(gzipSync(gzipSync(gzipSync(gzipSync(plain)))))).toThrow(/more than 3 times over/);
  });
});
