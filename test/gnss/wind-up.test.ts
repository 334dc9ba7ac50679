import { expect, it } from 'vitest';
import { localFrame, toGeodetic } from '../../src/gnss/geodesy';
import { windUpCycles } from '../../src/gnss/wind-up';

// From windupcorr of RTKLIB 2.4.2 p13, with its Sun. It subtracts this from the measured phase.
it.each([
  [[1.5e7, -1e7, 1.95e7], [1.249836e11, 8.03092e10, -6.534129e9], -0.379571],
  [[2.4e7, 1.1e7, 3e6], [1.099089e11, -9.997875e10, -6.321249e9], 0.296122],
  [[2e6, 1.6e7, 2.1e7], [-6.816666e10, -1.320386e11, -6.108285e9], 0.113662],
  [[2e7, -1.7e7, -2e6], [-1.45191e11, 3.171006e10, -5.895241e9], 0.233211],
])('agrees with RTKLIB for a satellite at %j', (satellite, sun, cycles) => {
  const receiver = [4_200_000, 170_000, 4_780_000];
  expect(windUpCycles(satellite, sun, receiver, localFrame(toGeodetic(receiver)))).toBeCloseTo(cycles, 5);
});

it('counts a cycle for each turn of a satellite overhead', () => {
  const receiver = [6_378_137, 0, 0];
  const frame = localFrame(toGeodetic(receiver));
  let cycles = 0;
  for (let turns = 0; turns <= 3; turns += 1 / 8) {
    const sun = [0, 1.5e11 * Math.sin(2 * Math.PI * turns), 1.5e11 * Math.cos(2 * Math.PI * turns)];
    cycles = windUpCycles([26e6, 0, 0], sun, receiver, frame, cycles);
    expect(Math.abs(cycles)).toBeCloseTo(turns, 9);
  }
});
