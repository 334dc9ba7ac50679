import { expect } from 'vitest';
import { epochRecord, observationHeader, ObservationTypes } from '../../../src/formats/rinex/observation-writer';
import { RtcmDecoder } from '../../../src/formats/rtcm/decoder';
import { encodeEphemeris } from '../../../src/formats/rtcm/ephemeris';
import { frameOf, RtcmFramer } from '../../../src/formats/rtcm/frame';
import { MsmEncoder } from '../../../src/formats/rtcm/msm-encoder';
import { encodeEquipment } from '../../../src/formats/rtcm/station';
import { bandOf, frequencyHz } from '../../../src/gnss/signals';
import { add, distance, norm, scale } from '../../../src/gnss/vector';
import { readAntennas } from '../../../src/links/files';
import { withWholeRanges } from '../../../src/rover/sources/base-ranges';
import {
  msmStream,
  positionFrame,
  SANTO_DOMINGO_ROVER,
  santoDomingo,
  solveBytes,
  tenMinutesOf,
} from '../../support/base-and-rover';
import { dataBytes, decodeAll, joinBytes } from '../../support/bytes';
import { at, sorted } from '../../support/decoded';
import { dataPath, itNeeds } from '../../support/needs';

const test = itNeeds('data');
const fixedOf = (solutions) => solutions.filter(({ status }) => status === 'fixed');

function expectFixedAt(solutions, ecef, leastShare = 0.8) {
  const errorsM = fixedOf(solutions).map(({ position }) => distance(position.ecef, ecef));
  expect(errorsM.length).toBeGreaterThanOrEqual(leastShare * solutions.length);
  expect(Math.max(...errorsM)).toBeLessThan(0.07);
}

function rinexOf(epochs) {
  const found = new ObservationTypes();
  for (const epoch of epochs) found.add(epoch);
  const header = {
    receiver: {},
    types: found.list(),
    first: epochs[0].time,
    last: epochs.at(-1).time,
    glonassChannels: new Map(),
  };
  return Buffer.from(observationHeader(header) + epochs.map((epoch) => epochRecord(epoch, header.types)).join(''));
}

/** Santo Domingo's rover against its base as RTCM, with these frames before each of the base's epochs. */
function againstBase(before, { rover = santoDomingo().rover, ...options } = {}) {
  const { base, ephemerides } = santoDomingo();
  return solveBytes(rinexOf(rover), msmStream(base, before), { ephemerides, ...options });
}
const inPlace = () => positionFrame(santoDomingo().baseEcef);

test("fixes at the known position against Galway's damaged base log, however the inputs interleave", () => {
  const rover = dataBytes('galway/rover-20181004-1237.ubx.gz').subarray(0, 1_000_000);
  const base = dataBytes('galway/base-20181004-1236.ubx.gz').subarray(0, 700_000);
  const { solutions, notices } = solveBytes(rover, base);
  expectFixedAt(solutions, [3774088.998, -601661.828, 5089321.381], 0.6);
  expect(notices).toContainEqual(
    expect.stringMatching(/^The base of BASE is at 3774089.212, -601661.616, 5089321.247/),
  );
  expect(solveBytes(rover, base, { chunkBytes: 777 }).solutions).toEqual(solutions);
});

test("uses a base's RINEX file, and says that its position is the header's", () => {
  const { rover, ephemerides } = santoDomingo();
  const { solutions, notices } = solveBytes(rinexOf(rover), tenMinutesOf('base'), { ephemerides });
  expectFixedAt(solutions, SANTO_DOMINGO_ROVER);
  expect(notices).toEqual([expect.stringContaining('from its RINEX header')]);
});

test('fault 26: does not add the height in 1006 to a position that is already the antenna reference point', () => {
  const { solutions } = againstBase(() => positionFrame(santoDomingo().baseEcef, { antennaHeightM: 1.8 }));
  expectFixedAt(solutions, SANTO_DOMINGO_ROVER);
});

test("applies the calibration of the base's antenna, and none for a null antenna", () => {
  const antennas = readAntennas(dataPath('antennas/igs05.atx'), { wanted: (type) => type.startsWith('AOAD/M_T') });
  const heightM = (antennaType) => {
    const before = () => joinBytes(frameOf(encodeEquipment({ stationId: 7, antennaType })), inPlace());
    const { solutions, notices } = againstBase(before, { antennas, settings: { bands: 'L1' } });
    expect(notices).toHaveLength(1);
    return norm(fixedOf(solutions).at(-1).position.ecef);
  };
  // The IGS gives this antenna's L1 centre as 91 mm up, and its pattern moves that by a centimetre or two.
  expect(Math.abs(heightM('AOAD/M_T        NONE') - heightM('ADVNULLANTENNA') - 0.091)).toBeLessThan(0.025);
});

test('starts afresh and says so when the base states another position, also in static mode', () => {
  const { baseEcef } = santoDomingo();
  const shift = [0.3, -0.4, 0];
  const before = (index) => positionFrame(index < 20 ? baseEcef : add(baseEcef, shift));
  const { solutions, notices } = againstBase(before, { settings: { motion: 'static' } });
  expectFixedAt(solutions.slice(0, 20), SANTO_DOMINGO_ROVER, 0.5);
  expectFixedAt(solutions.slice(20), add(SANTO_DOMINGO_ROVER, shift), 0.5);
  expect(notices.slice(1)).toEqual([expect.stringMatching(/^The base of BASE moved by 0.500 m at 2022-02-25/)]);
});

test('passes over a jitter of millimetres, and does not list every move of a base that keeps moving', () => {
  const { baseEcef } = santoDomingo();
  expect(againstBase((index) => positionFrame(add(baseEcef, [(index % 2) * 0.003, 0, 0])))).toEqual(
    againstBase(inPlace),
  );
  const { notices } = againstBase((index) => positionFrame(add(baseEcef, [index * 0.1, 0, 0])));
  expect(notices).toHaveLength(4);
  expect(notices[3]).toContain('keeps moving');
});

test('gives no wrong fix when a new station sends observations ahead of its position', () => {
  // From epoch 20 the stream is that of the rover's own place, 1.2 km from the position last stated.
  const { base, rover, baseEcef, ephemerides } = santoDomingo();
  const first = msmStream(base.slice(0, 20), () => positionFrame(baseEcef));
  const second = msmStream(rover.slice(20), (index) => (index > 0 ? positionFrame(SANTO_DOMINGO_ROVER) : []));
  const { solutions, notices } = solveBytes(rinexOf(rover), joinBytes(first, second), { ephemerides });
  expectFixedAt(solutions, SANTO_DOMINGO_ROVER, 0.7);
  expect(notices.slice(1)).toEqual([expect.stringContaining('moved by')]);
});

test("does not take one station's position for that of another number", () => {
  const { base, rover, ephemerides } = santoDomingo();
  const [own, other] = [7, 8].map((stationId) => new MsmEncoder({ stationId, level: 7 }));
  const stream = joinBytes(inPlace(), ...base.map((epoch, index) => (index < 20 ? own : other).encode(epoch)));
  const { solutions, notices } = solveBytes(rinexOf(rover), stream, { ephemerides });
  expect([solutions[19].status, solutions.at(-1).status]).toEqual(['fixed', 'single']);
  expect(notices).toContainEqual(expect.stringContaining("does not state the base's position"));
});

test("keeps the fix when one system's frames are lost now and then", () => {
  const { base, rover, ephemerides } = santoDomingo();
  const encoder = new MsmEncoder({ stationId: 7, level: 7 });
  const frames = base.flatMap((epoch, index) =>
    decodeAll(new RtcmFramer(), encoder.encode(epoch)).filter(({ type }) => type !== [1077, 0, 1097, 1127][index % 4]),
  );
  const stream = joinBytes(inPlace(), ...frames.map(({ bytes }) => bytes));
  expectFixedAt(solveBytes(rinexOf(rover), stream, { ephemerides }).solutions, SANTO_DOMINGO_ROVER, 0.9);
});

test('says why a base is of no use', () => {
  const { base, rover, baseEcef } = santoDomingo();
  expect(() => againstBase(() => [])).toThrow(/does not state the base's position.*1005 or 1006/);
  expect(() => againstBase(() => positionFrame(add(baseEcef, scale([1, 0.3, 0], 5000))))).toThrow(/do not fit/);
  expect(() => solveBytes(rinexOf(rover), msmStream(base, inPlace))).toThrow(/no ephemerides.*--nav/);
});

test("fault 17: dates an RTCM rover from the ephemerides in its base's stream", () => {
  const { base, rover, ephemerides } = santoDomingo();
  const current = ephemerides.filter(
    ({ kind, orbitTime }) => kind === 'kepler' && Math.abs(orbitTime - base[0].time) < 7200,
  );
  const start = joinBytes(...current.map((each) => frameOf(encodeEphemeris(each))), inPlace());
  const inputs = [msmStream(rover), msmStream(base, (index) => (index === 0 ? start : inPlace()))];
  const { solutions } = solveBytes(...inputs, { chunkBytes: 500 });
  expect(solutions[0].time).toBeCloseTo(rover[0].time, 3);
  expectFixedAt(solutions, SANTO_DOMINGO_ROVER);
  expect(solveBytes(...inputs).solutions).toEqual(solutions);
});

/** The same measurements, by a clock that is set ahead from an epoch on. Some receivers step their code alone. */
const withClockAhead = (epochs, from, aheadS, phaseToo) =>
  epochs.map((epoch, index) => {
    if (index < from) return epoch;
    const stepped = (system, { code, pseudorangeM, phaseCycles, ...rest }) => ({
      ...rest,
      code,
      pseudorangeM: pseudorangeM && pseudorangeM + aheadS * 299_792_458,
      phaseCycles: phaseCycles && phaseCycles + (phaseToo ? aheadS * frequencyHz(system, bandOf(code), 0) : 0),
    });
    const satellites = epoch.satellites.map(({ satellite, signals }) => ({
      satellite,
      signals: signals.map((signal) => stepped(satellite[0], signal)),
    }));
    return { time: epoch.time + aheadS, satellites };
  });

for (const [name, from, aheadS, phaseToo] of [
  ['fault 14: a clock step of 1 ms', 20, 0.001, true],
  ['fault 14: a step of 1 ms in the code alone', 20, 0.001, false],
  ['fault 15: time tags 7 ms from those of the base', 0, 0.007, true],
]) {
  test(`${name} changes no fix`, () => {
    const plain = againstBase(inPlace).solutions;
    const { solutions } = againstBase(inPlace, { rover: withClockAhead(santoDomingo().rover, from, aheadS, phaseToo) });
    expect(solutions.map(({ status }) => status)).toEqual(plain.map(({ status }) => status));
    const movesM = fixedOf(solutions).map(({ position }, k) =>
      distance(position.ecef, fixedOf(plain)[k].position.ecef),
    );
    expect(movesM.length).toBeGreaterThan(30);
    expect(Math.max(...movesM)).toBeLessThan(0.002);
  });
}

test("completes the ranges of 1003 from the base's position, to those of the same epoch's 1004", () => {
  const frames = decodeAll(new RtcmFramer(), dataBytes('samples/rtcm3/35-message-types.rtcm3'));
  const read = (...types) => {
    const bytes = joinBytes(...frames.filter(({ type }) => types.includes(type)).map((frame) => frame.bytes));
    return sorted(decodeAll(new RtcmDecoder('log', { near: () => at('2024-03-13'), asBase: true }), bytes));
  };
  const { epochs, ephemerides, receivers } = read(1003, 1005, 1019);
  const [ephemeris] = ephemerides;
  const its = ({ satellites }) => satellites.find(({ satellite }) => satellite === ephemeris.satellite);
  const [{ observed: completed }] = withWholeRanges(
    [{ observed: its(epochs[0]), ephemeris }],
    receivers[0].markerEcef,
    epochs[0].time,
  );
  const values = ({ signals }) => signals.flatMap(({ pseudorangeM, phaseCycles }) => [pseudorangeM, phaseCycles]);
  expect(values(completed)).toEqual(values(its(read(1004).epochs[0])).map((value) => expect.closeTo(value, 3)));
});
