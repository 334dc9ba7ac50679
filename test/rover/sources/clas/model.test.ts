import { describe, expect } from 'vitest';
import { concatenate } from '../../../../src/formats/bytes';
import { ResidualModel } from '../../../../src/estimation/residuals';
import { EphemerisStore } from '../../../../src/gnss/ephemeris-store';
import { carrierOf } from '../../../../src/gnss/carriers';
import { RAD_PER_DEG, toEcef } from '../../../../src/gnss/geodesy';
import { emission, NO_MODELS, Site } from '../../../../src/gnss/site';
import { nearestInWeek } from '../../../../src/gnss/time';
import { ClasModel } from '../../../../src/rover/sources/clas/model';
import { CLAS_START, CLAS_TRUTH, clasFrames, clasProducts, messagesIn } from '../../../support/clas';
import { itNeeds } from '../../../support/needs';

const it = itNeeds('data');
const place = (latitudeDeg, longitudeDeg) =>
  toEcef({ latitudeRad: latitudeDeg * RAD_PER_DEG, longitudeRad: longitudeDeg * RAD_PER_DEG, heightM: 50 });

let broadcast;
/** The model after this many seconds. `edit` gives each message, with its second, as it is to arrive: or none. */
function modelAfter(seconds, edit = (message) => message, ephemerides = clasProducts().ephemerides) {
  broadcast ??= messagesIn(concatenate(clasFrames(331)));
  const store = new EphemerisStore();
  for (const ephemeris of ephemerides) store.add(ephemeris);
  const model = new ClasModel(clasProducts().clasGrid, store);
  for (const sent of broadcast) {
    const time = nearestInWeek(sent.secondOfWeek, CLAS_START);
    if (time - CLAS_START > seconds) break;
    for (const { generator = 0, ...message } of [edit(sent, time - CLAS_START) ?? []].flat()) {
      model.accept({ ...message, time }, generator);
    }
  }
  return model;
}
const correctionsAfter = (seconds, edit, at = CLAS_TRUTH) =>
  modelAfter(seconds, edit).correctionsAt(at, CLAS_START + seconds);
const arcsOf = ({ satellites }, satellite) =>
  satellites.get(satellite).signals.map(({ discontinuity }) => discontinuity);
const changing = (map, satellite, change) => new Map(map).set(satellite, change(map.get(satellite)));

/** What the rover expects of a satellite's phase on L1 at the site, apart from wind-up. */
function modelledPhaseM(model, satellite, time) {
  const { satellites, zenithDelayM } = model.correctionsAt(CLAS_TRUTH, time);
  const { clockM, troposphereM, ionosphereM, signals } = satellites.get(satellite);
  const sight = new Site(CLAS_TRUTH, time, NO_MODELS).sight(emission(model.orbitOf(satellite), time, 22e6));
  return sight.rangeM - (clockM - troposphereM - zenithDelayM * sight.wetMapping + signals[0].phaseBiasM + ionosphereM);
}

describe('CLAS corrections at the rover', () => {
  it("agree with those of CLASLIB's ssr2osr", () => {
    const time = CLAS_START + 75;
    const model = modelAfter(75);
    const corrections = model.correctionsAt(CLAS_TRUTH, time);
    const site = new Site(CLAS_TRUTH, time, corrections.models);
    // Its columns pbias1, trop, iono (which is scaled by f1/f2), relatv, wup1, orb and clk.
    for (const [satellite, phaseBiasM, troposphereM, ionosphereM, shapiroM, windUpM, orbitM, clockM] of [
      ['G03', 2.318, 3.741, -0.056, 0.014, 0.024, -0.672, -1.427],
      ['G14', -1.615, 5.756, -1.218, 0.016, -0.03, -0.209, 0.73],
      ['G17', 0.095, 2.428, -2.512, 0.013, -0.024, -0.605, 1.122],
      ['J01', 0.311, 3.056, -2.829, 0.018, 0.023, 3.615, 1.726],
    ]) {
      const own = corrections.satellites.get(satellite);
      const orbit = model.orbitOf(satellite);
      const signal = { carrier: carrierOf(satellite[0], '1C'), phaseM: 0 };
      const placed = { satellite, orbit, signals: [signal], pseudorangeM: 22e6, state: emission(orbit, time, 22e6) };
      const [{ sight, signals }] = new ResidualModel().residuals(site, [placed]);
      const slantM =
        site.troposphere.delayM(sight.elevationRad) + own.troposphereM + corrections.zenithDelayM * sight.wetMapping;
      // CLASLIB moves the site by the permanent tide, 23 mm to the north here, where Trigpoint corrects the range.
      const tideM = 0.0233 * Math.cos(sight.elevationRad) * Math.cos(sight.azimuthRad);
      expect(own.signals[0].phaseBiasM).toBeCloseTo(-phaseBiasM, 6);
      expect(Math.abs(slantM - troposphereM)).toBeLessThan(0.005);
      expect(Math.abs(own.ionosphereM - (ionosphereM * 60) / 77)).toBeLessThan(0.005);
      expect(Math.abs(own.clockM - (clockM - orbitM - shapiroM + tideM))).toBeLessThan(0.008);
      // The two measure wind-up from axes a quarter turn apart, which is the same for all satellites.
      const windUpCycles = (-signals[0].phaseM - sight.rangeM - windUpM) / signal.carrier.wavelengthM;
      expect(Math.abs(windUpCycles - Math.round(windUpCycles + 0.25) + 0.25)).toBeLessThan(0.01);
    }
  });

  it('take no step with a new cycle, a new ephemeris or a leap of the clock', () => {
    const issuesOf = (second) =>
      broadcast.find(({ orbits, secondOfWeek }) => orbits && secondOfWeek === 475_200 + second).orbits;
    const steps = [];
    for (let second = 20; second <= 180; second += 5) {
      const models = [modelAfter(second - 5), modelAfter(second)];
      const [before, after] = models.map((model) => model.correctionsAt(CLAS_TRUTH, CLAS_START + second));
      const stepsM = [...after.satellites.keys()]
        .filter((satellite) => satellite[0] === 'G' && before.satellites.has(satellite))
        .map((satellite) => models.map((model) => modelledPhaseM(model, satellite, CLAS_START + second)))
        .map(([beforeM, afterM]) => afterM - beforeM);
      steps.push(Math.max(...stepsM) - Math.min(...stepsM));
    }
    // The broadcast does change issues in this time, and its clocks step by 0.2 m and more.
    expect(
      [...issuesOf(0)].some(([satellite, { issue }]) => (issuesOf(180).get(satellite)?.issue ?? issue) !== issue),
    ).toBe(true);
    expect(Math.max(...steps)).toBeLessThan(0.06);
  });

  it('start a phase afresh when its counter changes or its bias wraps, and no other', () => {
    const biasOfG03 = (change) => (message, second) =>
      second >= 60 && message.network === 7 && message.phaseBiases
        ? {
            ...message,
            phaseBiases: changing(message.phaseBiases, 'G03', (signals) => changing(signals, '1C', change)),
          }
        : message;
    const isNew = (edit) => {
      const [before, after] = [45, 75].map((second) => arcsOf(correctionsAfter(second, edit), 'G03'));
      return after.map((arc, k) => arc !== before[k]);
    };
    expect(isNew()).toEqual([false, false, false, false]);
    expect(isNew(biasOfG03((bias) => ({ ...bias, discontinuity: (bias.discontinuity + 1) % 4 })))).toEqual([
      true,
      false,
      false,
      false,
    ]);
    expect(isNew(biasOfG03((bias) => ({ ...bias, biasM: bias.biasM - 19.03 })))).toEqual([true, false, false, false]);
  });

  it("never pair an atmosphere with another cycle's biases, and grow less certain until they lapse", () => {
    const withoutBiases = (message, second) => (second >= 60 && message.phaseBiases ? undefined : message);
    const [fresh, old] = [45, 100].map((second) => correctionsAfter(second, withoutBiases).satellites.get('G03'));
    expect(old.signals).toEqual(fresh.signals);
    expect(old.ionosphereAgeing.since).toBe(CLAS_START + 45);
    expect(old.ionosphereAgeing.sdM).toBeGreaterThan(2 * fresh.ionosphereAgeing.sdM);
    expect(correctionsAfter(170, withoutBiases)).toBeUndefined();
  });

  it('stay uncertain after an outage until the biases that fit the new clocks have come', () => {
    const outage = (message, second) => (second > 45 && second < 120 ? undefined : message);
    const [before, resumed, renewed] = [119, 120, 135].map(
      (second) => correctionsAfter(second, outage).satellites.get('E08').ageing.sdM,
    );
    expect(resumed).toBeGreaterThan(before);
    expect(renewed).toBeLessThan(before / 2);
  });

  it('leave out a satellite whose clock is withdrawn, or whose ephemeris the rover lacks', () => {
    const withdrawn = (message, second) =>
      second >= 50 && message.clocksM
        ? { ...message, clocksM: new Map([...message.clocksM].filter(([id]) => id !== 'G03')) }
        : message;
    expect([45, 50].map((second) => correctionsAfter(second, withdrawn).satellites.has('G03'))).toEqual([true, false]);
    const others = clasProducts().ephemerides.map((each) =>
      each.satellite === 'G03' ? { ...each, issue: each.issue + 100 } : each,
    );
    const { satellites } = modelAfter(45, undefined, others).correctionsAt(CLAS_TRUTH, CLAS_START + 45);
    expect([satellites.has('G03'), satellites.has('G04')]).toEqual([false, true]);
  });

  it('do not offer a satellite for fixing while the network has only just taken it up', () => {
    const [rising, later] = [45, 315].map((second) => correctionsAfter(second).satellites.get('E26'));
    expect([rising.signals[0].integer, later.signals[0].integer]).toEqual([false, true]);
    expect(rising.ionosphereSdM).toBeGreaterThan(0.1);
    expect(later.ionosphereSdM).toBeLessThan(0.06);
  });

  it('are continuous across the cells of a network, and start every phase afresh in the next', () => {
    const model = modelAfter(75);
    const path = Array.from({ length: 300 }, (_, k) =>
      model.correctionsAt(place(35.4, 140.2 - 0.01 * k), CLAS_START + 75),
    );
    const crossings = path.slice(1).flatMap((here, k) => {
      const [now, before] = [here, path[k]].map(({ satellites }) => satellites.get('G17'));
      if (now.signals[0].discontinuity === before.signals[0].discontinuity) {
        expect(Math.abs(now.ionosphereM - before.ionosphereM)).toBeLessThan(0.005);
        return [];
      }
      expect(now.source).not.toBe(before.source);
      const arcs = new Set([...path[k].satellites.keys()].flatMap((satellite) => arcsOf(path[k], satellite)));
      return [...here.satellites.keys()].flatMap((satellite) => arcsOf(here, satellite)).some((arc) => arcs.has(arc));
    });
    expect(crossings).toEqual([false]);
  });

  it('keep to one generator while it is heard, and start afresh with the next', () => {
    const twoUntil = (lastS) => (message, second) => [
      ...(second <= lastS ? [message] : []),
      { ...message, generator: 4 },
    ];
    const model = modelAfter(75, twoUntil(Infinity));
    const first = arcsOf(correctionsAfter(45, twoUntil(Infinity)), 'G03');
    expect(arcsOf(model.correctionsAt(CLAS_TRUTH, CLAS_START + 75), 'G03')).toEqual(first);
    const changed = correctionsAfter(75, twoUntil(50));
    expect(changed.ageS).toBe(0);
    expect(arcsOf(changed, 'G03').filter((arc) => first.includes(arc))).toEqual([]);
  });
});
