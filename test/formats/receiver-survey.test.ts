import { expect, it } from 'vitest';
import { GnssDecoder } from '../../src/formats/gnss-decoder';
import { SbfFramer } from '../../src/formats/sbf/frame';
import { ubxFrameOf } from '../../src/formats/ubx/frame';
import { dataBytes, decodeAll, joinBytes } from '../support/bytes';
import { decodeGnss, sorted } from '../support/decoded';
import { itNeeds } from '../support/needs';
import { rawxFrame } from './ubx/support';
import { sbfBlockOf } from '../support/sbf';

const gga = (second) =>
  Buffer.from(`$GNGGA,1200${String(second).padStart(2, '0')}.00,5316.0,N,00903.0,W,1,08,1.0,10.0,M,55.0,M,,*00\r\n`);
const live = () => new GnssDecoder('COM3', { live: true });

it('tells of a receiver that sends only NMEA within ten seconds, and reads it once raw output is on', () => {
  const decoder = live();
  const messages = Array.from({ length: 10 }, (_, second) => decoder.push(gga(second))).flat();
  expect(sorted(messages).warnings).toEqual([
    expect.stringMatching(/^COM3 has given only NMEA.*RXM-RAWX.*MeasEpoch.*MSM/),
  ]);
  expect(sorted(decoder.push(rawxFrame(1))).epochs).toHaveLength(1);
});

itNeeds('data')('fault 12: blames a saturated link within ten seconds of its data', () => {
  const messages = live().push(dataBytes('santo-domingo/saturated-link.ubx.gz').subarray(0, 200_000));
  const told = messages.findIndex(({ text }) => /link may be too slow.*raise its baud rate/.test(text ?? ''));
  const [{ epochs }, later] = [sorted(messages), sorted(messages.slice(told)).epochs];
  expect(told).toBeGreaterThan(0);
  expect(later[0].time - epochs[0].time).toBeLessThan(10);
});

it('blames a link on which no measurement ever arrives whole, and one that turns bad late', () => {
  const bad = (second) => joinBytes(rawxFrame(second).fill(9, 30, 31), ubxFrameOf(0x0107, new Uint8Array(92)));
  const seconds = (count, frameOf) => Array.from({ length: count }, (_, second) => frameOf(second));
  for (const frames of [seconds(8, bad), [...seconds(3000, rawxFrame), ...seconds(30, bad)]]) {
    expect(sorted(live().push(joinBytes(...frames))).warnings.join()).toContain('too slow');
  }
});

itNeeds('data')('finds SBF among NMEA, and RTCM among UBX that has no measurements', () => {
  const sbf = dataBytes('samples/sbf/measepoch-nav.sbf');
  const blocks = decodeAll(new SbfFramer(), sbf).map(({ type, body }) => joinBytes(gga(0), sbfBlockOf(type, body)));
  expect(decodeGnss(joinBytes(...blocks)).epochs).toEqual(decodeGnss(sbf).epochs);
  const rtcm = dataBytes('samples/rtcm3/legacy-1004-1012.rtcm3');
  const mixed = joinBytes(ubxFrameOf(0x0107, new Uint8Array(92)), gga(0), rtcm);
  expect(decodeGnss(mixed, '2009-12-18').epochs).toHaveLength(186);
});

itNeeds('data')('fault 20: leaves out an SBF block that states more sub-blocks than it has', () => {
  const { body } = decodeAll(new SbfFramer(), dataBytes('samples/sbf/x5-one-epoch.sbf')).find(
    ({ type }) => type === 4027,
  );
  const { epochs, warnings } = decodeGnss(
    joinBytes(sbfBlockOf(4027, body), sbfBlockOf(4027, body.slice().fill(250, 6, 7))),
  );
  expect([epochs.length, warnings]).toEqual([1, [expect.stringContaining('1 of 2 SBF blocks was damaged')]]);
});
