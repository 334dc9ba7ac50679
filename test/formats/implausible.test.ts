// Values that pass their frame's checksum, and that no receiver or satellite could have given.
import { describe, expect, it } from 'vitest';
import { UbxFramer } from '../../src/formats/ubx/frame';
import { addSeconds } from '../../src/gnss/time';
import { msmStream } from '../support/base-and-rover';
import { dataBytes, decodeAll, joinBytes } from '../support/bytes';
import { PROTOCOLS } from '../support/damage';
import { at, decodeGnss } from '../support/decoded';
import { itNeeds } from '../support/needs';
import { asMeasEpoch, asRxmRaw } from '../support/receiver-logs';
import { rawxFrame } from './ubx/support';
import { sbfBlockOf } from '../support/sbf';

const START = at('2024-03-13');
const SIGNAL = { code: '1C', pseudorangeM: 2.1e7, phaseCycles: 110_355_745, strengthDbHz: 45 };
const G05 = { satellite: 'G05', signals: [{ ...SIGNAL, lostLock: false, halfCycleUnresolved: false }] };
const epochAt = (second) => ({ time: addSeconds(START, second), satellites: [G05] });

describe.each([
  ['UBX', (epochs) => joinBytes(...epochs.map(asRxmRaw))],
  ['SBF', (epochs) => joinBytes(...epochs.map(asMeasEpoch))],
  ['RTCM', msmStream],
])('the time of an epoch in %s', (_, encode) => {
  function read(seconds) {
    const { epochs, warnings } = decodeGnss(encode(seconds.map(epochAt)), '2024-03-13');
    return { seconds: epochs.map(({ time }) => time - START), warnings };
  }

  it('is not believed where it is far from both its neighbours', () => {
    expect(read([0, 1, 7200, 3, 4, -7200, 6])).toEqual({
      seconds: [0, 1, 3, 4, 6],
      warnings: ['log: the epoch after 2024-03-13 00:00:01 is stamped 2024-03-13 02:00:00, and was left out.'],
    });
  });

  it.each([[[0, 1, 7200, 7201]], [[0, 1, 2, 7200]], [[900, 901, 0, 1]], [[0, 300, 600, 7200, 14_400, 14_401]]])(
    'is believed after a gap or a new start: %j',
    (seconds) => expect(read(seconds)).toEqual({ seconds, warnings: [] }),
  );
});

it.each([1e308, -3e38, 1e12])('a phase of %d cycles is no phase', (phase) => {
  const [{ satellites }] = decodeGnss(rawxFrame(1, { phase })).epochs;
  expect(satellites[0].signals[0]).toMatchObject({ pseudorangeM: 2e7 });
  expect(satellites[0].signals[0].phaseCycles).toBeUndefined();
});

it('a signal that an SBF block repeats is given once', () => {
  const [{ satellites }] = decodeGnss(asMeasEpoch({ time: START, satellites: Array(255).fill(G05) })).epochs;
  expect(satellites.map(({ signals }) => signals.length)).toEqual([1]);
});

itNeeds('data')('an orbit that its satellite could not have sent is damage', () => {
  const { payload } = PROTOCOLS.sbf.split(dataBytes('samples/sbf/measepoch-nav.sbf')).find(({ type }) => type === 5891);
  const withCrs = (metres) => {
    const body = Buffer.from(payload);
    body.writeFloatLE(metres, 40);
    return decodeGnss(joinBytes(asMeasEpoch(epochAt(0)), sbfBlockOf(5891, body)));
  };
  // IS-GPS-200 gives Crs 16 bits of 2⁻⁵ m.
  expect(withCrs(1000).ephemerides).toMatchObject([{ crsM: 1000 }]);
  expect(withCrs(1100)).toMatchObject({ ephemerides: [], warnings: [expect.stringContaining('1 of 2 SBF blocks')] });
});

it('frames are found again after a long run of false headers, however it is cut', () => {
  const headers = Buffer.alloc(60_000, Buffer.of(0xb5, 0x62, 2, 0x15, 0xf0, 0x1f));
  const bytes = joinBytes(headers, ...Array.from({ length: 100 }, (_, second) => rawxFrame(second)));
  const found = (cuts) => decodeAll(new UbxFramer(), bytes, cuts).map(({ streamOffset }) => streamOffset);
  expect(found([]).length).toBeGreaterThanOrEqual(90);
  expect(found([1, 999, 30_001, 60_100])).toEqual(found([]));
});
