import { expect } from 'vitest';
import { BitWriter } from '../../../src/formats/bits';
import { UBX_TYPES, UbxFramer } from '../../../src/formats/ubx/frame';
import { dataBytes, decodeAll, joinBytes } from '../../support/bytes';
import { recordName } from '../../support/convbin';
import { decodeGnss } from '../../support/decoded';
import { itNeeds } from '../../support/needs';
import { HIROSHIMA } from '../ubx/support';
import { sbfBlockOf } from '../../support/sbf';

/** BeiDou's ten words of 30 bits, end to end. */
function closedUp(words) {
  const bytes = Buffer.from(
    words
      .reduce((bits, word) => bits.unsigned(30, word % 2 ** 30), new BitWriter())
      .skip(20)
      .toBytes(),
  );
  return words.map((_, index) => bytes.readUInt32BE(4 * index));
}

/** By u-blox's gnssId: the block, and its SVID for a satellite's number. */
const BLOCKS = {
  0: [4017, (n) => n],
  3: [4047, (n) => n + (n > 40 ? 182 : 140)],
  5: [4066, (n) => n + 180],
  6: [4026, (n) => n + 37],
};

// No Septentrio recording at hand is long enough for these systems, so a u-blox's bits are wrapped as the guide says.
itNeeds('data')("assembles GPS, GLONASS, BeiDou and QZSS ephemerides from SBF's raw blocks", () => {
  const bytes = dataBytes(HIROSHIMA);
  let stamp;
  const blocks = decodeAll(new UbxFramer(), bytes).flatMap(({ type, payload }) => {
    const ubx = Buffer.from(payload);
    if (type === UBX_TYPES.rawx) stamp = { ms: Math.round(ubx.readDoubleLE(0)) * 1000, week: ubx.readUInt16LE(8) };
    if (type !== UBX_TYPES.sfrbx || !stamp || !BLOCKS[ubx[0]] || ubx[2] !== 0) return [];
    const [block, svidOf] = BLOCKS[ubx[0]];
    const words = Array.from({ length: ubx[4] }, (_, index) => ubx.readUInt32LE(8 + 4 * index));
    const body = Buffer.alloc(12 + 4 * words.length);
    body.writeUInt32LE(stamp.ms);
    body.writeUInt16LE(stamp.week, 4);
    body.set([svidOf(ubx[1]), 1, 0, 0, ubx[3] + 1], 6);
    (block === 4047 ? closedUp(words) : words).forEach((word, index) => body.writeUInt32LE(word, 12 + 4 * index));
    return [sbfBlockOf(block, body)];
  });
  const untimed = (ephemeris) => ({ ...ephemeris, transmitTime: undefined });
  const expected = new Map(decodeGnss(bytes).ephemerides.map((each) => [recordName(each), untimed(each)]));
  const { ephemerides } = decodeGnss(joinBytes(...blocks));
  expect([...new Set(ephemerides.map(({ satellite }) => satellite[0]))].sort()).toEqual(['C', 'G', 'J', 'R']);
  for (const ephemeris of ephemerides) expect(untimed(ephemeris)).toEqual(expected.get(recordName(ephemeris)));
});
