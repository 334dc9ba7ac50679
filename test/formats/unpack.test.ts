import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { Zip, ZipDeflate, ZipPassThrough, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { onlyOne } from '../../src/formats/packing/choice';
import { Unpacker } from '../../src/formats/unpack';
import { archivedBy } from '../support/archives';
import { itNeeds } from '../support/needs';
import { storedBytes, decodeInChunks } from '../support/text-files';

function unpack(bytes, sizes) {
  const unpacker = new Unpacker('file', onlyOne('file', { name: 'a list', fits: (head) => head[0] === plain[0] }));
  return { text: Buffer.concat(decodeInChunks(unpacker, bytes, sizes)).toString('latin1'), warning: unpacker.warning };
}

/** Its character changes on the way, which makes `compress` clear its table. */
const text = [10, 36, 2]
  .map((radix) => Array.from({ length: 15_000 }, (_, index) => (index ** 3 % 2_147_483_647).toString(radix)))
  .join('\n');
const plain = Buffer.from(text);

/** Its sizes follow the data, as when a server packs on the fly. */
function streamedZip(Entry) {
  const chunks = [];
  const zip = new Zip((_, chunk) => chunks.push(chunk));
  for (const [name, bytes] of Object.entries({ first: 'PK\x07\x08 looks like an end', 'a.obs': plain, last: '' })) {
    const file = new Entry(name);
    zip.add(file);
    file.push(Buffer.from(bytes), true);
  }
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
    ['zip without sizes', () => streamedZip(ZipDeflate)],
    ['stored zip without sizes', () => streamedZip(ZipPassThrough)],
    [
      'the one wanted file of a zip in a zip',
      () => zipSync({ readme: Buffer.from('Hello'), in: zipSync({ a: plain }) }),
    ],
    ['gzip stored in zip', () => zipSync({ 'a.obs.gz': gzipSync(plain) }, { level: 0 })],
  ])('unpacks %s', (_, pack) => {
    expect(unpack(pack(), [1, 1, 1, 5000])).toEqual({ text, warning: undefined });
  });

  itNeeds('zip', 'tar')('unpacks what zip and tar pack, in each of their forms', () => {
    const files = {
      'readme.txt': 'Hello',
      [`${'long'.repeat(20)}/${'name'.repeat(20)}`]: plain,
      '._a.obs': plain,
      z: '',
    };
    const forms = ['zip -qr - .', 'zip -qr0 - .', 'zip -qr -fz ../a.zip . && cat ../a.zip', 'tar czf - .'];
    for (const form of [...forms, ...['gnu', 'pax', 'ustar'].map((format) => `tar cf - --format ${format} .`)]) {
      expect(unpack(archivedBy(`(${form}) | cat`, files), [100, 7000]), form).toEqual({ text, warning: undefined });
    }
    expect(() => unpack(archivedBy('zip -qr -P secret - .', files))).toThrow(/locked with a password/);
    const tar = archivedBy('tar cf - a', { a: plain });
    expect(unpack(tar.subarray(0, 9512))).toEqual({
      text: text.slice(0, 9000),
      warning: expect.stringMatching(/cut off/),
    });
    expect(() => unpack(tar.fill(0x31, 125, 126))).toThrow(/header of one of its files is damaged/);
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
    for (const length of [packed.length >> 1, packed.length - 90]) {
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

  it('refuses a zip with two wanted files or none, by their names', () => {
    expect(() => unpack(zipSync({ 'a.21o': plain, 'b.21o': plain }))).toThrow(/several files \(a.21o, b.21o\)/);
    const other = Buffer.from('Hello');
    expect(() => unpack(zipSync({ a: other, b: other }))).toThrow('file holds a, b, but not a list.');
    expect(() => unpack(zipSync({}))).toThrow('file is an archive that holds no file.');
  });

  it('refuses what unpacks without bound', () => {
    const bomb = Buffer.concat(Array(400).fill(gzipSync(Buffer.alloc(2 ** 20))));
    expect(() => unpack(bomb)).toThrow(/more than 200 times its size/);
    expect(() => unpack(gzipSync(bomb))).toThrow(/more than 200 times its size/);
    expect(() => unpack(gzipSync(gzipSync(gzipSync(gzipSync(gzipSync(plain))))))).toThrow(/more than 4 times over/);
  });
});
