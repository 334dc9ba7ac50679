import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { nmeaOf } from '../../src/app/nmea-service';
import { RAD_PER_DEG, toEcef } from '../../src/gnss/geodesy';
import { fromCalendar } from '../../src/gnss/time';
import { solutionNmea } from '../../src/rover/solution-nmea';
import { itNeeds } from '../support/needs';
import { temporaryFolder } from '../support/programs';

const satellite = (azimuthDeg, elevationDeg, use = 'used') => ({
  satellite: 'G01',
  azimuthRad: azimuthDeg * RAD_PER_DEG,
  elevationRad: elevationDeg * RAD_PER_DEG,
  use,
});
const at = (latitudeDeg, longitudeDeg, heightM) => ({
  // Ten seconds into 2021 in GPS time, which is 18 s ahead: still 2020 in UTC.
  time: fromCalendar(2021, 1, 1, 0, 0, 10),
  status: 'fixed',
  position: {
    ecef: toEcef({ latitudeRad: latitudeDeg * RAD_PER_DEG, longitudeRad: longitudeDeg * RAD_PER_DEG, heightM }),
    // Variances of 5 and 5 with a covariance of −4 are axes of 3 and 1, the longer from north-west to south-east.
    sdM: { east: Math.sqrt(5e-4), north: Math.sqrt(5e-4), up: 0.04 },
    covarianceM2: { eastNorth: -4e-4, eastUp: 0, northUp: 0 },
  },
  // One overhead and three on the horizon give an HDOP of 2/√3.
  satellites: [satellite(0, 90), satellite(0, 0), satellite(120, 0), satellite(240, 0), satellite(10, 40, 'unused')],
  correctionAgeS: 1.2,
});
const SOLUTION = at(-31.5, -115.125, 20.5);
const bodies = (solution, simulated = false) =>
  solutionNmea(solution, { separationM: () => -32.25, simulated }).split(/\*\w\w\r\n/);

it('writes GGA, GST and RMC in UTC', () => {
  expect(bodies(SOLUTION)).toEqual([
    '$GNGGA,235952.00,3130.0000000,S,11507.5000000,W,4,04,1.2,52.7500,M,-32.250,M,1.2,',
    '$GNGST,235952.00,,0.0300,0.0100,135.0,0.0224,0.0224,0.0400',
    '$GNRMC,235952.00,A,3130.0000000,S,11507.5000000,W,,,311220,,,R',
    '',
  ]);
});

it.each([
  [{ status: 'float' }, false, '5', 'A', 'F'],
  [{ status: 'single' }, false, '1', 'A', 'A'],
  [{ status: 'none', position: undefined, satellites: [] }, false, '0', 'V', 'N'],
  [{}, true, '8', 'A', 'S'],
])('marks %j, simulated: %s', (changes, simulated, ...marks) => {
  const [gga, gst, rmc] = bodies({ ...SOLUTION, ...changes }, simulated).map((body) => body.split(','));
  expect([gga[6], rmc[2], rmc[12]]).toEqual(marks);
  expect([gga.length, gst.length, rmc.length]).toEqual([15, 9, 13]);
});

it("states EGM96's separation", () => {
  // The first of NGA's test points for its EGM96 interpolation program: −31.628 m.
  expect(Number(nmeaOf(at(38.628155, 269.779155 - 360, 0), false).split(',')[11])).toBeCloseTo(-31.628, 1);
});

itNeeds('pos2kml')('is read back by RTKLIB to the millimetre', () => {
  const path = join(temporaryFolder(), 'out.nmea');
  // RTKLIB takes the date from an RMC that came before.
  writeFileSync(path, nmeaOf(at(53.28123456, -9.06123456, 71.234), false).repeat(2));
  execFileSync('pos2kml', ['-a', '-o', `${path}.kml`, path]);
  expect(readFileSync(`${path}.kml`, 'utf8')).toMatch(/-9\.06123456\d*, *53\.28123456\d*, *71\.234/);
});
