import { expect, it } from 'vitest';
import { satelliteAntennaOffsetEcef } from '../../src/gnss/satellite-antenna';
import { fromCalendar } from '../../src/gnss/time';
import { distance } from '../../src/gnss/vector';
import { readAntennas } from '../../src/links/files';
import { dataPath, itNeeds } from '../support/needs';

const entry = (satellite, validFrom, validUntil, offsets) => ({
  satellite,
  validFrom,
  validUntil,
  bands: Object.entries(offsets).map(([band, offsetM]) => ({ system: satellite[0], band, offsetM })),
});
const CALIBRATIONS = [
  entry('G01', 300, undefined, { 1: [0, 0, 1], 2: [0, 0, 2] }),
  entry('G01', 100, 200, { 1: [0.4, 0.1, 1.5], 2: [0.4, 0.1, 1.5] }),
  entry('E11', 100, undefined, { 1: [0, 0, 1], 7: [0, 0, 9], 5: [0, 0, 2] }),
  entry('E12', 100, undefined, { 1: [0, 0, 1] }),
];
// Over the equator at longitude 0 with the Sun due east: the body's x points east, y south and z down.
const offsetAt = (satellite, time) =>
  satelliteAntennaOffsetEcef(CALIBRATIONS, satellite, time, [26e6, 0, 0], [0, 1.5e11, 0]);

it('points z at the Earth and x toward the Sun', () => {
  expect(distance(offsetAt('G01', 150), [-1.5, 0.4, -0.1])).toBeLessThan(1e-9);
});

it('combines the bands with the usual ionosphere-free weights', () => {
  expect(-offsetAt('G01', 400)[0]).toBeCloseTo(2.5457 - 2 * 1.5457, 3);
  expect(-offsetAt('E11', 400)[0]).toBeCloseTo(2.2606 - 2 * 1.2606, 3);
});

it.each([
  ['G01', 50],
  ['G01', 250],
  ['G02', 150],
  ['E12', 150],
])('has no offset for %s at %d', (satellite, time) => {
  expect(offsetAt(satellite, time)).toBeUndefined();
});

// From satantoff of RTKLIB 2.4.2 p13, with its Sun.
itNeeds('data')('agrees with RTKLIB on the IGS calibrations of three blocks', () => {
  const calibrations = readAntennas(dataPath('basque/igs20_pasa_scoa_gps.atx'));
  const geometry = [fromCalendar(2026, 4, 30, 11), [15e6, -10e6, 19.5e6], [1.407823e11, 3.705072e10, 3.892165e10]];
  for (const [satellite, expected] of [
    ['G01', [-1.15354, 0.68351, -1.43824]],
    ['G02', [-0.38456, 0.25832, -0.50032]],
    ['G03', [-0.54387, 0.80094, -1.18955]],
  ]) {
    expect(distance(satelliteAntennaOffsetEcef(calibrations, satellite, ...geometry), expected)).toBeLessThan(1e-4);
  }
});
