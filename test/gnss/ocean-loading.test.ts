import { expect, it } from 'vitest';
import { RAD_PER_DEG } from '../../src/gnss/geodesy';
import { findLoadingRecord, oceanLoadingM } from '../../src/gnss/ocean-loading';
import { fromUnixMs } from '../../src/gnss/time';
import { distance } from '../../src/gnss/vector';

const rowsOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));

// The test cases of HARDISP in the IERS Conventions' software: coefficients by H.-G. Scherneck, then the hour of
// 2009-06-25 UTC with the displacement up, south and west. HARDISP sums 342 lines where we sum 28.
const ONSALA = `
  .00352 .00123 .00080 .00032 .00187 .00112 .00063 .00003 .00082 .00044 .00037
  .00144 .00035 .00035 .00008 .00053 .00049 .00018 .00009 .00012 .00005 .00006
  .00086 .00023 .00023 .00006 .00029 .00028 .00010 .00007 .00004 .00002 .00001
   -64.7  -52.0  -96.2  -55.2  -58.8 -151.4  -65.6 -138.1    8.4    5.2    2.1
    85.5  114.5   56.5  113.6   99.4   19.1   94.1  -10.4 -167.4 -170.0 -177.7
   109.5  147.0   92.7  148.8   50.5  -55.1   36.4 -170.4  -15.0    2.3    5.2
   0  0.003513 -0.001893 -0.001513
   3  0.000498 -0.000374  0.000328
   6 -0.001369  0.001032  0.000254
   9  0.004177  0.000208 -0.002171
  12  0.006519 -0.000548 -0.001871
  15 -0.001543  0.000717  0.001864
  18 -0.008606  0.001637  0.003347
  21 -0.004090 -0.000009  0.000492`;
const REYKJAVIK = `
  .02359 .01481 .00448 .00419 .00273 .00033 .00088 .00005 .00081 .00034 .00034
  .00514 .00280 .00089 .00078 .00106 .00074 .00035 .00018 .00004 .00001 .00003
  .00209 .00077 .00051 .00021 .00151 .00066 .00047 .00019 .00014 .00008 .00006
    78.5  102.3   76.3  104.1  -52.0 -160.4  -52.6 -128.0 -174.8 -175.7 -178.1
    54.2   93.8   38.9   96.9    2.3  -12.5    3.1  -31.6 -144.4 -122.6 -173.5
   156.2 -167.1  141.9 -164.9  155.9  178.7  155.6 -168.5  177.7  178.7  179.7
   0 -0.026799 -0.000581 -0.004764
   3  0.027166 -0.000516  0.005196
   6  0.031016  0.002290  0.002531
   9 -0.018559  0.000586 -0.006015
  12 -0.026579 -0.004114 -0.001969
  15  0.018492 -0.003477  0.008446
  18  0.025972  0.002101  0.005508
  21 -0.021034  0.003733 -0.006421`;

it.each([
  ['Onsala', ONSALA, 0.0005],
  ['Reykjavik', REYKJAVIK, 0.001],
])('reproduces HARDISP at %s', (name, text, toleranceM) => {
  const rows = rowsOf(text);
  const byDirection = ([up, west, south]) => ({ up, west, south });
  const phasesRad = byDirection(rows.slice(3, 6).map((row) => row.map((degrees) => degrees * RAD_PER_DEG)));
  const errorsM = rows.slice(6).map(([hour, ...expected]) => {
    const time = fromUnixMs(Date.UTC(2009, 5, 25, hour));
    const { east, north, up } = oceanLoadingM({ name, amplitudesM: byDirection(rows), phasesRad }, time);
    return distance([up, -north, -east], expected);
  });
  expect(Math.max(...errorsM)).toBeLessThan(toleranceM);
});

const at = (lat, lon) => ({ latitudeRad: lat * RAD_PER_DEG, longitudeRad: lon * RAD_PER_DEG, heightM: 0 });
const RECORDS = [
  { name: 'AAAA', ...at(50, 359.8) },
  { name: 'BBBB', ...at(50, 0.1) },
  { name: 'BASE', ...at(10, 10) },
  { name: 'CCCC' },
];

it.each([
  [undefined, 50, 'BBBB'],
  ['aaaa', 50, 'AAAA'],
  ['AAAA00GBR', 50, 'AAAA'],
  ['CCCC', 50, 'CCCC'],
  ['BASE', 50, 'BBBB'],
  ['DDDD', 51, undefined],
])('for %s at latitude %d° takes %s', (name, lat, expected) => {
  expect(findLoadingRecord(RECORDS, name, at(lat, 0))?.name).toBe(expected);
});
