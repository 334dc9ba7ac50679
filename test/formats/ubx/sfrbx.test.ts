import { hash } from 'node:crypto';
import { expect } from 'vitest';
import { UBX_TYPES, UbxFramer, ubxFrameOf } from '../../../src/formats/ubx/frame';
import { encodeSfrbx } from '../../../src/formats/ubx/sfrbx';
import { secondOfWeek, weekOf } from '../../../src/gnss/time';
import { dataBytes, decodeAll, joinBytes } from '../../support/bytes';
import { convbin, expectSameEphemeris, navRecords, recordName } from '../../support/convbin';
import { itNeeds } from '../../support/needs';
import { decodeUbx, HIROSHIMA, rawxFrame } from './support';

const rewritten = (bytes, change) =>
  joinBytes(
    ...decodeAll(new UbxFramer(), bytes).map(({ type, payload }) =>
      ubxFrameOf(type, type === UBX_TYPES.sfrbx ? change(payload) : payload),
    ),
  );

/** convbin reads Galileo pages only in the nine-word form of earlier firmware. */
const withNinthWord = (payload) =>
  payload[0] === 2 && payload[4] === 8 ? joinBytes(payload, [0, 0, 0, 0]).fill(9, 4, 5) : payload;

function expectAsConvbin(bytes, systems) {
  const { ephemerides } = decodeUbx(bytes);
  const records = navRecords(convbin('ubx', rewritten(bytes, withNinthWord)).nav);
  expect([...new Set(records.map(({ satellite }) => satellite[0]))].sort().join('')).toBe(systems);
  expect(ephemerides.map(recordName).sort()).toEqual([...new Set(records.map(recordName))].sort());
  for (const record of records)
    expectSameEphemeris(
      ephemerides.find((own) => recordName(own) === recordName(record)),
      record,
    );
}

for (const [path, systems] of [
  [HIROSHIMA, 'CEGJR'],
  ['samples/ubx/l1-rawx-sfrbx-2017.ubx', 'GR'],
  ['samples/ubx/coldstart-rawx-sfrbx.ubx', 'EG'],
  ['galway/rover-20181004-1237.ubx.gz', 'GR'],
]) {
  itNeeds('data', 'convbin')(`reads the ephemerides of ${path} as convbin does`, () =>
    expectAsConvbin(dataBytes(path), systems),
  );
}

// No recording has BeiDou's D2, so its pages are random bits but for the fields that hold them together.
itNeeds('convbin')('reads the D2 pages of a geostationary BeiDou satellite as convbin does', () => {
  const binary = (value, bits) => value.toString(2).padStart(bits, '0');
  const randomDigits = (seed) => [...hash('sha512', seed, 'buffer')].flatMap((byte) => [...binary(byte, 8)]);
  const pages = Array.from({ length: 10 }, (_, page) => randomDigits(String(page)).slice(0, 300));
  const set = (page, at, digits) => pages[page - 1].splice(at, digits.length, ...digits);
  for (let page = 1; page <= 10; page++) {
    const second = binary(7200 + 3 * (page - 1), 20);
    set(page, 0, `111000100100000001${second.slice(0, 8)}`);
    set(page, 30, second.slice(8) + binary(page, 4));
  }
  const reference = binary(7200 / 8, 17);
  set(1, 60, binary(0, 4) + binary(2200 - 1356, 13) + reference.slice(0, 5));
  set(1, 90, reference.slice(5));
  set(5, 124, '0'); // convbin takes the top bit of the eccentricity for a sign.
  set(6, 76, '11');
  set(7, 80, reference.slice(0, 2));
  set(7, 90, reference.slice(2));
  const frames = pages.map((digits) => {
    const words = Uint32Array.from(digits.join('').match(/.{30}/g), (word) => parseInt(word, 2));
    return ubxFrameOf(UBX_TYPES.sfrbx, joinBytes([3, 2, 1, 0, 10, 0, 2, 0], new Uint8Array(words.buffer)));
  });
  expectAsConvbin(joinBytes(rawxFrame(7214), ...frames), 'C');
});

itNeeds('data')('takes no Galileo page or GLONASS string with a wrong bit', () => {
  const damaged = rewritten(dataBytes(HIROSHIMA), (payload) =>
    [2, 6].includes(payload[0]) ? payload.with(13, payload[13] ^ 4) : payload,
  );
  expect(new Set(decodeUbx(damaged).ephemerides.map(({ satellite }) => satellite[0]))).toEqual(new Set('GCJ'));
});

const realGps = () => decodeUbx(dataBytes(HIROSHIMA)).ephemerides.find(({ satellite }) => satellite[0] === 'G');
const epochAt = (time) => rawxFrame(secondOfWeek(time), { week: weekOf(time) });

itNeeds('data', 'convbin')('writes subframes that read back the same, even before the first epoch', () => {
  const ephemeris = realGps();
  const [epoch, subframes] = [epochAt(ephemeris.transmitTime), encodeSfrbx(ephemeris, ephemeris.transmitTime)];
  expect(decodeUbx(joinBytes(...subframes, epoch, ...subframes)).ephemerides).toEqual([ephemeris]);
  expectAsConvbin(joinBytes(epoch, ...subframes), 'G');
});

itNeeds('data')("takes the week's era from the receiver, and joins no subframes of different issues or hours", () => {
  const ephemeris = realGps();
  const time = ephemeris.transmitTime;
  const [first, second, third] = encodeSfrbx(ephemeris, time);
  const renewed = encodeSfrbx({ ...ephemeris, issue: ephemeris.issue ^ 1 }, time);
  const orbitTimes = (...frames) => decodeUbx(joinBytes(...frames)).ephemerides.map(({ orbitTime }) => orbitTime);
  const eraS = 1024 * 604_800;
  expect(orbitTimes(epochAt(time - eraS), first, second, third)).toEqual([ephemeris.orbitTime - eraS]);
  expect(orbitTimes(epochAt(time), first, second, renewed[2])).toEqual([]);
  expect(orbitTimes(epochAt(time), first, second, epochAt(time + 3600), third)).toEqual([]);
});
