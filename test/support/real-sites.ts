// The real sites, solved epoch by epoch so that a test can meddle with the epochs on the way.
import { readFileSync } from 'node:fs';
import { GnssDecoder } from '../../src/formats/gnss-decoder';
import { antennaSetup, couldBe } from '../../src/gnss/antenna-setup';
import { EphemerisStore } from '../../src/gnss/ephemeris-store';
import { localFrame, toEnu, toGeodetic } from '../../src/gnss/geodesy';
import { subtract } from '../../src/gnss/vector';
import { decodeFile, readAntennas, readStationsFile } from '../../src/links/files';
import { openNetwork } from '../../src/links/network-setup';
import { assignFiles, instantsOf } from '../../src/links/station-files';
import { Rover } from '../../src/rover/rover';
import { DEFAULT_SETTINGS } from '../../src/rover/settings';
import { NetworkQueue } from '../../src/rover/sources/network-queue';
import { dataPath } from './needs';
import { describeFile } from './text-files';

const ignore = () => undefined;

/** A site's files and known position, as the acceptance cases have them. */
export const siteNamed = (name) => JSON.parse(readFileSync(dataPath('../acceptance/cases.json'), 'utf8')).sites[name];

/** The network of a site, and its stations' first `count` instants. */
export function networkOf(site, { count = Infinity, entries = readStationsFile(dataPath(site.stations)) } = {}) {
  const stations = assignFiles(entries, 'stations', site.references.map(dataPath));
  const options = { nav: site.nav.map(dataPath), antex: site.antex && dataPath(site.antex) };
  const instants = [...instantsOf(stations, { ephemeris: ignore, warning: ignore, progress: ignore }).take(count)];
  return { network: openNetwork(stations, options, ignore), instants };
}

export const correctionsOf = ({ network, instants }) => instants.flatMap((epochs) => network.solve(epochs) ?? []);

export function roverOf(site, count = Infinity) {
  const path = dataPath(site.rover);
  const own = describeFile(path) ?? {};
  const wanted = (type) => couldBe(type, own.antennaType);
  const calibrations = site.antex && own.antennaType ? readAntennas(dataPath(site.antex), { wanted }) : [];
  const epochs = decodeFile(path, new GnssDecoder(path)).flatMap(({ epoch }) => (epoch ? [epoch] : []));
  return { epochs: [...epochs.take(count)], antenna: antennaSetup({}, own, calibrations) };
}

/** Each solution with `moved`, and its `error` against a position. `wrong` is as the acceptance cases have it. */
export function solveEpochs({ epochs, antenna }, corrections, truth, { restartEveryS = Infinity, ...settings } = {}) {
  const queue = new NetworkQueue();
  for (const instant of corrections) queue.add(instant);
  const frame = localFrame(toGeodetic(truth));
  let [rover, window] = [undefined, undefined];
  return epochs.map((epoch) => {
    const now = Math.floor(Math.round(epoch.time) / restartEveryS);
    if (now !== window) [rover, window] = [new Rover({ ...DEFAULT_SETTINGS, ...settings }), now];
    const surroundings = {
      corrections: queue.modelAt(epoch.time),
      ephemerides: new EphemerisStore(),
      antenna,
      loading: [],
    };
    const solution = rover.solve(epoch, surroundings);
    const error = solution.position && toEnu(frame, subtract(solution.position.ecef, truth));
    const wrong =
      solution.status === 'fixed' && !(Math.hypot(error.east, error.north) <= 0.1 && Math.abs(error.up) <= 0.2);
    return { ...solution, error, wrong, moved: rover.moved };
  });
}

export const fixedShare = (solutions) => solutions.filter(({ status }) => status === 'fixed').length / solutions.length;
export const wrongTimes = (solutions) => solutions.filter(({ wrong }) => wrong).map(({ time }) => time);
