import { describe, expect, it } from 'vitest';
import { BlqDecoder } from '../../src/formats/blq';
import { itNeeds } from '../support/needs';
import { storedBytes, decodeInChunks, lines } from '../support/text-files';

const read = (input) => decodeInChunks(new BlqDecoder('file'), input);
const rows = ['.00100', '.00200', '.00300', '90.0', '-180.0', '45.0'].map((value) => value.padStart(7).repeat(11));
const degrees = (radians) => (radians * 180) / Math.PI;

describe('BLQ', () => {
  it('reads a site without the header, in the order up, west, south', () => {
    const tides = (value) => Array(11).fill(value);
    expect(read(lines('  SITE', rows))).toEqual([
      {
        name: 'SITE',
        amplitudesM: { up: tides(0.001), west: tides(0.002), south: tides(0.003) },
        phasesRad: { up: tides(Math.PI / 2), west: tides(-Math.PI), south: tides(Math.PI / 4) },
      },
    ]);
  });

  it('refuses a site that lacks a row or is cut off', () => {
    expect(() => read(lines('  A', rows.slice(1), '  B', rows))).toThrow(/line 4: site A needs a row of amplitudes/);
    expect(() => read(lines('  A', rows, '  B', rows).slice(0, -3))).toThrow('file is cut off: site B is incomplete.');
  });

  itNeeds('data')("reads the provider's file, with each site's place", () => {
    const [first, second] = read(storedBytes('clas-common/clas_grid.blq'));
    expect([first.name, second.name]).toEqual(['1-1', '1-2']);
    expect([first.amplitudesM.up[0], first.amplitudesM.south[10]]).toEqual([0.0223, 0.00003]);
    expect(degrees(first.phasesRad.west[5])).toBeCloseTo(-165.6, 9);
    expect(degrees(first.longitudeRad)).toBeCloseTo(125.37, 9);
    expect(degrees(first.latitudeRad)).toBeCloseTo(24.75, 9);
  });
});
