import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { rootMeanSquare } from '../../src/analysis/series';
import { toGeodetic } from '../../src/gnss/geodesy';
import { satelliteState } from '../../src/gnss/orbit';
import { fromCalendar } from '../../src/gnss/time';
import { distance } from '../../src/gnss/vector';
import { Atmosphere } from '../../src/simulator/atmosphere';
import { constellation } from '../../src/simulator/constellation';
import { createScene, DEFAULT_SCENE } from '../../src/simulator/scene';
import { decodeUbx } from '../formats/ubx/support';
import { joinBytes } from '../support/bytes';
import { convbin } from '../support/convbin';
import { itNeeds } from '../support/needs';
import { temporaryFolder } from '../support/programs';

const START = DEFAULT_SCENE.startTime;
const logOf = (receiver, epochs, intervalS, start = START) =>
  joinBytes(...Array.from({ length: epochs }, (_, index) => receiver.observe(start + index * intervalS)));

it('gives the same bytes for the same seed, whatever else is in the scene', () => {
  const log = (options) => logOf(createScene(options).rover, 5, 1);
  expect(log({ seed: 7, stations: 9 })).toEqual(log({ seed: 7 }));
  expect(log({ seed: 8 })).not.toEqual(log({ seed: 7 }));
});

it('sets four dual-frequency stations 60 km apart, and an L1 rover whose first bytes hold its ephemerides', () => {
  const { stations, rover } = createScene();
  expect(stations).toHaveLength(4);
  for (const station of stations) {
    const distancesM = stations
      .filter((other) => other !== station)
      .map((other) => distance(other.markerEcef, station.markerEcef));
    expect(Math.min(...distancesM) / 1000).toBeCloseTo(60, 1);
  }
  const codesOf = ({ epochs }) => epochs[0].satellites[0].signals.map(({ code }) => code);
  expect(codesOf(decodeUbx(stations[0].observe(START)))).toEqual(['1C', '2L']);
  const first = decodeUbx(rover.observe(START));
  expect(codesOf(first)).toEqual(['1C']);
  expect(first.ephemerides.map(({ satellite }) => satellite)).toEqual(
    first.epochs[0].satellites.map(({ satellite }) => satellite),
  );
});

it('keeps six satellites in view and its ephemerides near the truth, for a day across the end of a week', () => {
  const startTime = fromCalendar(2026, 12, 19, 12);
  const { epochs, ephemerides, warnings } = decodeUbx(logOf(createScene({ startTime }).rover, 144, 600, startTime));
  expect(warnings).toEqual([]);
  expect(Math.min(...epochs.map(({ satellites }) => satellites.length))).toBeGreaterThanOrEqual(6);
  expect(new Set(ephemerides.map(({ orbitTime }) => orbitTime)).size).toBe(12);
  const truth = constellation(DEFAULT_SCENE.seed, startTime);
  const errorsM = ephemerides.map((ephemeris) => {
    const time = ephemeris.orbitTime - 3600;
    const { positionEcef } = truth.find(({ id }) => id === ephemeris.satellite).trueState(time);
    return distance(satelliteState(ephemeris, time).positionEcef, positionEcef);
  });
  expect(rootMeanSquare(errorsM)).toBeGreaterThan(0.5);
  expect(Math.max(...errorsM)).toBeLessThan(5);
});

it.each([
  ['quiet', 0.5],
  ['disturbed', 3],
])('gives the %s ionosphere a gradient of about %d mm/km', (level, expected) => {
  const place = toGeodetic(createScene().rover.markerEcef);
  const atmosphere = new Atmosphere(level, place, 1);
  const kilometreNorth = { ...place, latitudeRad: place.latitudeRad + 1 / 6371 };
  const gradients = Array.from({ length: 1000 }, (_, index) => START + index * 300).map(
    (time) =>
      1000 * (atmosphere.verticalIonosphereM(kilometreNorth, time) - atmosphere.verticalIonosphereM(place, time)),
  );
  expect(Math.abs(rootMeanSquare(gradients) / expected - 1)).toBeLessThan(0.15);
});

itNeeds('convbin', 'rnx2rtkp')(
  'gives logs from which RTKLIB fixes the true position, across a renewal of the ephemerides',
  () => {
    const folder = temporaryFolder();
    const { stations, rover } = createScene({ stations: [{ eastKm: 3, northKm: 2 }], roverBands: ['1', '2'] });
    for (const receiver of [rover, stations[0]]) {
      const { obs, nav } = convbin('ubx', logOf(receiver, 120, 10, fromCalendar(2010, 10, 23, 21, 50)));
      writeFileSync(join(folder, `${receiver.name}.obs`), obs);
      writeFileSync(join(folder, `${receiver.name}.nav`), nav);
    }
    const flags = `-p 3 -f 2 -e -r ${stations[0].markerEcef.join(' ')} ROVER.obs SIM1.obs ROVER.nav`.split(' ');
    const output = execFileSync('rnx2rtkp', flags, {
      cwd: folder,
      encoding: 'utf8',
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    const [x, y, z, quality] = output.trimEnd().split('\n').at(-1).split(/ +/).slice(2).map(Number);
    expect(quality).toBe(1);
    expect(distance([x, y, z], rover.markerEcef)).toBeLessThan(0.015);
  },
);

it("gives three bands of each system, under RINEX's names, and ephemerides near the truth across a week's end", () => {
  const startTime = fromCalendar(2026, 12, 19, 22);
  const systems = ['G', 'E', 'C', 'J'];
  const { rover } = createScene({ startTime, systems, roverBands: ['1', '2', '5'] });
  const { satellites } = decodeUbx(rover.observe(startTime)).epochs[0];
  const signals = satellites.map(({ satellite, signals }) => `${satellite[0]} ${signals.map(({ code }) => code)}`);
  expect([...new Set(signals)]).toEqual(['G 1C,2L,5Q', 'E 1C,7Q,5Q', 'C 2I,6I,5P', 'J 1C,2L,5Q']);
  for (const satellite of constellation(1, startTime, systems)) {
    for (let time = startTime; time < startTime + 4 * 3600; time += 1800) {
      const { positionEcef } = satelliteState(satellite.broadcast(time), time);
      expect(distance(positionEcef, satellite.trueState(time).positionEcef)).toBeLessThan(6);
    }
  }
});
