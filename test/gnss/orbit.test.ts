import { expect, it } from 'vitest';
import { groupDelayS, isGeostationary, satelliteState } from '../../src/gnss/orbit';
import { distance } from '../../src/gnss/vector';
import { madeUpEphemeris, TOE } from '../support/orbit';

// Position and clock from eph2pos of RTKLIB 2.4.2 p13, 2999.925 s after 10:00 GPS time.
it.each([
  ['G05', 5153.7, 0.012, 0.96, [14636219.7108, -22351038.4682, -2399783.9727], 1.9997555651677e-4],
  ['E14', 5289.3, 0.16, 0.87, [19304186.9282, -24657920.0863, -5450665.7649], 1.9979358165106e-4],
  ['C08', 6493.2, 0.005, 1.02, [18563628.524, -37783547.2175, 4191019.3311], 1.9998050342941e-4],
  ['C03', 6493.4, 0.0007, 0.09, [16272222.3028, -38836572.0053, -2543712.7165], 1.9998957006616e-4],
  ['J03', 6493, 0.075, 0.72, [21379590.8543, -38941432.0109, 574654.5905], 1.9984031346512e-4],
])('puts %s where RTKLIB does', (satellite, sqrtSemiMajorAxis, eccentricity, inclinationRad, positionEcef, clockS) => {
  const orbitTime = satellite[0] === 'C' ? TOE + 14 : TOE;
  const ephemeris = madeUpEphemeris({ satellite, orbitTime, sqrtSemiMajorAxis, eccentricity, inclinationRad });
  const state = satelliteState(ephemeris, TOE + 3000, -0.075);
  expect(distance(state.positionEcef, positionEcef)).toBeLessThan(1e-4);
  expect(Math.abs(state.clockS - clockS)).toBeLessThan(1e-15);
});

it('resolves an offset finer than a GpsTime can hold', () => {
  const at = (offsetS) => satelliteState(madeUpEphemeris(), TOE + 100, offsetS).positionEcef;
  expect(distance(at(0), at(5e-8)) / 5e-8 / (distance(at(0), at(1e-3)) / 1e-3)).toBeCloseTo(1, 2);
});

it("knows BeiDou's geostationary numbers", () => {
  const satellites = ['C01', 'C05', 'C06', 'C58', 'C59', 'C63', 'G01', 'J07'];
  expect(satellites.filter(isGeostationary)).toEqual(['C01', 'C05', 'C59', 'C63']);
});

const delayNs = (satellite, message, band) =>
  1e9 * groupDelayS(madeUpEphemeris({ satellite, message, groupDelaysS: [4e-9, 5e-9] }), band);

// The ratios are those of the interface documents: L1, L2, E5a and E5b are 154, 120, 115 and 118 times 10.23 MHz.
it.each([
  ['G05', 'LNAV', '1', 4],
  ['G05', 'LNAV', '2', 4 * (77 / 60) ** 2],
  ['J03', 'LNAV', '2', 4 * (77 / 60) ** 2],
  ['E11', 'INAV', '1', 5],
  ['E11', 'INAV', '7', 5 * (154 / 118) ** 2],
  ['E11', 'FNAV', '1', 4],
  ['E11', 'FNAV', '5', 4 * (154 / 115) ** 2],
  ['C11', 'LNAV', '2', 4],
  ['C11', 'LNAV', '7', 5],
  ['C11', 'LNAV', '6', 0],
])('gives the group delay of %s %s on band %s', (satellite, message, band, expectedNs) => {
  expect(delayNs(satellite, message, band)).toBeCloseTo(expectedNs, 9);
});

it.each(['5', '7'])('gives one delay between E1 and band %s from either Galileo message', (band) => {
  const between = (message) => delayNs('E11', message, band) - delayNs('E11', message, '1');
  expect(between('INAV')).toBeCloseTo(between('FNAV'), 9);
});
