import { describe, expect, it } from 'vitest';
import { Sp3Decoder } from '../../src/formats/sp3';
import { formatGpsTime } from '../../src/gnss/time';
import { itNeeds } from '../support/needs';
import { storedBytes, decodeInChunks, lines } from '../support/text-files';

const read = (input, warn) => decodeInChunks(new Sp3Decoder('file', warn), input);
const text = lines(
  '#dV2021  3 19  0  0  0.00000000',
  '%c M  cc UTC ccc',
  '%c cc cc ccc ccc',
  '*  2021  3 19  0  0  0.00000000',
  'PG01  10000.500000 -20000.250000  14000.000000    250.000000',
  'VG01      1.000000      2.000000      3.000000      4.000000',
  'PG02      0.000000      0.000000      0.000000 999999.999999',
  'PE03  20000.000000  20000.000000   8000.000000 999999.999999',
  'EOF',
);

describe('SP3', () => {
  it('reads metres, seconds and GPS time, and leaves out what is unknown', () => {
    const [{ time, satellites }] = read(text);
    expect(formatGpsTime(time)).toBe('2021-03-19T00:00:18.000');
    expect(satellites).toEqual([
      { satellite: 'G01', positionM: [10000500, -20000250, 14000000], clockS: 0.00025 },
      { satellite: 'E03', positionM: [2e7, 2e7, 8e6] },
    ]);
  });

  it('gives the whole lines of a cut file, with a warning', () => {
    const warnings = [];
    expect(read(text.slice(0, -22), (warning) => warnings.push(warning))[0].satellites).toHaveLength(1);
    expect(warnings).toEqual(['file is cut off: it has no EOF line.']);
  });

  it('names the place of damage', () => {
    expect(() => read(text.replace('PE03', 'PG01'))).toThrow('file, line 8: G01 appears twice in one epoch.');
  });

  itNeeds('data')('reads real SP3-c and SP3-d, whatever their headers count', () => {
    const final = read(storedBytes('samples/rinex/sp3c-igs.sp3'));
    expect([final.length, formatGpsTime(final[95].time)]).toEqual([96, '2017-02-14T23:45:00.000']);
    expect(final[1].satellites[0].positionM[1]).toBeCloseTo(-20990960.244, 6);
    expect(final[1].satellites[0].clockS).toBeCloseTo(49.17784e-6, 15);

    const multi = read(storedBytes('samples/rinex/sp3d-multi-gnss.sp3.gz'));
    const satellites = new Set(multi.flatMap((epoch) => epoch.satellites.map(({ satellite }) => satellite)));
    expect([multi.length, satellites.size]).toEqual([97, 31 + 22 + 24 + 40 + 4]);
  });
});
