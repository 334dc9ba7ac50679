import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { rootMeanSquare } from '../../src/analysis/series';
import { localFrame, toEnu, toGeodetic } from '../../src/gnss/geodesy';
import { oceanLoadingM } from '../../src/gnss/ocean-loading';
import { satelliteState } from '../../src/gnss/orbit';
import { fromCalendar } from '../../src/gnss/time';
import { add, distance, dot, norm, scale, subtract, unit } from '../../src/gnss/vector';
import { readOceanLoading, readPreciseOrbits, readStationsFile } from '../../src/links/files';
import { StreamSource } from '../../src/rover/sources/stream-source';
import { instantsIn, solveBytes } from '../support/engine';
import { dataPath, itNeeds } from '../support/needs';
import { temporaryFolder } from '../support/programs';
import { BASQUE, correctionsOf, openSite, PARIS } from '../support/real-network';

function modelAt(corrections, time) {
  const source = new StreamSource('stream');
  source.push(corrections);
  return source.modelAt(time);
}

/** How far apart the positions are, in east, north and up, at each epoch that both runs have fixed. */
function fixedDifferences(ones, others) {
  return ones.flatMap(({ status, position }, k) => {
    if (status !== 'fixed' || others[k].status !== 'fixed') return [];
    return toEnu(localFrame(toGeodetic(position.ecef)), subtract(position.ecef, others[k].position.ecef));
  });
}

describe('the bias interval', () => {
  itNeeds('data')('saves bytes, and moves the fixed positions by no more than rounding does', () => {
    const [always, usual, seldom] = [0, undefined, 300].map((biasInterval) => {
      const corrections = correctionsOf({ ...PARIS, biasInterval });
      const biases = instantsIn(corrections).filter(({ messages }) => messages.some(({ kind }) => kind === 'biases'));
      return {
        biases: biases.length,
        bytes: corrections.length,
        ...solveBytes(readFileSync(PARIS.rover), corrections),
      };
    });
    expect(always.biases).toBe(120);
    expect(usual.biases).toBeLessThan(60);
    expect(seldom.biases).toBeLessThan(usual.biases);
    const fixes = always.solutions.filter(({ status }) => status === 'fixed').length;
    expect(fixes).toBeGreaterThan(90);
    for (const { solutions, bytes } of [usual, seldom]) {
      const differences = fixedDifferences(solutions, always.solutions);
      expect(bytes).toBeLessThan(0.6 * always.bytes);
      expect(differences.length).toBeGreaterThanOrEqual(fixes - 3);
      expect(rootMeanSquare(differences.map(({ east, north, up }) => Math.hypot(east, north, up)))).toBeLessThan(0.002);
    }
  });
});

describe('what the network is given reaches the rover through the stream', () => {
  itNeeds('data')('precise orbits', () => {
    const sp3 = dataPath('basque/IGS0OPSFIN_20261200945_02H30M_15M_ORB.SP3');
    const time = fromCalendar(2026, 4, 30, 10, 30);
    const { network, instants } = openSite({ ...BASQUE, sp3 });
    const model = modelAt(Buffer.concat([...instants.take(61).map((epochs) => network.process(epochs))]), time);
    const tabled = readPreciseOrbits(sp3).find((epoch) => epoch.time === time);
    // The satellites' antennas point down, so across that line they are within decimetres of the centre of mass.
    const acrossM = (ecef, centre) => {
      const offset = subtract(ecef, centre);
      return norm(subtract(offset, scale(unit(centre), dot(offset, unit(centre)))));
    };
    const errors = tabled.satellites.flatMap(({ satellite, positionM: centre }) => {
      const orbit = model.orbitOf(satellite);
      if (!orbit?.offsetEcef) return [];
      const broadcast = satelliteState(orbit.ephemeris, time).positionEcef;
      expect(distance(add(broadcast, orbit.offsetEcef), centre)).toBeLessThan(3);
      return { precise: acrossM(add(broadcast, orbit.offsetEcef), centre), broadcast: acrossM(broadcast, centre) };
    });
    expect(errors.length).toBeGreaterThanOrEqual(5);
    expect(Math.max(...errors.map(({ precise }) => precise))).toBeLessThan(0.42);
    expect(rootMeanSquare(errors.map(({ broadcast }) => broadcast))).toBeGreaterThan(0.6);
  });

  itNeeds('data')('ocean loading, which then cancels between stations and rover', () => {
    const blq = join(temporaryFolder(), 'loading.blq');
    const rows = ['.03000', '.01000', '.01000', '20.0', '-70.0', '110.0'].map((value) => value.padStart(7).repeat(11));
    writeFileSync(
      blq,
      readStationsFile(PARIS.stations)
        .map(({ name }) => `  ${name}\n${rows.join('\n')}\n`)
        .join(''),
    );
    const [plain, loaded] = [correctionsOf(PARIS), correctionsOf({ ...PARIS, blq, biasInterval: 0 })];
    const time = fromCalendar(2018, 1, 21, 21, 30);
    const [{ markerEcef }] = readStationsFile(PARIS.stations);
    const loadingOf = (stream) => modelAt(stream, time).correctionsAt(markerEcef, time).models.loadingM;
    const expected = oceanLoadingM(readOceanLoading(blq)[0], time);
    expect(Math.hypot(expected.east, expected.north, expected.up)).toBeGreaterThan(0.02);
    expect(loadingOf(plain)).toBeUndefined();
    for (const axis of ['east', 'north', 'up']) expect(loadingOf(loaded)[axis]).toBeCloseTo(expected[axis], 3);

    const [ones, others] = [plain, loaded].map((stream) => solveBytes(readFileSync(PARIS.rover), stream).solutions);
    const differences = fixedDifferences(ones, others);
    expect(differences.length).toBeGreaterThan(90);
    expect(rootMeanSquare(differences.map(({ east, north, up }) => Math.hypot(east, north, up)))).toBeLessThan(0.003);
  });
});
