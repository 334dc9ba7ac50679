import { expect, it } from 'vitest';
import { RawxEncoder } from '../../../src/formats/ubx/rawx-encoder';
import { dataBytes, joinBytes } from '../../support/bytes';
import { convbin, obsRecords } from '../../support/convbin';
import { itNeeds } from '../../support/needs';
import { decodeUbx, HIROSHIMA, rawxFrame } from './support';

const VALUES = { C: 'pseudorangeM', L: 'phaseCycles', D: 'dopplerHz', S: 'strengthDbHz' };

/** Where our epochs and convbin's differ, and how many values were compared. */
function differences(epochs, records) {
  const found = [];
  let compared = 0;
  records.forEach(({ time, values }, index) => {
    if (Math.abs(epochs[index].time - time) > 1e-6) found.push(`${index} time`);
    const ours = new Map();
    for (const { satellite, signals } of epochs[index].satellites) {
      for (const signal of signals)
        for (const letter in VALUES) ours.set(`${satellite} ${letter}${signal.code}`, signal);
    }
    for (const [name, { value, flags }] of values) {
      const signal = ours.get(name);
      compared++;
      if (!(Math.abs(signal?.[VALUES[name[4]]] - value) <= 0.000501)) found.push(`${index} ${name} ${value}`);
      // convbin judges the half cycle of SBAS by lock time, not by the receiver's flag.
      if (name[4] !== 'L' || name[0] === 'S') continue;
      if (signal?.halfCycleUnresolved !== Boolean(flags & 2)) found.push(`${index} ${name} half cycle`);
    }
    for (const [name, signal] of ours)
      if (name[4] === 'C' && signal.pseudorangeM && !values.has(name)) found.push(`${index} ${name} extra`);
  });
  return { found: found.slice(0, 10), compared };
}

for (const [path, count] of [
  ['samples/ubx/m8t-rawx.ubx', 39],
  ['samples/ubx/l1-rawx-sfrbx-2017.ubx', 96],
  ['samples/ubx/f9p-rawx-dunedin.ubx', 654],
  ['samples/ubx/coldstart-rawx-sfrbx.ubx', 562],
  [HIROSHIMA, 36],
  ['galway/rover-20181004-1532.ubx.gz', 1180],
]) {
  itNeeds('data', 'convbin')(`reads each observation of ${path} as convbin does`, () => {
    const bytes = dataBytes(path);
    const { epochs } = decodeUbx(bytes);
    const records = obsRecords(convbin('ubx', bytes).obs);
    expect([epochs.length, records.length]).toEqual([count, count]);
    const { found, compared } = differences(epochs, records);
    expect(found).toEqual([]);
    expect(compared).toBeGreaterThan(count * 40);
  });
}

itNeeds('data', 'convbin')('writes epochs that read back the same, here and in convbin', () => {
  for (const path of [HIROSHIMA, 'samples/ubx/l1-rawx-sfrbx-2017.ubx']) {
    const { epochs } = decodeUbx(dataBytes(path));
    const encoder = new RawxEncoder();
    const bytes = joinBytes(...epochs.map((epoch) => encoder.encode(epoch)));
    expect(decodeUbx(bytes).epochs).toEqual(epochs);
    const records = obsRecords(convbin('ubx', bytes).obs);
    expect(records).toHaveLength(epochs.length);
    expect(differences(epochs, records).found).toEqual([]);
  }
});

itNeeds('data', 'convbin')('flags each slip that convbin flags on a walking rover, and few others', () => {
  const bytes = dataBytes('galway/rover-20181004-1532.ubx.gz');
  const records = obsRecords(convbin('ubx', bytes).obs);
  const counts = { both: 0, oursOnly: 0, theirsOnly: 0 };
  // convbin leaves out noisy phases, and carries their slips forward to the next that it keeps.
  const slipped = new Set();
  decodeUbx(bytes).epochs.forEach(({ satellites }, index) => {
    for (const { satellite, signals } of satellites) {
      if (signals[0].lostLock) slipped.add(satellite);
      const phase = records[index].values.get(`${satellite} L1C`);
      if (!phase) continue;
      if (slipped.delete(satellite)) counts[phase.flags & 1 ? 'both' : 'oursOnly']++;
      else if (phase.flags & 1) counts.theirsOnly++;
    }
  });
  expect(counts.theirsOnly).toBe(0);
  expect(counts.oursOnly).toBeLessThan(counts.both / 10);
});

const lastSignal = (...frames) =>
  decodeUbx(joinBytes(...frames.map((frame) => rawxFrame(...frame)))).epochs.at(-1).satellites[0].signals[0];

it.each([
  ['the lock time keeps pace', false, [0, { lockMs: 1000 }], [1, { lockMs: 2000 }]],
  ['the lock time stays at its limit', false, [0], [30]],
  ['the clock steps', false, [0, { lockMs: 1000 }], [1.01, { lockMs: 2000 }]],
  ['the week ends', false, [604_799], [0, { week: 2201 }]],
  ['the half cycle is settled without a shift', false, [0, { tracking: 3 }], [1, { tracking: 7 }]],
  ['the half cycle stays subtracted', false, [0, { tracking: 15 }], [1, { tracking: 15 }]],
  ['the half cycle becomes subtracted', true, [0, { tracking: 3 }], [1, { tracking: 15 }]],
  ['the half cycle stops being subtracted', true, [0, { tracking: 15 }], [1, { tracking: 7 }]],
  ['the lock time falls', true, [0], [1, { lockMs: 500 }]],
  ['the lock time grows by less than a gap', true, [0, { lockMs: 2000 }], [20, { lockMs: 9000 }]],
  ['a gap outlasts what the lock time can count', true, [0], [70]],
  ['lock is lost in an epoch without phase', true, [0], [1, { lockMs: 0, tracking: 1 }], [2, { lockMs: 1000 }]],
  ['time runs backwards', true, [5], [4]],
])('when %s, lostLock is %s', (_, lostLock, ...frames) => {
  expect(lastSignal(...frames).lostLock).toBe(lostLock);
});

it('leaves out values that are not valid', () => {
  for (const options of [{ tracking: 5 }, { phase: -0.5 }, { phase: 0 }, { phase: NaN }]) {
    expect(lastSignal([0, options])).not.toHaveProperty('phaseCycles');
  }
  expect(lastSignal([0, { tracking: 6 }])).not.toHaveProperty('pseudorangeM');
});

itNeeds('convbin')("shifts the phase of BeiDou's geostationary satellites as convbin does", () => {
  const bytes = joinBytes(rawxFrame(0, { gnssId: 3, svId: 3 }), rawxFrame(1, { gnssId: 3, svId: 6 }));
  const phases = obsRecords(convbin('ubx', bytes).obs).map(
    ({ values }) => [...values].find(([name]) => name[4] === 'L')[1].value,
  );
  expect(decodeUbx(bytes).epochs.map(({ satellites }) => satellites[0].signals[0].phaseCycles)).toEqual(phases);
});
