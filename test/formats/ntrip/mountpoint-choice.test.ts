import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { chooseMountpoints } from '../../../src/formats/ntrip/mountpoint-choice';
import { decodeSourcetable } from '../../../src/formats/ntrip/sourcetable';
import { parsePlace } from '../../../src/formats/place';
import { dataPath, itNeeds } from '../../support/needs';

const table = (...rows) =>
  decodeSourcetable(
    Buffer.from(
      rows
        .map(
          ([mount, format, details, place = '0;0', network = 0]) =>
            `STR;${mount};;${format};${details};2;GPS;;;${place};${network};${network};;;B;N;0;\r\n`,
        )
        .join(''),
    ),
  );

it.each([
  ['RTCM 3.2', '1005(10),1074(1),1084(1)', 'yes', /Single base/],
  ['RTCM3', '1004(1), 1006(15), 1012(1)', 'yes', /Single base/],
  ['RTCM 3.3', 'MSM5', 'yes', /Single base/],
  ['RTCM 3', 'Trigpoint PPP-RTK', 'yes', /Trigpoint/],
  ['RTCM 3.1', '', 'doubtful', /not listed/],
  ['RTCM 3', '4073(1)', 'doubtful', /CLAS/],
  ['RTCM 3.1', '1057(60),1058(10),1059(1004)', 'no', /RTCM-SSR/],
  ['RTCM 3.3', '4076_023(5)', 'no', /IGS-SSR/],
  ['SPARTN', '', 'no', /SPARTN/],
  ['RTCM 2.3', '1(1),3(10),18(1),19(1)', 'no', /RTCM 2/],
  ['CMR+', '', 'no', /CMR\+/],
  ['RTCM 3.2', '1071,1073,1005', 'no', /MSM1 to MSM3/],
  ['RTCM 3.2', '1005,1087', 'no', /No GPS/],
  ['RTCM 3.3', '1019,1020,1042,1046', 'no', /No observations/],
])('judges %s with "%s"', (format, details, usable, verdict) => {
  expect(chooseMountpoints(table(['A', format, details]))).toMatchObject([
    { usable, verdict: expect.stringMatching(verdict) },
  ]);
});

it('puts the nearest first across the date line, and doubts a far base but not a network', () => {
  const rows = [
    ['NOWHERE', '0;0'],
    ['FAR', '-17;179'],
    ['NEAR', '-17;180.1'],
    ['FARNET', '-20;179.9', 1],
    ['VRS', '0;0', 1],
  ];
  const chosen = chooseMountpoints(
    table(...rows.map(([mount, ...rest]) => [mount, 'RTCM 3', '1077', ...rest])),
    parsePlace('17 S, 179.9 E'),
  );
  expect(chosen.map(({ mount, usable }) => `${mount} ${usable}`)).toEqual([
    'VRS yes',
    'NEAR yes',
    'FAR doubtful',
    'FARNET yes',
    'NOWHERE yes',
  ]);
  // PROJ's geod gives 21.297 km and 332.059 km on WGS 84.
  expect(chosen[1].distanceKm).toBeCloseTo(21.3, 0);
  expect(Math.abs(chosen[3].distanceKm / 332.059 - 1)).toBeLessThan(0.005);
});

itNeeds('data')('sorts a national network from Madrid', () => {
  const entries = decodeSourcetable(readFileSync(dataPath('samples/ntrip/sourcetable-ign-spain.txt')));
  const located = chooseMountpoints(entries, parsePlace('40.42, -3.70')).filter(
    ({ distanceKm }) => distanceKm !== undefined,
  );
  expect(located[0]).toMatchObject({ usable: 'yes', identifier: expect.stringMatching(/Madrid/i) });
  expect(located.at(-1).distanceKm).toBeGreaterThan(1700); // the Azores
  expect(located.at(-1).usable).toBe('no');
});
