import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { median } from '../../src/estimation/statistics';
import { localFrame, RAD_PER_DEG, toEcef, toEnu, toGeodetic } from '../../src/gnss/geodesy';
import { subtract } from '../../src/gnss/vector';
import { dataPath, itNeeds } from '../support/needs';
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
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

it('fixes two u-blox receivers at once on three systems', () => {
  const site = siteNamed('santo-domingo');
  const corrections = correctionsOf(networkOf(site, { count: 300 }));
  for (const bands of ['L1', 'all']) {
    const all = solveEpochs(roverOf(site, 300), corrections, site.truth, { bands, restartEveryS: 600 });
    const solutions = all.filter(({ time }) => time >= corrections[40].time && time <= corrections.at(-1).time);
    expect(wrongTimes(solutions)).toEqual([]);
    expect(fixedShare(solutions)).toBeGreaterThan(0.98);
    const fixed = solutions.filter(({ status }) => status === 'fixed');
    expect(rms(fixed.map(({ error }) => Math.hypot(error.east, error.north)))).toBeLessThan(0.0055);
    expect(
      new Set(
        fixed.flatMap(({ satellites }) =>
          satellites.filter(({ use }) => use === 'fixed').map(({ satellite }) => satellite[0]),
        ),
      ),
    ).toEqual(new Set('GEC'));
  }
});

it('converges sooner on one band with GLONASS, which it never fixes', () => {
  const paris = siteNamed('paris');
  const site = { ...paris, nav: [...paris.nav, 'paris/mlvl021v.18g'] };
  const [rover, corrections] = [roverOf(site), correctionsOf(networkOf(site))];
  const [gps, both] = [['G'], ['G', 'R']].map((systems) =>
    solveEpochs(rover, corrections, site.truth, { systems, bands: 'L1', restartEveryS: 600 }),
  );
  expect(wrongTimes(both)).toEqual([]);
  expect(fixedShare(both)).toBeGreaterThan(fixedShare(gps) + 0.05);
  const uses = both.flatMap(({ satellites }) =>
    satellites.filter(({ satellite }) => satellite[0] === 'R').map(({ use }) => use),
  );
  expect(uses).toContain('used');
  expect(uses).not.toContain('fixed');
});

/** The receiver's own fixed positions against another base, from its GGA sentences, by GPS second of the day. */
function ownFixes(path) {
  const text = gunzipSync(readFileSync(dataPath(path))).toString('latin1');
  const gga = /\$GNGGA,(\d\d)(\d\d)(\d\d)\.\d+,(\d\d)([\d.]+),N,(\d{3})([\d.]+),W,4,\d+,[\d.]*,([-\d.]+),M,([-\d.]+)/g;
  return new Map(
    Array.from(text.matchAll(gga), (match) => {
      const [hour, minute, second, north, northMinutes, west, westMinutes, heightM, geoidM] = match
        .slice(1)
        .map(Number);
      const [latitudeRad, longitudeRad] = [north + northMinutes / 60, -west - westMinutes / 60].map(
        (d) => d * RAD_PER_DEG,
      );
      return [
        3600 * hour + 60 * minute + second + 18,
        toEcef({ latitudeRad, longitudeRad, heightM: heightM + geoidM }),
      ];
    }),
  );
}

it("follows the walking receiver's own track within the precision that it reports", () => {
  const galway = siteNamed('galway');
  const files = { references: ['galway/glw1277p.18o'], nav: ['galway/glw1277p.18n', 'galway/glw1277p.18g'] };
  const site = { ...galway, ...files, rover: 'galway/rover-20181004-1532.ubx.gz' };
  const track = ownFixes(site.rover);
  const frame = localFrame(toGeodetic(site.truth));
  const differences = solveEpochs(roverOf(site), correctionsOf(networkOf(site)), site.truth).flatMap(
    ({ time, status, position }) => {
      const own = track.get(Math.round(time) % 86_400);
      if (!own || !['float', 'fixed'].includes(status)) return [];
      const { east, north } = toEnu(frame, subtract(position.ecef, own));
      return { status, east, north, sdM: Math.hypot(position.sdM.east, position.sdM.north) };
    },
  );
  // The track's base is a constant way off.
  const [east, north] = ['east', 'north'].map((axis) => median(differences.map((each) => each[axis])));
  const compared = differences.map((each) => ({ ...each, apartM: Math.hypot(each.east - east, each.north - north) }));
  expect(compared.length).toBeGreaterThan(500);
  expect(compared.filter(({ status, apartM }) => status === 'fixed' && apartM > 0.1)).toEqual([]);
  expect(compared.filter(({ apartM, sdM }) => apartM < 3 * sdM).length / compared.length).toBeGreaterThan(0.9);
});
