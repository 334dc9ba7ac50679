import { gunzipSync, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect } from 'vitest';
import { readAntennas, readEphemerides, readPreciseOrbits } from '../../src/links/files';
import { joinedRecording } from '../../src/links/joined-recording';
import { archivedBy, savedFiles, someEpochs } from '../support/archives';
import { dataPath, itNeeds } from '../support/needs';
import { readGnss, storedBytes } from '../support/text-files';

function join(files) {
  const warnings = [];
  const warn = (text) => warnings.push(text);
  const { chunks, ephemerides } = joinedRecording(savedFiles(files), warn);
  const bytes = Buffer.concat(Array.from(chunks({ warn }), (chunk) => Buffer.from(chunk)));
  return { bytes, ephemerides, warnings };
}

/** RINEX 2 and 3 list a satellite's signals in different orders. */
const epochsIn = (bytes) =>
  readGnss(bytes).epochs.map(({ time, satellites }) => [
    time,
    satellites.map(({ satellite, signals }) => [satellite, signals.toSorted((a, b) => a.code.localeCompare(b.code))]),
  ]);
const station = (from = 0, to = 12, name = 'ct54') => someEpochs(storedBytes(`paris/${name}021v.18o`), from, to);
const EXTRAS = { 'readme.txt': Buffer.from('Thank you.'), 'photo.jpg': Buffer.from('ffd8ffe00010', 'hex') };

describe('several files of one receiver', () => {
  itNeeds('data')('read as one, in any order, packed, overlapping, repeated or with gaps filled', () => {
    const gappy = Buffer.concat([station(0, 3), station(9, 12).subarray(station(0, 0).length)]);
    for (const files of [
      { c: station(8, 12), a: gzipSync(station(0, 4)), b: station(4, 8) },
      { a: station(5, 12), b: station(0, 7), c: station(5, 12) },
      { a: gappy, b: station(2, 10) },
    ]) {
      const { bytes, warnings } = join(files);
      expect(epochsIn(bytes)).toEqual(epochsIn(station()));
      expect(warnings).toEqual([]);
    }
  });

  itNeeds('data')('may include an idle hour and one that is cut off, which are named', () => {
    const { bytes, warnings } = join({ a: station(0, 5).subarray(0, -200), idle: station(0, 0), c: station(5, 12) });
    expect(readGnss(bytes).epochs).toHaveLength(11);
    expect(warnings).toEqual([
      expect.stringMatching(/idle has a header but no observations. It is left out.$/),
      expect.stringMatching(/\/a is cut off/),
    ]);
  });

  itNeeds('data')('are refused when they are of two receivers', () => {
    const both = zipSync({ 'base.obs': station(), 'rover.obs': station(3, 20, 'ct55') });
    expect(() => join({ both })).toThrow(/both\/base.obs and .*both\/rover.obs were recorded at the same time by two/);
  });

  itNeeds('data')('are put end to end where a logger cut its frames in two', () => {
    const log = gunzipSync(storedBytes('galway/rover-20181004-1237.ubx.gz')).subarray(0, 150_000);
    const { bytes } = join({
      a: log.subarray(100_001),
      b: gzipSync(log.subarray(0, 50_003)),
      c: log.subarray(50_003, 100_001),
    });
    expect(bytes.equals(log)).toBe(true);
    expect(() => join({ a: log, b: log.subarray(0, 9) })).toThrow(/\/b is /);
    const overlapping = join({ a: log.subarray(0, 100_000), b: log.subarray(50_000) });
    expect(readGnss(overlapping.bytes).epochs).toHaveLength(readGnss(log).epochs.length);
  });

  itNeeds('data')('are put end to end as given where they are corrections', () => {
    const l6 = storedBytes('clas-static/2021078M.l6').subarray(0, 20_000);
    const day = zipSync({ 'N.l6': l6.subarray(10_000), 'M.l6': l6.subarray(0, 10_000), ...EXTRAS });
    expect(join({ day }).bytes.equals(l6)).toBe(true);
  });
});

describe('an archive', () => {
  const navigation = () => ({
    'a.18n.gz': gzipSync(storedBytes('paris/ct54021v.18n')),
    'a.18g': storedBytes('paris/ct54021v.18g'),
  });
  const ephemerides = () => readEphemerides(['g', 'n'].map((type) => dataPath(`paris/ct54021v.18${type}`)));

  itNeeds('data', 'tar')("gives its observations and navigation from among a portal's other files", () => {
    const hatanaka = gzipSync(storedBytes('paris/ct54021v.18d'));
    const files = {
      ...EXTRAS,
      ...navigation(),
      'z/a.18d.gz': hatanaka,
      '__MACOSX/z/._a.18d.gz': hatanaka,
      'a.T02': Buffer.alloc(99, 1),
    };
    for (const archive of [zipSync(files), zipSync({ in: zipSync(files) }), archivedBy('tar czf - *', files)]) {
      const { bytes, ...rest } = join({ archive });
      expect(bytes.equals(storedBytes('paris/ct54021v.18d'))).toBe(true);
      expect(rest).toEqual({ ephemerides: ephemerides(), warnings: [] });
      expect(readEphemerides(savedFiles({ archive }))).toEqual(ephemerides());
    }
  });

  itNeeds('data')('that is cut off gives what it holds, with one warning for itself', () => {
    const zip = zipSync({ a: station(0, 4), b: station(4, 8), c: station(8, 12) }, { level: 0 });
    const { bytes, warnings } = join({ zip: zip.subarray(0, -1000) });
    expect(epochsIn(bytes)).toEqual(epochsIn(station(0, 11)));
    expect(warnings).toEqual([
      expect.stringMatching(/zip data stop before/),
      expect.stringMatching(/zip\/c is cut off/),
    ]);
  });

  itNeeds('data')('gives each reader its own kind, and says what it holds where it has none', () => {
    const sp3 = storedBytes('basque/IGS0OPSFIN_20261200945_02H30M_15M_ORB.SP3');
    const [path] = savedFiles({
      zip: zipSync({ a: sp3, b: sp3, c: storedBytes('clas-common/antennas.atx'), ...EXTRAS }),
    });
    expect(readPreciseOrbits(path)).toHaveLength(22);
    expect(readAntennas(path)).toEqual(readAntennas(dataPath('clas-common/antennas.atx')));
    expect(() => readEphemerides([path])).toThrow(/holds a, b, c, photo.jpg, readme.txt, but not a navigation file.$/);
  });
});
