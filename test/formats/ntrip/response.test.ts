import * as fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ResponseReader } from '../../../src/formats/ntrip/response';
import { RtcmFramer } from '../../../src/formats/rtcm/frame';
import { dataPath, itNeeds } from '../../support/needs';

const latin1 = (text) => Buffer.from(text, 'latin1');
const sample = (name) => readFileSync(dataPath(`samples/ntrip/${name}`));
const CHUNKED = 'HTTP/1.1 200 OK\r\nContent-Type: gnss/data\r\nTransfer-Encoding: chunked\r\n\r\n';
const DATA = '\xd3\x00\x02\r\nabc';

function read(bytes, step = bytes.length) {
  const reader = new ResponseReader();
  const parts = [];
  for (let at = 0; at < bytes.length; at += step) parts.push(...reader.push(bytes.subarray(at, at + step)));
  return {
    answers: parts.filter(({ kind }) => kind !== 'body'),
    body: Buffer.concat(parts.flatMap(({ bytes }) => (bytes ? [bytes] : []))),
  };
}

describe('ResponseReader', () => {
  it.each([
    [`ICY 200 OK\r\n${DATA}`, 'stream', DATA],
    [`ICY 200 OK\r\n\r\n${DATA}`, 'stream', DATA],
    [`ICY 200 OK\r\nServer: Espa\xf1a \x85\r\n\r\n${DATA}`, 'stream', DATA],
    [`ICY 200 OK\nServer: x\n${DATA}`, 'stream', DATA],
    ['ICY 200 OK\r\ns\x00\x12', 'stream', 's\x00\x12'],
    [`HTTP/1.0 200 OK\r\n\r\n${DATA}`, 'stream', DATA],
    [`${CHUNKED}3;id=7\r\n\xd3\x00\x02\r\n5\r\n\r\nabc\r\n0\r\n\r\n`, 'stream', DATA],
    [`${CHUNKED}${DATA}`, 'stream', DATA],
    [`ICY 200 OK\r\n\r\n8\r\n${DATA}\r\n`, 'stream', DATA],
    ['SOURCETABLE 200 OK\r\nServer: x\r\n\r\nCAS;a\r\n', 'sourcetable', 'CAS;a\r\n'],
    ['HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\n\r\nSTR;A\r\n', 'sourcetable', 'STR;A\r\n'],
    ['HTTP/1.1 200 OK\r\ncontent-type: text/html\r\n\r\n<html>', 'web-page', ''],
    ['HTTP/1.1 401 Unauthorized\r\n\r\nno', 'refusal', ''],
    ['ERROR - Bad Password\r\n', 'refusal', ''],
    ['\x15\x03\x01\x00\x02\x02\x46', 'tls', ''],
    ['SSH-2.0-OpenSSH\r\n', 'not-ntrip', ''],
  ])('reads %j however it is cut', (response, kind, body) => {
    for (let step = 1; step <= response.length; step++) {
      expect(read(latin1(response), step)).toMatchObject({ answers: [{ kind }], body: latin1(body) });
    }
  });

  // The sizes and counts are those in the samples' own README.
  itNeeds('data')('gives every frame of real responses', async () => {
    const cases = [
      [sample('icy-plain.bin'), 4118 - 14, 32],
      [sample('icy-with-headers.bin'), 70_619 - 122, 688],
      [sample('icy-no-blank-line.bin'), 109_772 - 12, 1712],
      [Buffer.concat([latin1(CHUNKED), sample('chunked-whole-frames.bin')]), 62_960, 292],
      [Buffer.concat([latin1(CHUNKED), sample('chunked-split-frames.bin').subarray(0, -5)]), 22_469, 109],
    ];
    const property = fc.property(fc.constantFrom(...cases), fc.integer({ min: 5, max: 3000 }), (expected, step) => {
      const { answers, body } = read(expected[0], step);
      const framer = new RtcmFramer();
      expect(answers).toEqual([{ kind: 'stream' }]);
      expect([body.length, [...framer.push(body), ...framer.end()].length]).toEqual(expected.slice(1));
    });
    await fc.assert(property, { seed: 2, numRuns: 10, examples: cases.map((each) => [each, 1e6]) });
  });

  it('refuses endless headers and broken chunks', () => {
    expect(() => read(latin1(`ICY 200 OK\r\n${'A: b\r\n'.repeat(2000)}`))).toThrow(/headers do not end/);
    expect(() => read(latin1(`${CHUNKED}2\r\nabXYZ`))).toThrow(/chunked transfer broke off/);
    expect(read(Buffer.alloc(20_000, 0x41), 1000).answers).toEqual([{ kind: 'not-ntrip' }]);
  });
});
