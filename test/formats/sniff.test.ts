import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { protocolsIn } from '../../src/formats/sniff';
import { dataBytes } from '../support/bytes';
import { itNeeds } from '../support/needs';

itNeeds('data')('names the protocols in a sample that starts and ends inside frames', () => {
  const found = (path) => [...protocolsIn(dataBytes(`samples/${path}`).subarray(1001, 7001))];
  expect(found('ubx/rxm-raw-2008.ubx')).toEqual(['ubx', 'nmea']);
  expect(found('rtcm3/msm7-ephemerides.rtcm3')).toEqual(['rtcm']);
  expect(found('sbf/measepoch-nav.sbf')).toEqual(['sbf']);
});

it('takes an NMEA sentence only with its checksum', () => {
  expect([...protocolsIn(Buffer.from('$GPGGA,,,,,,0,00,99.99,,,,,,*48\r\n'))]).toEqual(['nmea']);
  expect([...protocolsIn(Buffer.from('$GPGGA,,,,,,1,00,99.99,,,,,,*48\r\n'))]).toEqual([]);
});

it('finds nothing in noise', async () => {
  await fc.assert(
    fc.property(fc.uint8Array({ minLength: 2000, maxLength: 2000 }), (noise) => protocolsIn(noise).size === 0),
    { seed: 1, numRuns: 30 },
  );
});
