// All that a caster, a client, a receiver or a user says in text, from real samples where there are any.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { InputError } from '../../src/formats/input-error';
import { nmeaChecksum } from '../../src/formats/nmea-output';
import { GgaReader } from '../../src/formats/ntrip/gga-reader';
import { chooseMountpoints } from '../../src/formats/ntrip/mountpoint-choice';
import { decodeRequest, encodeRequest, loginOf } from '../../src/formats/ntrip/request';
import { ResponseReader } from '../../src/formats/ntrip/response';
import { decodeSourcetable } from '../../src/formats/ntrip/sourcetable';
import { ReportedPositions } from '../../src/formats/reported-position';
import { norm } from '../../src/gnss/vector';
import { CasterUsers, changeUser } from '../../src/links/caster/users';
import { setUpSeptentrio } from '../../src/links/raw-output/septentrio';
import { setUpUblox, versionIn, VERSION_POLL } from '../../src/links/raw-output/ublox';
import { formatSource, parseSource } from '../../src/links/source';
import { dataBytes } from '../support/bytes';
import { damagedFrames, damagedText, Dice, nonNumberIn, PROTOCOLS, seeds } from '../support/damage';
import { itNeeds } from '../support/needs';
import { temporaryFolder } from '../support/programs';
import { GGA, septentrio, ublox } from '../support/receivers';

const latin1 = (text) => Buffer.from(text, 'latin1');
const textOf = (bytes) => Buffer.from(bytes).toString('latin1');
const sample = (name) => dataBytes(`samples/ntrip/${name}`).subarray(0, 3000);
const NO_TIMEOUT = { timeout: 0 };

/** Each run has to give numbers or an `InputError`, and some have to get as far as numbers. */
async function fuzz(count, run) {
  let read = 0;
  for (const seed of seeds(count)) {
    try {
      const value = await run(new Dice(seed, 'text'));
      // Where a caster or a user says "NaN", that is their text.
      expect(nonNumberIn(value, { texts: false })).toBeUndefined();
      if (value !== undefined) read++;
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(`Seed ${seed}: ${error}`, { cause: error });
    }
  }
  expect(read).toBeGreaterThan(seeds(count).length / 20);
}

function* cut(bytes, step) {
  for (let at = 0; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
}

itNeeds('data')("a caster's damaged response reads the same however it is cut", NO_TIMEOUT, () => {
  const chunked = latin1('HTTP/1.1 200 OK\r\nContent-Type: gnss/data\r\nTransfer-Encoding: chunked\r\n\r\n');
  const responses = [
    ...['icy-with-headers.bin', 'icy-no-blank-line.bin', 'sourcetable-sapos.txt'].map(sample),
    Buffer.concat([chunked, sample('chunked-split-frames.bin')]),
  ];
  function read(bytes, step) {
    const [reader, said] = [new ResponseReader(), []];
    try {
      for (const chunk of cut(bytes, step))
        for (const { kind, bytes } of reader.push(chunk)) said.push(bytes ? textOf(bytes) : kind);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      said.push(error.message);
    }
    return said.join('');
  }
  return fuzz(200, (dice) => {
    const bytes = damagedText(dice.oneOf(responses), dice);
    expect(read(bytes, 7 + dice.below(300))).toBe(read(bytes, Infinity));
    return true;
  });
});

itNeeds('data')('a damaged sourcetable gives places on the Earth', NO_TIMEOUT, () => {
  const tables = ['sapos', 'ign-spain', 'vrsnow'].map((name) => sample(`sourcetable-${name}.txt`));
  return fuzz(200, (dice) => {
    const entries = decodeSourcetable(damagedText(dice.oneOf(tables), dice));
    const choices = chooseMountpoints(entries, { latitudeRad: 0.7, longitudeRad: 0, heightM: 0 });
    expect(choices.filter(({ location }) => Math.abs(location?.latitudeDeg) > 90)).toEqual([]);
    return choices[0] && choices;
  });
});

it("a client's damaged request gives a path and a login, or none", NO_TIMEOUT, () => {
  const request = { version: 2, address: 'localhost:2101', mount: 'NET', user: 'ána', password: 'a:b', gga: GGA };
  return fuzz(300, (dice) => {
    const received = decodeRequest(damagedText(encodeRequest(request), dice));
    if (received?.method) expect(received.path).not.toMatch(/[\s?]/);
    return received && loginOf(received);
  });
});

const isOnEarth = (ecef) => ecef === undefined || Math.abs(norm(ecef) - 6.37e6) < 4e4;

it('a damaged GGA with a right checksum gives a place on the Earth, or none', NO_TIMEOUT, () =>
  fuzz(500, (dice) => {
    const body = textOf(damagedText(latin1(GGA.slice(1, -5)), dice));
    const sentence = latin1(`$${body}*${nmeaChecksum(body)}\r\n`);
    const places = [new GgaReader().push(sentence), new ReportedPositions().latestIn(sentence)];
    expect(places.filter((place) => !isOnEarth(place))).toEqual([]);
    return places[0];
  }),
);

itNeeds('data')("a receiver's own damaged position is on the Earth, or is none", NO_TIMEOUT, () => {
  const logs = [
    ['ubx', 'm8t-rawx.ubx', (type) => type >> 8 === 1],
    ['sbf', 'all-blocks.sbf', (type) => type === 4006 || type === 4007],
  ].map(([protocol, name, wanted]) => {
    const frames = PROTOCOLS[protocol].split(dataBytes(`samples/${protocol}/${name}`));
    return [protocol, frames.filter(({ type }) => wanted(type)).slice(0, 6)];
  });
  return fuzz(300, (dice) => {
    const place = new ReportedPositions().latestIn(damagedFrames(...dice.oneOf(logs), dice));
    expect(isOnEarth(place)).toBe(true);
    return place;
  });
});

it('a damaged source that is taken is stored as one that reads the same, and cannot add a header', NO_TIMEOUT, () => {
  const sources = ['ntrip://ana:p%40ss@localhost:2101/NET', 'tcp://[::1]:9000', 'serial:COM3?baud=9600', 'file:a.ubx'];
  return fuzz(1000, (dice) => {
    const text = textOf(damagedText(latin1(dice.oneOf(sources)), dice)).replaceAll('\xed\xa0\x80', '\ud800');
    const source = parseSource(text);
    expect(formatSource(parseSource(formatSource(source)))).toBe(formatSource(source));
    if (source.kind !== 'ntrip') return source;
    const request = textOf(encodeRequest({ ...source, user: 'ana', version: 1, address: source.host }));
    expect(request.split(/\r|\n/).filter(Boolean)).toHaveLength(5);
    return source;
  });
});

it('a damaged users file is refused by name, or read', NO_TIMEOUT, async () => {
  const path = join(temporaryFolder(), 'users.txt');
  await changeUser(path, 'ana', 'secret');
  const whole = readFileSync(path);
  await fuzz(100, (dice) => {
    writeFileSync(path, damagedText(whole, dice));
    try {
      return Boolean(new CasterUsers(path, () => undefined));
    } catch (error) {
      expect(error.message).toContain(path);
      throw error;
    }
  });
});

it("a receiver's damaged answers end its set-up in a short sentence, and never in a stray command", NO_TIMEOUT, () =>
  fuzz(300, async (dice) => {
    const isUblox = dice.below(2) === 0;
    const messages = [0x0215, 0x0213, 0x0102];
    const receiver = isUblox
      ? ublox({ version: ['PROTVER=27.11', 'MOD=ZED-F9P'], messages, keys: true })
      : septentrio();
    function answer(request) {
      const whole = Buffer.concat(receiver.hear(Buffer.from(request)).map((part) => Buffer.from(part)));
      if (whole.length === 0 || dice.below(3) > 0) return whole;
      return isUblox ? damagedFrames('ubx', PROTOCOLS.ubx.split(whole), dice) : damagedText(whole, dice);
    }
    const dialogue = { ask: async (request, answerIn) => answerIn(answer(request)), settle: async () => undefined };
    const { text } = await (isUblox
      ? setUpUblox(dialogue, versionIn(answer(VERSION_POLL)) ?? '')
      : setUpSeptentrio(dialogue, 'USB1', { l6: true }));
    expect(text).toMatch(/^The [ -~\t]{20,350}\.$/);
    // Polls, CFG-MSG, CFG-VALSET to RAM, and Septentrio's four commands: nothing that lasts.
    const known = /^(0a04$|0600$|0601|068a0001|(getSBFOutput|setDataInOut|setSBFOutput|exeSBFOnce), [\w+, ]+$)/;
    expect(receiver.commands.filter((command) => !known.test(command))).toEqual([]);
    return text;
  }),
);
