import { describe, expect } from 'vitest';
import { frequencyHz, SPEED_OF_LIGHT_M_S } from '../../src/gnss/signals';
import { codeBlunders, fiveSatellites, gaps, slips } from '../support/faults';
import { itNeeds } from '../support/needs';
import {
  correctionsOf,
  fixedShare,
  networkOf,
  roverOf,
  siteNamed,
  solveEpochs,
  wrongTimes,
} from '../support/real-sites';

const it = itNeeds('data');
const same = (epochs) => epochs;
const loaded = new Map();

function solve(name, count, settings, { rover = same, corrections = same } = {}) {
  const site = siteNamed(name);
  if (!loaded.has(name)) loaded.set(name, [roverOf(site, count), correctionsOf(networkOf(site, { count }))]);
  const [{ epochs, antenna }, instants] = loaded.get(name);
  return solveEpochs({ epochs: rover(epochs), antenna }, corrections(instants), site.truth, {
    systems: ['G'],
    ...settings,
  });
}

// `pace` scales the faults' times to each recording's interval.
const RECORDINGS = [
  { name: 'los-angeles', count: 480, pace: 1, bands: 'L1', restartEveryS: 1200 },
  { name: 'los-angeles', count: 480, pace: 1, bands: 'all', restartEveryS: 1200 },
  { name: 'paris', count: 120, pace: 1, bands: 'L1', restartEveryS: 1200 },
  { name: 'galway', count: 720, pace: 0.2, bands: 'L1', restartEveryS: 180 },
];
const FAULTS = {
  'unflagged slips of one cycle': (pace) => ({ rover: slips({ cycles: 1, everyS: 200 * pace }) }),
  'unflagged slips of half a cycle': (pace) => ({
    rover: slips({ cycles: 0.5, everyS: 900 * pace, lastingS: 900 * pace }),
  }),
  'code blunders': () => ({ rover: codeBlunders({ share: 0.2 }) }),
  gaps: (pace) => ({ rover: gaps({ everyS: 430 * pace, lastingS: 65 * pace }) }),
  'a sky of five satellites, with slips': (pace) => ({
    rover: (epochs) =>
      slips({ cycles: 1, everyS: 200 * pace })(fiveSatellites({ everyS: 1700 * pace, lastingS: 800 * pace })(epochs)),
  }),
  'minutes without corrections': (pace) => ({ corrections: gaps({ everyS: 130 + 300 * pace, lastingS: 60 }) }),
};

describe.each(RECORDINGS)('$name on $bands', ({ name, count, pace, ...settings }) => {
  for (const [fault, faultsAt] of Object.entries(FAULTS)) {
    it(`fixes, and never wrongly, under ${fault}`, () => {
      const solutions = solve(name, count, settings, faultsAt(pace));
      expect(wrongTimes(solutions)).toEqual([]);
      expect(fixedShare(solutions)).toBeGreaterThan(0.05);
    });
  }
});

describe('a fix on one band', () => {
  const afterFirstFix = (faults, settings) => {
    const solutions = solve('los-angeles', 480, { bands: 'L1', ...settings }, faults);
    return solutions.slice(solutions.findIndex(({ status }) => status === 'fixed'));
  };

  it('carries on for four hours of rising and setting satellites, and of slips on one at a time', () => {
    expect(fixedShare(afterFirstFix({}))).toBe(1);
    expect(fixedShare(afterFirstFix({ rover: slips({ cycles: 1, everyS: 900 }) }))).toBeGreaterThan(0.97);
  });

  it('carries on through 15 s without corrections', () => {
    const solutions = solve('galway', 720, {}, { corrections: gaps({ everyS: 120, lastingS: 10 }) }).slice(200);
    expect(Math.max(...solutions.map(({ correctionAgeS }) => correctionAgeS))).toBeGreaterThan(13);
    expect(fixedShare(solutions)).toBeGreaterThan(0.99);
  });

  it('is given up when the corrections stop, and says so', () => {
    const solutions = solve('galway', 720, {}, { corrections: (all) => all.slice(0, 560) });
    expect(solutions.at(-1)).toMatchObject({ status: 'single', reason: 'corrections-old' });
    expect(wrongTimes(solutions)).toEqual([]);
  });
});

it('a chance fit amid multipath that has spoiled the searches before it is not taken for a fix', () => {
  // The Santo Domingo rover's GPS L1 fits no integers well from 17:00 to 17:07.
  const faults = { corrections: gaps({ everyS: 430, lastingS: 60 }) };
  const solutions = solve('santo-domingo', Infinity, { bands: 'L1', restartEveryS: 600 }, faults).slice(0, 930);
  expect(wrongTimes(solutions)).toEqual([]);
  expect(fixedShare(solutions)).toBeGreaterThan(0.5);
});

it('wrong integers that fit because one phase is half a cycle off are not taken for a fix', () => {
  // Each seed leaves one phase half a cycle off across a cold start, where no slip shows.
  for (const seed of [7919, 47514]) {
    const faults = { rover: slips({ cycles: 0.5, everyS: 360, lastingS: 360, seed }) };
    const solutions = solve('santo-domingo', Infinity, { bands: 'L1', restartEveryS: 600 }, faults).slice(0, 930);
    expect(wrongTimes(solutions)).toEqual([]);
    expect(fixedShare(solutions)).toBeGreaterThan(0.3);
  }
});

it('a rover whose code is resting has it back at the epoch at which all its phases slip', () => {
  const slipAll = (epochs) =>
    epochs.map((epoch, k) => ({
      ...epoch,
      satellites: epoch.satellites.map(({ satellite, signals }) => ({
        satellite,
        signals: signals.map((signal, band) => ({
          ...signal,
          phaseCycles: signal.phaseCycles && signal.phaseCycles + (k < 80 ? 0 : satellite.slice(1) * (band + 1)),
        })),
      })),
    }));
  const solutions = solve('paris', 120, {}, { rover: slipAll });
  expect(solutions.slice(79, 82).map(({ status }) => status)).toEqual(['fixed', 'float', 'fixed']);
  // Without code, nothing would be known of the position.
  expect(solutions[80].position.sdM.up).toBeLessThan(3);
  expect(wrongTimes(solutions)).toEqual([]);
});

describe('static mode', () => {
  /** Moves the antenna along this vector between two epochs, by changing every range as that would. */
  const carried = (stepM, from, to) => (epochs) => {
    const sights = solve('galway', 720, {});
    return epochs.map((epoch, k) => ({
      ...epoch,
      satellites: epoch.satellites.map(({ satellite, signals }) => {
        const { azimuthRad = 0, elevationRad = 0 } = sights[k].satellites.find((s) => s.satellite === satellite) ?? {};
        const along = Math.cos(elevationRad) * (stepM.east * Math.sin(azimuthRad) + stepM.north * Math.cos(azimuthRad));
        const changeM = -along * Math.max(0, Math.min(1, (k - from) / (to - from)));
        const cycles = (changeM * frequencyHz('G', '1')) / SPEED_OF_LIGHT_M_S;
        const moved = ({ pseudorangeM, phaseCycles, ...rest }) => ({
          ...rest,
          pseudorangeM: pseudorangeM && pseudorangeM + changeM,
          phaseCycles: phaseCycles && phaseCycles + cycles,
        });
        return { satellite, signals: signals.map(moved) };
      }),
    }));
  };
  const step = { east: 0.3, north: -0.2, up: 0 };

  it('does not take a standing antenna for a moving one', () => {
    const solutions = solve('galway', 720, { motion: 'static' });
    expect(solutions.filter(({ moved }) => moved)).toEqual([]);
    expect(fixedShare(solutions)).toBeGreaterThan(0.9);
  });

  for (const [how, seconds] of [
    ['knocked', 1],
    ['dragged over five minutes', 300],
  ]) {
    it(`follows an antenna that is ${how}`, () => {
      const solutions = solve('galway', 720, { motion: 'static' }, { rover: carried(step, 300, 300 + seconds) });
      expect(solutions.findIndex(({ moved }) => moved)).toBeGreaterThan(300);
      const lagsM = solutions.flatMap(({ status, error }, k) => {
        const share = Math.max(0, Math.min(1, (k - 300) / seconds));
        return status === 'fixed' ? Math.hypot(error.east - share * step.east, error.north - share * step.north) : [];
      });
      expect(Math.max(...lagsM)).toBeLessThan(0.04);
      expect(solutions.at(-1).status).toBe('fixed');
    });
  }
});

describe('a rover that is not fixed says why', () => {
  const reasonsOf = (solutions) => new Set(solutions.map(({ reason }) => reason));
  const paris = (faults, settings) => solve('paris', 120, { bands: 'L1', ...settings }, faults);

  it('while it converges', () => expect(paris()[0]).toMatchObject({ status: 'float', reason: 'converging' }));

  it('with four satellites', () => {
    const four = (epochs) =>
      fiveSatellites({ everyS: 1e9, lastingS: 1e9 })(epochs).map((epoch) => ({
        ...epoch,
        satellites: epoch.satellites.slice(0, 4),
      }));
    expect(reasonsOf(paris({ rover: four }))).toEqual(new Set(['too-few-satellites']));
  });

  it('when its phases have no integers', () => {
    const spoilt = (epochs) =>
      epochs.map((epoch) => ({
        ...epoch,
        satellites: epoch.satellites.map(({ satellite, signals }) => ({
          satellite,
          signals: signals.map((signal, k) => ({
            ...signal,
            phaseCycles: signal.phaseCycles && signal.phaseCycles + Math.sin(satellite.slice(1) * (k + 1)),
          })),
        })),
      }));
    const solutions = paris({ rover: spoilt }, { bands: 'all' });
    expect(fixedShare(solutions)).toBe(0);
    expect(solutions.at(-1).reason).toBe('validation-failed');
  });

  it('150 km from its only station', () => {
    const site = { ...siteNamed('netherlands'), references: ['netherlands/eijs0010.21d'] };
    const solutions = solveEpochs(roverOf(site, 20), correctionsOf(networkOf(site, { count: 20 })), site.truth, {
      bands: 'L1',
    });
    expect(reasonsOf(solutions)).toEqual(new Set(['outside-network']));
  });
});
