import { zipSync } from 'fflate';
import { describe, expect } from 'vitest';
import { readStationsFile } from '../../src/links/files';
import { assignFiles, instantsOf, stationFilesOf, stationsIn } from '../../src/links/station-files';
import { savedFiles, someEpochs } from '../support/archives';
import { dataPath, itNeeds } from '../support/needs';
import { storedBytes } from '../support/text-files';

const entries = () => readStationsFile(dataPath('paris/stations.csv'));
const hour = (name, from, to) => someEpochs(storedBytes(`paris/${name}021v.18o`), from, to);

function read(files) {
  const [ephemerides, warnings] = [[], []];
  const listener = {
    ephemeris: (each) => ephemerides.push(each),
    warning: (text) => warnings.push(text),
    progress() {},
  };
  const instants = [...instantsOf(assignFiles(entries(), 'stations', savedFiles(files)), listener)];
  return { instants, ephemerides, warnings };
}

describe("stations' files", () => {
  itNeeds('data')('may lie in one archive, hour by hour, with their navigation', () => {
    const zip = zipSync({
      1: hour('ct54', 3, 8),
      2: hour('ct55', 0, 8),
      3: hour('ct54', 0, 5),
      4: storedBytes('paris/ct54021v.18n'),
    });
    const { instants, ephemerides, warnings } = read({ zip });
    expect(instants).toEqual(read({ a: hour('ct54', 0, 8), b: hour('ct55', 0, 8) }).instants);
    expect([instants.length, instants[7].size, ephemerides.length, warnings.length]).toEqual([8, 2, 10, 0]);

    const [path] = savedFiles({ zip });
    const stations = stationsIn(entries(), path, 'zip');
    expect(stations.map((entry) => [entry.name, stationFilesOf(entry, [path]).files.length])).toEqual([
      ['CT54', 2],
      ['CT55', 1],
    ]);
  });

  itNeeds('data')('may include an idle hour, unless the station has nothing else', () => {
    const idle = { ct54a: hour('ct54', 0, 0) };
    expect(read({ ...idle, ct54b: hour('ct54', 0, 2) }).warnings).toEqual([expect.stringMatching(/ct54a .* left out/)]);
    expect(() => read({ ...idle, ct55b: hour('ct55', 0, 2) })).toThrow(/ct54a has a header but no observations/);
  });

  itNeeds('data')('never lose epochs in silence when they were joined in the wrong order', () => {
    const { instants, warnings } = read({ joined: Buffer.concat([hour('ct54', 4, 8), hour('ct54', 0, 4)]) });
    expect(instants).toHaveLength(4);
    expect(warnings).toEqual([expect.stringMatching(/goes back to 2018-01-21 21:00:00, .* give them apart/)]);
  });
});
