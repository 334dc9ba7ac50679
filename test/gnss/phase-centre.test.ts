import { expect, it } from 'vitest';
import { RAD_PER_DEG } from '../../src/gnss/geodesy';
import { findAntenna, receiverAntennaRangeM, receiverOffsetM } from '../../src/gnss/phase-centre';
import { readAntennas } from '../../src/links/files';
import { dataPath, itNeeds } from '../support/needs';

const band = (name, offsetM, more = {}) => ({
  system: name[0],
  band: name[1],
  offsetM,
  variationM: [0, 0, 0],
  ...more,
});
const antenna = (type, bands = [band('G1', [0, 0, 0.1])]) => ({ type, firstZenithDeg: 0, zenithStepDeg: 45, bands });
const rangeMm = (calibration, azimuthDeg, elevationDeg) =>
  1000 *
  receiverAntennaRangeM(calibration, 'G', '1', {
    azimuthRad: azimuthDeg * RAD_PER_DEG,
    elevationRad: elevationDeg * RAD_PER_DEG,
  });

const CALIBRATIONS = [
  antenna('TRM55971.00     TZGD'),
  antenna('TRM55971.00     NONE'),
  antenna('JAVRINGANT_DM   SCIS'),
  { ...antenna('BLOCK IIF'), satellite: 'G01' },
];

it.each([
  ['TRM55971.00     TZGD', 0],
  [' trm55971.00\ttzgd ', 0],
  ['TRM55971.00TZGD', 0],
  ['TRM55971.00', 1],
])('finds %j without a warning', (type, index) => {
  expect(findAntenna(CALIBRATIONS, type)).toEqual({ calibration: CALIBRATIONS[index] });
});

it.each([
  ['TRM55971.00     SCIT', 1, /radome SCIT.*NONE/],
  ['JAVRINGANT_DM   JVDM', 2, /radome JVDM.*SCIS/],
  ['JAVRINGANT_DM', 2, /radome NONE.*SCIS/],
  ['TRM55971.0      NONE', -1, /TRM55971.0 is not among/],
  ['BLOCK IIF', -1, /not among/],
  ['  ', -1, /No antenna type/],
])('warns about %j', (type, index, warning) => {
  expect(findAntenna(CALIBRATIONS, type)).toEqual({
    calibration: CALIBRATIONS[index],
    warning: expect.stringMatching(warning),
  });
});

it('shortens the range by the part of the offset that points at the satellite', () => {
  const calibration = antenna('A', [band('G1', [0.002, 0.004, 0.1])]);
  expect(rangeMm(calibration, 0, 90)).toBeCloseTo(-100, 9);
  expect(rangeMm(calibration, 0, 0)).toBeCloseTo(-2, 9);
  expect(rangeMm(calibration, 270, 0)).toBeCloseTo(4, 9);
  expect(receiverOffsetM(calibration, 'G', '1')).toEqual({ north: 0.002, east: 0.004, up: 0.1 });
});

// ANTEX 1.4: observed distance = geometric distance + variation.
it('adds the variation by zenith angle, and holds the last value below the grid', () => {
  const calibration = antenna('A', [band('G1', [0, 0, 0], { variationM: [0, -0.004, 0.01] })]);
  for (const [elevationDeg, mm] of [
    [67.5, -2],
    [22.5, 3],
    [-3, 10],
  ])
    expect(rangeMm(calibration, 0, elevationDeg)).toBeCloseTo(mm, 9);
});

it('uses azimuth where it is calibrated', () => {
  const variationByAzimuthM = [0, 0.004, 0.008, -0.004, 0].map((value) => [0, value, 2 * value]);
  const calibration = antenna('A', [band('G1', [0, 0, 0], { variationByAzimuthM })]);
  for (const [azimuthDeg, elevationDeg, mm] of [
    [90, 45, 4],
    [135, 22.5, 9],
    [315, 0, -4],
    [360, 0, 0],
  ]) {
    expect(rangeMm(calibration, azimuthDeg, elevationDeg)).toBeCloseTo(mm, 9);
  }
});

it('takes the nearest frequency for a band that is not calibrated', () => {
  const calibration = antenna('A', [band('G1', [0, 0, 1]), band('G2', [0, 0, 2]), band('R1', [0, 0, 3])]);
  const taken = ['E1', 'C2', 'G5', 'C6', 'R1', 'R2'].map(
    ([system, digit]) => receiverOffsetM(calibration, system, digit).up,
  );
  expect(taken).toEqual([1, 1, 2, 2, 3, 2]);
});

// From antmodel of RTKLIB 2.4.2 p13, which leaves azimuth out of the variation.
itNeeds('data')('agrees with RTKLIB on an IGS calibration', () => {
  const { calibration } = findAntenna(readAntennas(dataPath('antennas/igs05.atx')), 'TRM55971.00');
  const averaged = {
    ...calibration,
    bands: calibration.bands.map((each) => ({ ...each, variationByAzimuthM: undefined })),
  };
  for (const [azimuthDeg, elevationDeg, mm] of [
    [30, 12, -14.299],
    [200, 47, -50.588],
    [310, 83, -66.845],
  ]) {
    expect(rangeMm(averaged, azimuthDeg, elevationDeg)).toBeCloseTo(mm, 2);
    expect(Math.abs(rangeMm(calibration, azimuthDeg, elevationDeg) - mm)).toBeLessThan(1);
  }
});
