import { describe, expect, it } from 'vitest';
import { AntexDecoder } from '../../src/formats/antex';
import { formatGpsTime } from '../../src/gnss/time';
import { itNeeds } from '../support/needs';
import { storedBytes, decodeInChunks, labelled, lines } from '../support/text-files';

const read = (input, options) => decodeInChunks(new AntexDecoder('file', options), input);
const block = (label, offsets, row) => [
  labelled('   E05', `START OF ${label}`),
  labelled(offsets, 'NORTH / EAST / UP'),
  `   NOAZI${row}`,
  labelled('   E05', `END OF ${label}`),
];
const antenna = (type) => [
  labelled('', 'START OF ANTENNA'),
  labelled(type, 'TYPE / SERIAL NO'),
  labelled('     0.0', 'DAZI'),
  labelled('     0.0  90.0  90.0', 'ZEN1 / ZEN2 / DZEN'),
  ...block('FREQUENCY', '     +1.00     -2.00    125.00', '    0.00-1000.00'),
  ...block('FREQ RMS', '      9.00      9.00      9.00', '    9.00    9.00'),
  labelled('', 'END OF ANTENNA'),
];
const text = lines(
  labelled('     1.4            M', 'ANTEX VERSION / SYST'),
  labelled('A', 'PCV TYPE / REFANT'),
  labelled('', 'END OF HEADER'),
  antenna('ONE             NONE'),
  antenna('TWO             NONE'),
);

describe('ANTEX', () => {
  it('reads values in metres, and not their RMS', () => {
    expect(read(text)[1]).toEqual({
      type: 'TWO             NONE',
      firstZenithDeg: 0,
      zenithStepDeg: 90,
      bands: [{ system: 'E', band: '5', offsetM: [0.001, -0.002, 0.125], variationM: [0, -1] }],
    });
  });

  it('passes over unwanted entries unparsed', () => {
    const damaged = text.replace('125.00', '12x.00');
    expect(() => read(damaged)).toThrow(/^file, line 9: "12x.00" at column 21 is not a number/);
    expect(read(damaged, { wanted: (type) => type.startsWith('TWO') })).toEqual(read(text).slice(1));
  });

  it('gives the whole entries of a cut file only to a caller that takes warnings', () => {
    const warnings = [];
    const cut = text.slice(0, text.lastIndexOf('-1000.00') + 4);
    expect(read(cut, { warn: (warning) => warnings.push(warning) })).toHaveLength(1);
    expect(warnings).toEqual(['file is cut off: its last antenna is incomplete.']);
    expect(() => read(cut)).toThrow(warnings[0]);
  });

  it('refuses relative calibrations, missing rows and other files', () => {
    expect(() => read(text.replace('\nA ', '\nR '))).toThrow(/line 2: its calibrations are relative/);
    expect(() => read(text.replace('     0.0 ', '     5.0 '))).toThrow(/frequency E5 of ONE +NONE lacks/);
    expect(() => read('<html>')).toThrow(/^file is not an ANTEX antenna file: it is a web page/);
  });

  itNeeds('data')("reads the IGS's receiver and satellite entries", () => {
    const antennas = read(storedBytes('antennas/igs05.atx'));
    expect([antennas.length, antennas.flatMap(({ bands }) => bands).length]).toEqual([323, 640]);
    const [l1] = antennas.find(({ type }) => type === 'TRM55971.00     NONE').bands;
    expect(l1.offsetM[2]).toBeCloseTo(0.06717, 12);
    expect(l1.variationByAzimuthM).toHaveLength(73);
    expect(l1.variationByAzimuthM[2][8]).toBeCloseTo(-0.00209, 12);

    const [satellite] = read(storedBytes('basque/igs20_pasa_scoa_gps.atx'));
    expect([satellite.type, satellite.satellite]).toEqual(['BLOCK IIA', 'G01']);
    expect(formatGpsTime(satellite.validFrom)).toBe('1992-11-22T00:00:00.000');
    expect(formatGpsTime(satellite.validUntil)).toBe('2008-10-17T00:00:00.000');
  });
});
