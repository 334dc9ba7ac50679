import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect } from 'vitest';
import { concatenate } from '../../../src/formats/bytes';
import { CSSR_DECODERS } from '../../../src/formats/cssr/decoder';
import { openL6 } from '../../../src/formats/cssr/l6-frame';
import { asRtcm, asUbx, clasFrames, itemsIn, messagesIn, withHeader } from '../../support/clas';
import { dataPath, itNeeds } from '../../support/needs';

const it = itNeeds('data');

const errors = (minLength, maxLength) =>
  fc.uniqueArray(fc.tuple(fc.integer({ min: 4, max: 249 }), fc.integer({ min: 1, max: 255 })), {
    minLength,
    maxLength,
    size: 'max',
    selector: ([at]) => at,
  });

function damaged(frame, changes) {
  const bytes = frame.slice();
  for (const [at, bits] of changes) bytes[at] ^= bits;
  return bytes;
}

describe('an L6 frame', () => {
  it('is put right from up to 16 wrong bytes, and dropped with more', async () => {
    const frame = fc.constantFrom(...clasFrames(30));
    const opened = (bytes, changes) => openL6({ bytes: damaged(bytes, changes) })?.bytes;
    await fc.assert(
      fc.property(frame, errors(0, 16), (bytes, changes) => void expect(opened(bytes, changes)).toEqual(bytes)),
      { seed: 1 },
    );
    await fc.assert(
      fc.property(frame, errors(17, 60), (bytes, changes) => opened(bytes, changes) === undefined),
      { seed: 2 },
    );
    expect(openL6({ bytes: new Uint8Array(250) })).toBeUndefined();
  });

  it('names a service other than CLAS', () => {
    const items = itemsIn(readFileSync(dataPath('samples/sbf/qzsrawl6-madoca.sbf')), 'sbf');
    // qzsl6tool counts the same.
    const count = (name) => items.filter(({ service }) => service === name).length;
    expect([count('MADOCA-PPP'), count('QZNMA'), items.length]).toEqual([49, 12, 61]);
  });
});

describe('the messages of L6 frames', () => {
  const keyOf = ({ subtype, network, secondOfWeek }) => `${subtype} ${network} ${secondOfWeek}`;

  it('are the same from bare frames, RXM-QZSSL6 and RTCM 4073, in chunks of any size', () => {
    const frames = clasFrames(61);
    const messages = messagesIn(concatenate(frames));
    expect(messages).toHaveLength(80);
    expect(messagesIn(concatenate(frames.map(asUbx)), 'ubx')).toEqual(messages);
    expect(messagesIn(asRtcm(frames.slice(0, 60)), 'rtcm')).toEqual(messages.slice(0, 78));
    const decoder = CSSR_DECODERS.l6();
    const bytes = concatenate(frames);
    const pieces = Array.from({ length: Math.ceil(bytes.length / 37) }, (_, k) => bytes.subarray(37 * k, 37 * k + 37));
    expect(pieces.flatMap((piece) => decoder.push(piece)).map(({ message }) => message)).toEqual(messages);
  });

  it('are lost, and never altered, whichever run of frames is missing', () => {
    const frames = clasFrames(61);
    const whole = new Map(messagesIn(concatenate(frames)).map((message) => [keyOf(message), message]));
    for (const length of [1, 2, 5, 10]) {
      for (let from = 30; from < 40; from++) {
        const isKept = (_, k) => k < from || k >= from + length;
        const bare = messagesIn(concatenate(frames.filter(isKept)));
        const tagged = messagesIn(concatenate(frames.map(asUbx).filter(isKept)), 'ubx');
        expect(tagged.length).toBeGreaterThan(39);
        for (const message of [...bare, ...tagged].filter(({ secondOfWeek }) => secondOfWeek >= 475_230)) {
          expect(message).toEqual(whole.get(keyOf(message)));
        }
      }
    }
  });

  it('count a frame that is beyond repair, and go on after it', () => {
    const frames = clasFrames(31);
    frames[16].fill(7, 100, 140);
    const decoder = CSSR_DECODERS.l6();
    const networks = decoder
      .push(concatenate(frames))
      .flatMap(({ message }) => (message.troposphere ? message.network : []));
    expect([networks, decoder.damagedFrames]).toEqual([[12, 2, 3, 4, 5, 6, 9, 10, 11, 1], 1]);
  });

  it('are followed for each satellite apart, and not taken from a frame that warns against them', () => {
    const frames = clasFrames(31);
    expect(withHeader(frames[3], {})).toEqual(frames[3]);
    const items = itemsIn(
      concatenate(frames.flatMap((frame) => [frame, withHeader(frame, { prn: 199, type: frame[5] | 8 })])),
    );
    const of = (generator) => items.filter((item) => item.generator === generator).map(({ message }) => message);
    expect(of(0)).toHaveLength(41);
    expect(of(4)).toEqual(of(0));
    const alerts = itemsIn(concatenate(frames.map((frame) => withHeader(frame, { alert: true }))));
    expect(new Set(alerts.map(({ kind }) => kind))).toEqual(new Set(['alert']));
  });
});
