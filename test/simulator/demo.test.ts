import { expect, it } from 'vitest';
import { fromCalendar } from '../../src/gnss/time';
import { distance } from '../../src/gnss/vector';
import { RoverEngine } from '../../src/rover/engine';
import { DEFAULT_SETTINGS } from '../../src/rover/settings';
import { Demo } from '../../src/simulator/demo';

function run(options, epochs) {
  const demo = new Demo(options);
  const engine = new RoverEngine({
    settings: DEFAULT_SETTINGS,
    products: { ephemerides: [], antennas: [] },
    receiverName: 'the simulated rover',
    correctionsName: 'the simulated network',
    pacing: 'live',
  });
  const outputs = Array.from({ length: epochs }, () => demo.next()).flatMap(({ receiver, corrections }) => [
    ...engine.push('corrections', corrections),
    ...engine.push('receiver', receiver),
  ]);
  const solutions = outputs.flatMap(({ solution }) => solution ?? []);
  const fixed = solutions.filter(({ status }) => status === 'fixed');
  const fixErrorsM = fixed.map(({ position }) => distance(position.ecef, demo.trueRoverEcef));
  return { solutions, fixErrorsM, warnings: outputs.filter(({ level }) => level === 'warning') };
}

/** Half an L1 wavelength: wrong integers move a position by more. */
const RIGHT_FIX_M = 0.095;

it('is corrected from its first epoch, and reaches and holds a right fix', () => {
  const { solutions, fixErrorsM, warnings } = run({}, 240);
  expect(warnings).toEqual([]);
  expect(solutions).toHaveLength(240);
  expect(solutions[0].status).toBe('float');
  expect(new Set(solutions.slice(-60).map(({ status }) => status))).toEqual(new Set(['fixed']));
  expect(Math.max(...fixErrorsM)).toBeLessThan(RIGHT_FIX_M);
});

it('stays rightly fixed on two bands through a renewal of the ephemerides at the end of a week', () => {
  const options = { startTime: fromCalendar(2010, 10, 23, 23, 55), roverBands: ['1', '2'], roverIntervalS: 5 };
  const { solutions, fixErrorsM, warnings } = run(options, 90);
  expect(warnings).toEqual([]);
  expect(new Set(solutions.slice(50).map(({ status }) => status))).toEqual(new Set(['fixed']));
  expect(Math.max(...fixErrorsM)).toBeLessThan(RIGHT_FIX_M);
});

it('repeats its bytes, and sends corrections at the interval of the stations', () => {
  const epochs = () => {
    const demo = new Demo({ warmUpS: 60, stationIntervalS: 3 });
    return Array.from({ length: 7 }, () => demo.next());
  };
  expect(epochs()).toEqual(epochs());
  expect(epochs().map(({ corrections }) => corrections.length > 0)).toEqual([
    true,
    false,
    false,
    true,
    false,
    false,
    true,
  ]);
});

it.each([{ stations: 0 }, { stationIntervalS: 0 }, { roverIntervalS: NaN }])('refuses %o', (options) => {
  expect(() => new Demo(options)).toThrow(RangeError);
});
