import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { GnssDecoder } from '../../src/formats/gnss-decoder';
import { frameOf } from '../../src/formats/rtcm/frame';
import { itNeeds } from '../support/needs';
import { storedBytes, readGnss } from '../support/text-files';

const NMEA = '$GPGLL,5316.0,N,00903.0,W,120000,A*00\r\n';

describe('GnssDecoder', () => {
  itNeeds('data')('reads RINEX the same however it was saved', () => {
    const text = storedBytes('samples/rinex/crinex1-ajac.21o')
      .toString()
      .replace(/AJAC {3}(?= +MARKER NAME)/, 'Créteil');
    const expected = readGnss(text);
    expect([expected.receivers[0].markerName, expected.epochs.length]).toEqual(['Créteil', 2]);
    for (const saved of [
      `\ufeff${text}`,
      `\n${text}\n\n\x1a`,
      text.replaceAll('\n', '\r\n'),
      text.replaceAll('\n', '\r\r\n'),
      text.replaceAll('\n', '\r'),
      text.replace(/ +$/gm, ''),
      text.replace(/^.*$/gm, (line) => line.padEnd(80)),
      Buffer.from(text, 'latin1'),
      Buffer.from(`\ufeff${text}`, 'utf16le'),
      gzipSync(text),
    ]) {
      expect(readGnss(saved, [1, 700])).toEqual(expected);
    }
  });

  itNeeds('data')('gives the epochs that a cut gzip file holds, and says that it is cut', () => {
    const plain = storedBytes('paris/ct54021v.18o');
    const { epochs, warnings } = readGnss(gzipSync(plain).subarray(0, 40_000));
    expect(epochs.length).toBeGreaterThan(40);
    expect(epochs.slice(0, -1)).toEqual(readGnss(plain).epochs.slice(0, epochs.length - 1));
    expect(warnings.at(-1)).toMatch(/^file is cut off or damaged: its gzip data/);
  });

  itNeeds('data')('finds UBX behind text, NMEA or half a frame', () => {
    const log = storedBytes('samples/ubx/l1-rawx-sfrbx-2017.ubx');
    const { epochs } = readGnss(log);
    expect(epochs).toHaveLength(96);
    for (const before of [Buffer.from('# log\n'), Buffer.from(NMEA.repeat(2000)), log.subarray(5, 20)]) {
      expect(readGnss(Buffer.concat([before, log]), [999]).epochs).toEqual(epochs);
    }
  });

  it('soon tells a receiver that sends only NMEA, or only noise', () => {
    const firstWords = (text) => new GnssDecoder('COM3').push(Buffer.from(text)).map((message) => message.text);
    expect(firstWords(NMEA.repeat(500))).toEqual([expect.stringMatching(/^COM3 has given only NMEA.*RXM-RAWX/)]);
    expect(firstWords('þ~x'.repeat(5000))).toEqual([expect.stringMatching(/^COM3 .* baud rate/)]);
  });

  it.each([
    ['', /^file is empty\.$/],
    [gzipSync(''), /^file is empty\.$/],
    ['<!DOCTYPE html><title>Log in</title>', /it is a web page/],
    [gzipSync('#cP2021  3 19  0  0  0.00000000\n'), /it is an SP3 orbit file/],
    [`${'     1.4'.padEnd(60)}ANTEX VERSION / SYST\n`, /it is an ANTEX antenna file/],
    [`${'     2.11           METEOROLOGICAL DATA'.padEnd(60)}RINEX VERSION / TYPE\n`, /it is a RINEX weather file/],
    ['     3.04           OBSERVATION DA', /first line is cut off/],
    [frameOf(Uint8Array.of(0x02, 0xa0, 1, 2, 3)), /it is a corrections stream/],
    [frameOf(Uint8Array.of(0x43, 0x50, 1, 2, 3)), /^file does not say in which week/],
    [Uint8Array.of(0xb5, 0x62, 2, 0x15, 80, 0, 1, 2), /^file is cut off or damaged: it has no whole UBX frame/],
    [NMEA, /it is NMEA text/],
    [
      'x'.repeat(300_000),
      /^file is not GNSS observations or navigation data \(RINEX, u-blox UBX, Septentrio SBF or RTCM 3\)\.$/,
    ],
  ])('says what a wrong file is (%#)', (input, message) => expect(() => readGnss(input)).toThrow(message));

  it('refuses an endless line at once', () => {
    const start = `${'     3.04           O'.padEnd(60)}RINEX VERSION / TYPE\n`;
    const push = () => new GnssDecoder('file').push(Buffer.from(start + 'x'.repeat(20_000)));
    expect(push).toThrow(/^file, line 2: the line is longer than 16384 bytes/);
  });
});
