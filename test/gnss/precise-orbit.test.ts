import { expect, it } from 'vitest';
import { satelliteState } from '../../src/gnss/orbit';
import { PreciseOrbits } from '../../src/gnss/precise-orbit';
import { distance } from '../../src/gnss/vector';
import { readPreciseOrbits } from '../../src/links/files';
import { dataPath, itNeeds } from '../support/needs';
import { madeUpEphemeris, TOE } from '../support/orbit';

const STEP_S = 900;
const at = (step) => TOE + step * STEP_S;
const truth = (step, offsetS = 0) => satelliteState(madeUpEphemeris(), at(step), offsetS).positionEcef;
const epochs = (first, count) =>
  Array.from({ length: count }, (_, index) => ({
    time: at(first + index),
    satellites: [{ satellite: 'G05', positionM: truth(first + index) }],
  }));

it('follows a smooth orbit to the very ends of eleven epochs', () => {
  const orbits = new PreciseOrbits(epochs(0, 11));
  for (let step = 0; step <= 10; step += 0.125) {
    expect(distance(orbits.positionEcef('G05', at(step), -0.075), truth(step, -0.075))).toBeLessThan(0.002);
  }
});

it('has no answer outside the span, in a gap, on a short arc or for another satellite', () => {
  const orbits = new PreciseOrbits([...epochs(0, 11), ...epochs(12, 11), ...epochs(24, 4)]);
  const covered = [-0.01, 0, 10, 10.5, 11.9, 12, 22, 22.01, 25].filter((step) => orbits.positionEcef('G05', at(step)));
  expect(covered).toEqual([0, 10, 12, 22]);
  expect(orbits.positionEcef('G06', at(5))).toBeUndefined();
  expect(new PreciseOrbits([]).positionEcef('G05', at(5))).toBeUndefined();
});

it('joins files that overlap, in any order', () => {
  const orbits = new PreciseOrbits([...epochs(6, 7), ...epochs(0, 7)]);
  expect(distance(orbits.positionEcef('G05', at(6.5)), truth(6.5))).toBeLessThan(1e-4);
});

itNeeds('data')('agrees between an eleven-epoch cut of IGS orbits and the whole day', () => {
  const day = readPreciseOrbits(dataPath('samples/rinex/sp3c-igs.sp3'));
  const whole = new PreciseOrbits(day);
  for (const [step, limitM] of [
    [0.3, 0.015],
    [1.4, 0.003],
    [2.5, 0.001],
    [9.7, 0.015],
  ]) {
    const squares = [10, 30, 50, 70].flatMap((first) => {
      const cut = new PreciseOrbits(day.slice(first, first + 11));
      const time = day[first].time + step * STEP_S;
      return day[first].satellites.map(
        ({ satellite }) => distance(cut.positionEcef(satellite, time), whole.positionEcef(satellite, time)) ** 2,
      );
    });
    expect(Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length)).toBeLessThan(limitM);
  }
});
