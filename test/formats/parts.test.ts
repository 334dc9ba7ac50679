import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect } from 'vitest';
import { slicesOf } from '../../src/formats/bytes';
import { holdingsOf } from '../../src/formats/parts';
import { archivedBy } from '../support/archives';
import { itNeeds } from '../support/needs';

/** Text that packs to about half, and differs from file to file. */
const textOf = (seed, length) =>
  Buffer.from(
    createHash('shake128', { outputLength: length / 2 })
      .update(seed)
      .digest('hex'),
  );
const filesOf = (count, length, folder = '') =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [`${folder}${100 + at}`, textOf(`${at}`, length + 2 * at)]),
  );

/** Reads each member, the last first, and counts how many times over that reads the archive. */
function readAll(archive) {
  let readBytes = 0;
  const warnings = [];
  const listener = { progress: (bytes) => (readBytes += bytes), warn: (text) => warnings.push(text) };
  const { parts } = holdingsOf('a', (offset) => slicesOf(archive.subarray(offset), 2048));
  const members = parts.toReversed().map(({ chunks }) => Buffer.concat([...chunks(listener)]));
  return { members: members.toReversed(), warnings, times: readBytes / archive.length };
}
const differing = (members, files) => Object.keys(files).filter((name, at) => !members[at]?.equals(files[name]));

itNeeds('tar')('reads the files of a long .tar.gz without unpacking all that lie before each', () => {
  // 80 MB, which is past the length at which the bookmarks are thinned.
  const files = filesOf(200, 400_000);
  const { members, warnings, times } = readAll(archivedBy('tar cf - * | gzip -1', files));
  expect([differing(members, files), warnings]).toEqual([[], []]);
  // From its start each time, it would be 100.
  expect(times).toBeLessThan(3);
});

itNeeds('tar', 'compress')('finds each file of an archive that is packed as a whole, in any way', () => {
  const files = filesOf(8, 150_000, `${'long'.repeat(30)}/`);
  const tar = archivedBy('tar cf - --format pax */*', files);
  const packedMembers = Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, gzipSync(bytes)]));
  const forms = {
    'in pieces, as bgzip writes': Buffer.concat([...slicesOf(tar, 65_280)].map((piece) => gzipSync(piece))),
    stored: gzipSync(tar, { level: 0 }),
    twice: gzipSync(gzipSync(tar)),
    compress: archivedBy('tar cf - */* | compress', files),
    zip: gzipSync(zipSync(files)),
    'of packed files': archivedBy('tar czf - */*', packedMembers),
    'of an archive': archivedBy('tar czf - *', { a: '', b: tar }),
  };
  for (const [form, archive] of Object.entries(forms)) {
    const { members, warnings } = readAll(archive);
    expect([differing(members.slice(-8), files), warnings], form).toEqual([[], []]);
  }
});

itNeeds('tar')('gives what a cut .tar.gz holds, and refuses one whose checksum does not fit', () => {
  const files = filesOf(8, 150_000);
  const archive = archivedBy('tar czf - *', files);
  const { members, warnings } = readAll(archive.subarray(0, -30_000));
  expect(differing(members, files)).toEqual(['107']);
  expect(files[107].indexOf(members[7])).toBe(0);
  expect(members[7].length).toBeGreaterThan(80_000);
  expect(warnings).toEqual([expect.stringMatching(/^a is cut off/)]);
  archive[archive.length - 6] ^= 1;
  expect(() => readAll(archive)).toThrow(/checksum does not match/);
});
