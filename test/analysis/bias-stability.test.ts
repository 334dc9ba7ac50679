import { describe, expect, it } from 'vitest';
import { ArcRecorder } from '../../src/analysis/arcs';
import { movingAverageM, overallModelTest, testBiasStability } from '../../src/analysis/bias-stability';
import { rootMeanSquare } from '../../src/analysis/series';
import { UbxDecoder } from '../../src/formats/ubx/decoder';
import { CARRIERS } from '../../src/gnss/carriers';
import { Network } from '../../src/network/network';
import { CorrelatedNoise, Random } from '../../src/simulator/random';
import { createScene, DEFAULT_SCENE } from '../../src/simulator/scene';

const [L1, L2] = CARRIERS;
const isRejected = ({ verdict }) => verdict.startsWith('rejected');

describe('the overall model test', () => {
  it('accumulates the weighted squares about the weighted mean, over the redundancy', () => {
    const biases = [1, 3, 6].map((biasM, time) => ({ time, biasM, variance: [1, 1, 0.5][time] }));
    // The mean is (1 + 3 + 2 · 6) / 4 = 4, and the squares are 9 + 1 + 2 · 4 = 18. P(χ² > x) is exp(−x / 2) at 2 degrees.
    const { outcomes, meanM, probability } = overallModelTest(biases);
    expect(outcomes.map(({ redundancy, statistic }) => [redundancy, statistic])).toEqual([
      [1, 2],
      [2, 9],
    ]);
    expect(meanM).toBe(4);
    expect(probability).toBeCloseTo(Math.exp(-9), 10);
    expect(overallModelTest(biases.slice(0, 1))).toBeUndefined();
  });

  it('has a moving average of half an hour', () => {
    const biases = [0, 2, 4, 12].map((biasM, k) => ({ time: 900 * k, biasM, variance: 1 }));
    expect(movingAverageM(biases)).toEqual([1, 2, 6, 8]);
  });
});

/** Passes of three hours, eight in view, under a receiver clock of kilometres. Noise is 0.5 m at the zenith. */
function madeUpArcs({ count, correlationTimeS, errorM = () => 0 }) {
  const random = new Random(1, 'arcs');
  const clocksM = Array.from({ length: 45 * count + 360 }, () => random.normal(1e4));
  return Array.from({ length: count }, (_, number) => {
    const [constantM, noise] = [random.normal(10), new CorrelatedNoise(random, correlationTimeS)];
    const samples = Array.from({ length: 360 }, (_, k) => {
      const [epoch, elevationRad] = [45 * number + k, 0.2 + Math.sin((Math.PI * k) / 360)];
      const weight = Math.sin(elevationRad) ** 2;
      const biasM = constantM + clocksM[epoch] + (0.5 * noise.after(30)) / Math.sqrt(weight) + errorM(number, k);
      return { time: 30 * epoch, elevationRad, estimate: { biasM, weight } };
    });
    return { satellite: `G${100 + number}`, carrier: L1, secondBand: L2, samples };
  });
}

describe('the stability test, on made-up estimates', () => {
  it.each([1, 120])(
    'rejects no more constant biases than its level allows (noise lasting %i s)',
    (correlationTimeS) => {
      const results = testBiasStability(madeUpArcs({ count: 100, correlationTimeS }));
      const statistics = results.map(({ test }) => test.statistic);
      expect(results.filter(isRejected).length).toBeLessThanOrEqual(8);
      expect(statistics.reduce((sum, value) => sum + value) / 100).toBeCloseTo(1, 1);
      expect(results[0].test.spacingS).toBe(correlationTimeS === 1 ? 30 : 240);
    },
  );

  it('rejects a step and a drift, and sets a blunder aside', () => {
    const errorM = (number, k) => ({ 8: k > 180 ? 1.2 : 0, 12: (3 * k) / 360, 16: k === 99 ? 80 : 0 })[number] ?? 0;
    const results = testBiasStability(madeUpArcs({ count: 24, correlationTimeS: 1, errorM }));
    expect(results.flatMap(({ verdict }, k) => (verdict === 'rejected-at-0.01' ? k : []))).toEqual([8, 12]);
    expect(results[16].blunders).toBe(1);
  });
});

/** Two hours of two simulated stations. `driftMH` is added to one satellite's L1 phase at both, as its own bias would be. */
function throughNetwork({ driftMH = 0, drifting, stationBands = ['1', '2'], epochs = 240, intervalS = 30 }) {
  const { stations } = createScene({ stations: 2, stationSpacingKm: 20, stationBands });
  const decoders = stations.map(({ name }) => new UbxDecoder(name));
  const [network, recorder] = [new Network({ stations }), new ArcRecorder()];
  const sentM = new Map();
  for (let elapsedS = 0; elapsedS < epochs * intervalS; elapsedS += intervalS) {
    const observed = new Map();
    stations.forEach((station, k) => {
      for (const { ephemeris, epoch } of decoders[k].push(station.observe(DEFAULT_SCENE.startTime + elapsedS))) {
        if (ephemeris) network.addEphemeris(ephemeris);
        if (epoch) observed.set(station.name, epoch);
        const signal = epoch?.satellites.find(({ satellite }) => satellite === drifting)?.signals[0];
        if (signal) signal.phaseCycles += (driftMH * elapsedS) / 3600 / L1.wavelengthM;
      }
    });
    const solved = network.solve(observed);
    if (solved) recorder.add(solved);
    for (const { satellite, signals } of solved?.messages.find(({ kind }) => kind === 'biases')?.satellites ?? []) {
      sentM.set(satellite, signals[0].phaseBiasM);
    }
  }
  return { results: testBiasStability(recorder.arcs), sentM };
}

describe('the stability test, behind the network', () => {
  const whole = ({ results }) => results.filter(({ arc }) => arc.carrier === L1 && arc.samples.length > 230);
  const steady = throughNetwork({});

  it('passes constant biases, whose estimates are noisy and centre on what the network sends', () => {
    const arcs = whole(steady);
    expect(arcs.length).toBeGreaterThanOrEqual(4);
    expect(arcs.filter(({ verdict }) => verdict === 'rejected-at-0.01')).toEqual([]);
    const offsetsM = arcs.map(({ arc, test }) => test.meanM - steady.sentM.get(arc.satellite));
    expect(Math.max(...offsetsM) - Math.min(...offsetsM)).toBeLessThan(0.7);
    for (const { biases, test } of arcs) {
      expect(rootMeanSquare(biases.map(({ biasM }) => biasM - test.meanM))).toBeGreaterThan(0.5);
    }
  });

  it('rejects a high satellite whose phase drifts against its code, on that band alone', () => {
    const middle = ({ arc }) => arc.samples[120].elevationRad;
    const drifting = whole(steady).sort((a, b) => middle(b) - middle(a))[0].arc.satellite;
    const { results } = throughNetwork({ drifting, driftMH: 2 });
    const rejected = results.filter(({ verdict }) => verdict === 'rejected-at-0.01');
    expect(rejected.map(({ arc }) => [arc.satellite, arc.carrier.band])).toEqual([[drifting, '1']]);
  });

  it('does not test what one band cannot show, and keeps one epoch in 30 s of faster data', () => {
    const { results } = throughNetwork({ stationBands: ['1'], epochs: 90, intervalS: 1 });
    expect(new Set(results.map(({ verdict }) => verdict))).toEqual(new Set(['one-band']));
    expect(Math.max(...results.map(({ arc }) => arc.samples.length))).toBe(3);
  });
});
