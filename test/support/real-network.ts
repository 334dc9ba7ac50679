import { concatenate } from '../../src/formats/bytes';
import { readStationsFile } from '../../src/links/files';
import { openNetwork } from '../../src/links/network-setup';
import { assignFiles, instantsOf } from '../../src/links/station-files';
import { dataPath } from './needs';

const ignore = () => undefined;

export const PARIS = {
  stations: dataPath('paris/stations.csv'),
  observations: ['smne', 'ct54', 'ct55'].map((name) => dataPath(`paris/${name}021v.18o`)),
  nav: [dataPath('paris/mlvl021v.18n')],
  antex: dataPath('antennas/igs05.atx'),
  rover: dataPath('paris/mlvl021v.18o'),
};

export const BASQUE = {
  stations: dataPath('basque/stations.csv'),
  observations: [dataPath('basque/SCOA00FRA_R_20261201000_02H_30S_MO.rnx')],
  nav: [dataPath('basque/BRDC00WRD_R_20261200800_06H_MN.rnx')],
  antex: dataPath('basque/igs20_pasa_scoa_gps.atx'),
};

/** A site's network, with the `instants` to give it. The site may have any of the network's options. */
export function openSite(site) {
  const stations = assignFiles(readStationsFile(site.stations), site.stations, site.observations);
  const instants = instantsOf(stations, { ephemeris: ignore, warning: ignore, progress: ignore });
  return { network: openNetwork(stations, site, ignore), instants };
}

/** The correction stream that `network` would write. */
export function correctionsOf(site) {
  const { network, instants } = openSite(site);
  return concatenate(Array.from(instants, (epochs) => network.process(epochs)));
}
