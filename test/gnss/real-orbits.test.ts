import { expect } from 'vitest';
import { EphemerisStore } from '../../src/gnss/ephemeris-store';
import { groupDelayS, isGeostationary, satelliteState } from '../../src/gnss/orbit';
import { frequencyHz, SPEED_OF_LIGHT_M_S } from '../../src/gnss/signals';
import { distance, dot, subtract } from '../../src/gnss/vector';
import { readEphemerides, readPreciseOrbits } from '../../src/links/files';
import { dataPath, itNeeds } from '../support/needs';

const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

/** Precise clocks leave out relativity, which is −2 r·v / c² (IS-GPS-200, 20.3.3.3.3.1). */
function relativityS(ephemeris, time) {
  const [before, now, after] = [-0.5, 0, 0.5].map((offsetS) => satelliteState(ephemeris, time, offsetS).positionEcef);
  return (-2 * dot(now, subtract(after, before))) / SPEED_OF_LIGHT_M_S ** 2;
}

/** Precise clocks are those of the ionosphere-free code on these bands. */
function pairDelayS(ephemeris) {
  if (ephemeris.kind === 'glonass') return 0;
  const system = ephemeris.satellite[0];
  const [first, second] = { G: '12', J: '12', E: '15', C: '26' }[system];
  const weight = 1 / (1 - (frequencyHz(system, second) / frequencyHz(system, first)) ** 2);
  return weight * groupDelayS(ephemeris, first) + (1 - weight) * groupDelayS(ephemeris, second);
}

itNeeds('data')('follows the precise orbits and clocks through a day of five systems', () => {
  const store = new EphemerisStore();
  const navigation = dataPath('samples/rinex/rinex3-mixed-nav-esbc.rnx.gz');
  for (const ephemeris of readEphemerides([navigation], () => {})) store.add(ephemeris);
  const errors = readPreciseOrbits(dataPath('samples/rinex/sp3d-multi-gnss.sp3.gz')).flatMap(({ time, satellites }) =>
    satellites.flatMap(({ satellite, positionM, clockS }) => {
      const ephemeris = store.best(satellite, time);
      if (!ephemeris || clockS === undefined) return [];
      const state = satelliteState(ephemeris, time);
      const clockM =
        (state.clockS - relativityS(ephemeris, time) - pairDelayS(ephemeris) - clockS) * SPEED_OF_LIGHT_M_S;
      const beidou = isGeostationary(satellite) ? 'geostationary' : satellite < 'C19' ? 'BeiDou-2' : 'BeiDou-3';
      const kind = satellite[0] === 'C' ? beidou : satellite[0];
      return [{ kind, orbitM: distance(state.positionEcef, positionM), clockM }];
    }),
  );
  // The limits allow for the metre or two from the centre of mass to the antenna, and for each system's time offset.
  for (const [kind, fewest, orbitLimitM] of [
    ['G', 2000, 2],
    ['R', 900, 4],
    ['E', 1400, 2],
    ['J', 60, 3],
    ['BeiDou-2', 400, 3],
    ['BeiDou-3', 800, 2],
    ['geostationary', 90, 20],
  ]) {
    const own = errors.filter((error) => error.kind === kind);
    const offsetM = own.reduce((sum, { clockM }) => sum + clockM, 0) / own.length;
    expect.soft(own.length, kind).toBeGreaterThan(fewest);
    expect.soft(rms(own.map(({ orbitM }) => orbitM)), kind).toBeLessThan(orbitLimitM);
    expect.soft(rms(own.map(({ clockM }) => clockM - offsetM)), kind).toBeLessThan({ 'BeiDou-2': 2, R: 4 }[kind] ?? 1);
  }
});
