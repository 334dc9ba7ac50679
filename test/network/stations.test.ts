import { expect } from 'vitest';
import { readStationsFile } from '../../src/links/files';
import { StationChecks } from '../../src/rover/station-checks';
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
import { describeFile } from '../support/text-files';

const it = itNeeds('data');

/** A site whose rover is one more station. `moved` gives other coordinates for some. */
function withRover(siteName, name, count, moved = {}) {
  const site = siteNamed(siteName);
  const entries = [...readStationsFile(dataPath(site.stations)), { name, markerEcef: site.truth }].map((entry) => ({
    ...entry,
    markerEcef: moved[entry.name] ?? entry.markerEcef,
  }));
  return networkOf({ ...site, references: [...site.references, site.rover] }, { count, entries });
}
const holpHeader = () => describeFile(dataPath('los-angeles/holp2620.17o')).markerEcef;

it('finds no fault with right coordinates', () => {
  expect(correctionsOf(withRover('los-angeles', 'LBCH', 240)).flatMap(({ warnings }) => warnings)).toEqual([]);
});

it('names HOLP at its header position, 8 cm off, and leaves it out', () => {
  const instants = correctionsOf(withRover('los-angeles', 'LBCH', 120, { HOLP: holpHeader() }));
  const warnings = instants.flatMap((instant) => instant.warnings);
  expect(warnings).toEqual([expect.stringMatching(/^The coordinates of HOLP disagree .* put it [789] cm /)]);
  const sent = instants.at(-1).messages.find(({ kind }) => kind === 'atmosphere');
  expect(sent.stations.map(({ index }) => index)).toEqual([0, 2]);
});

it('names both of two stations that disagree', () => {
  const site = siteNamed('los-angeles');
  const [torp] = readStationsFile(dataPath(site.stations));
  const entries = [torp, { name: 'HOLP', markerEcef: holpHeader() }];
  const warnings = correctionsOf(networkOf(site, { count: 60, entries })).flatMap((instant) => instant.warnings);
  expect(warnings).toEqual([expect.stringMatching(/^The coordinates of TORP and HOLP disagree .* [789] cm /)]);
});

it('keeps a pivot that is 2 m off from giving a rover a wrong fix', () => {
  const site = siteNamed('paris');
  const [pivot, ...others] = readStationsFile(dataPath(site.stations));
  const entries = [{ ...pivot, markerEcef: pivot.markerEcef.with(1, pivot.markerEcef[1] + 2) }, ...others];
  const solutions = solveEpochs(roverOf(site), correctionsOf(networkOf(site, { entries })), site.truth);
  expect(wrongTimes(solutions)).toEqual([]);
  expect(fixedShare(solutions)).toBeGreaterThan(0.9);
});

it('keeps a rover fixed while each station in turn, the pivot first, leaves and returns', () => {
  const site = siteNamed('paris');
  const { network, instants } = networkOf(site);
  const away = (k) => (k % 40 >= 15 && k % 40 < 30 ? network.stations[Math.floor(k / 40)].name : undefined);
  const thinned = instants.map((epochs, k) => new Map([...epochs].filter(([name]) => name !== away(k))));
  const corrections = correctionsOf({ network, instants: thinned });
  for (const bands of ['all', 'L1']) {
    const solutions = solveEpochs(roverOf(site), corrections, site.truth, { bands });
    expect(wrongTimes(solutions)).toEqual([]);
    expect(fixedShare(solutions.slice(10))).toBe(1);
  }
});

it('solves each of four stations as a rover from the rest', () => {
  const { network, instants } = withRover('paris', 'MLVL', Infinity);
  const checks = new StationChecks(network);
  for (const epochs of instants) checks.observe(network.solve(epochs));
  const reports = checks.reports();
  expect(reports.map(({ name }) => name)).toEqual(['SMNE', 'CT54', 'CT55', 'MLVL']);
  for (const { asRover, excluded } of reports) {
    expect(excluded).toBe(false);
    expect(asRover.starts).toBeGreaterThan(1);
    // A station that took part in its own corrections would show no error at all.
    expect(asRover.horizontalErrorM).toBeGreaterThan(0.003);
    expect(asRover.horizontalErrorM).toBeLessThan(0.03);
  }
});
