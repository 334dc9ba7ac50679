import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatenate } from '../../../src/formats/bytes';
import { encodeCorrections } from '../../../src/formats/corrections/encode';
import { frameOf } from '../../../src/formats/rtcm/frame';
import { satelliteId } from '../../../src/gnss/signals';
import { framesOf, instantsIn, simulate } from '../../support/engine';

const whole = (min, max) => fc.integer({ min, max });
const within = (limit) => whole(-1e6, 1e6).map((part) => (part / 1e6) * limit);
const list = (item, maxLength, minLength = 0) => fc.array(item, { minLength, maxLength, size: 'max' });
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const sd = whole(1, 50_000).map((part) => part / 1e4);
const [flag, index] = [fc.boolean(), whole(0, 1023)];

function systemMessages(system) {
  const satellite = whole(1, 63).map((number) => satelliteId(system, number));
  const message = (kind, fields) => record({ kind: fc.constant(kind), system: fc.constant(system), ...fields });
  const signal = record({
    code: fc.constantFrom('1C', '2W', '5Q', '7Z', '6A'),
    phaseBiasM: within(1000),
    codeBiasM: within(80),
    discontinuity: whole(0, 63),
    integer: flag,
  });
  const biases = record({
    satellite,
    ephemeris: record({ issue: index, orbitSecondOfWeek: whole(0, 604_799), fnav: flag }),
    orbitOffsetEcef: fc.option(fc.tuple(within(160), within(160), within(160)), { nil: undefined }),
    codeSdM: sd,
    clockNoiseM: sd,
    signals: list(signal, 3),
  });
  const clock = record({
    satellite,
    clockM: within(1000),
    clockRateMS: within(0.05),
    ionosphereM: within(1000),
    ionosphereRateMS: within(0.05),
    ionosphereSdM: sd,
  });
  const slant = record({ satellite, ionosphereM: within(100), geometryM: within(100) });
  return fc.tuple(
    message('biases', { issue: whole(0, 255), satellites: list(biases, 24) }),
    message('clocks', { biasIssue: whole(0, 255), geometrySdM: sd, satellites: list(clock, 32) }),
    message('atmosphere', {
      stations: list(record({ index, zenithDelayM: within(2), satellites: list(slant, 32) }), 12, 1),
    }),
  );
}

const coordinate = whole(-6_400_000, 6_400_000);
const station = record({
  index,
  positionEcef: fc.tuple(coordinate, coordinate, coordinate),
  loadingM: record({ east: within(0.25), north: within(0.25), up: within(0.25) }),
});
const stationsMessage = record({
  kind: fc.constant('stations'),
  models: record({ solidTide: flag, windUp: flag, oceanLoading: flag }),
  stations: list(station, 130, 1),
});

/** Half of each field's step. Standard deviations go in steps of 4.4 %. */
function toleranceOf(name, value) {
  if (/SdM|NoiseM/.test(name)) return 0.022 * value;
  if (/Rate/.test(name)) return 0.000025;
  return { codeBiasM: 0.005, orbitOffsetEcef: 0.0025 }[name] ?? 0.00025;
}

function differences(actual, sent, name) {
  if (typeof sent === 'number') return Math.abs(actual - sent) <= toleranceOf(name, sent) + 1e-9 ? [] : [name];
  if (typeof sent !== 'object') return actual === sent ? [] : [name];
  if (actual?.length !== sent.length) return [name];
  return Object.keys(sent).flatMap((key) => differences(actual[key], sent[key], Array.isArray(sent) ? name : key));
}

/** Undoes the split of long messages over frames. */
const rejoined = (messages) =>
  [...Map.groupBy(messages, ({ kind }) => kind).values()].map((parts) =>
    parts[0].stations ? { ...parts[0], stations: parts.flatMap(({ stations }) => stations) } : parts[0],
  );

describe('the correction stream', () => {
  const { corrections } = simulate(2, { warmUpS: 90 });
  const instants = instantsIn(corrections);

  it('carries every value to half a step, over the whole of its range', async () => {
    const system = fc.constantFrom('G', 'E', 'C', 'J').chain(systemMessages);
    const second = whole(0, 2 ** 31 - 1);
    await fc.assert(
      fc.property(
        second,
        whole(0, 19),
        whole(0, 65_535),
        stationsMessage,
        system,
        (seconds, part, run, stations, others) => {
          const epoch = { time: seconds + part / 20, run, ephemerides: [], messages: [stations, ...others] };
          const received = instantsIn(encodeCorrections(epoch));
          const joined = received.map((each) => ({ ...each, messages: rejoined(each.messages) }));
          expect(differences(joined, [epoch])).toEqual([]);
        },
      ),
      { seed: 1, numRuns: 40 },
    );
  });

  it("encodes a network's decoded instants to the same bytes, ephemerides included", () => {
    expect(instants).toHaveLength(5);
    expect(instants[0].ephemerides.length).toBeGreaterThan(5);
    expect(concatenate(instants.map(encodeCorrections))).toEqual(corrections);
  });

  it('reads the same when split at any byte', () => {
    const bytes = concatenate(instants.slice(0, 2).map(encodeCorrections));
    const expected = JSON.stringify(instants.slice(0, 2));
    for (let at = 0; at <= bytes.length; at++) {
      expect(JSON.stringify(instantsIn(bytes.subarray(0, at), bytes.subarray(at)))).toBe(expected);
    }
    expect(instantsIn(...Array.from(corrections, (byte) => Uint8Array.of(byte)))).toEqual(instants);
  });

  it('passes over other RTCM messages, and kinds of its own that are added later', () => {
    const [first, ...rest] = framesOf(corrections);
    const laterKind = first.payload.with(2, first.payload[2] | 0xf0);
    const others = [new Uint8Array(), Uint8Array.of(0x3f, 0x50, 1, 2, 3), laterKind].map(frameOf);
    expect(instantsIn(first.bytes, ...others, ...rest.map(({ bytes }) => bytes))).toEqual(instants);
  });

  it('refuses a newer version, and says what to do', () => {
    const [{ payload }] = framesOf(corrections);
    expect(() => instantsIn(frameOf(payload.with(1, payload[1] | 0x0f)))).toThrow(
      /^stream holds version 15 of the correction stream.*Update Trigpoint\.$/,
    );
  });
});
