import type { StationEntry } from '../formats/stations';
import { antennaSetup, couldBe } from '../gnss/antenna-setup';
import { toGeodetic } from '../gnss/geodesy';
import type { ReceiverDescription } from '../gnss/observations';
import { findLoadingRecord } from '../gnss/ocean-loading';
import { PreciseOrbits } from '../gnss/precise-orbit';
import { Network } from '../network/network';
import type { StationSetup } from '../network/station';
import { readAntennas, readEphemerides, readOceanLoading, readPreciseOrbits } from './files';
import { InputError } from '../formats/input-error';
import { LIMITS } from '../formats/corrections/fields';

/** The network's options, with files by their paths. */
export interface NetworkOptions {
  readonly nav?: readonly string[];
  readonly sp3?: string;
  readonly antex?: string;
  readonly blq?: string;
  readonly biasInterval?: number;
  /** See `NetworkSetup`. */
  readonly run?: number;
}

/** Reads the product files and sets up a network of these stations. */
export function openNetwork(
  stations: readonly { readonly entry: StationEntry; readonly description: ReceiverDescription }[],
  { nav = [], sp3, antex, blq, biasInterval, run }: NetworkOptions,
  warn: (text: string) => void,
): Network {
  if (stations.length > LIMITS.stations) {
    throw new InputError(
      `A network has at most ${LIMITS.stations} stations, not ${stations.length}. Split it into cells.`,
    );
  }
  const types = stations.flatMap(({ entry, description }) => entry.antennaType ?? description.antennaType ?? []);
  const wanted = (type: string, satellite?: string): boolean =>
    satellite ? sp3 !== undefined : types.some((own) => couldBe(type, own));
  const antennas = antex === undefined ? [] : readAntennas(antex, { wanted, warn });
  const loadingRecords = blq === undefined ? [] : readOceanLoading(blq, warn);

  let setups = stations.map(({ entry, description }): StationSetup => {
    const { name, markerEcef } = entry;
    const { calibration, offsetM, warning } = antennaSetup(entry, description, antennas);
    if (warning) warn(`${name}: ${warning}`);
    const loading = findLoadingRecord(loadingRecords, name, toGeodetic(markerEcef));
    return { name, markerEcef, antenna: calibration, antennaOffsetM: offsetM, loading };
  });
  const unloaded = setups.filter(({ loading }) => !loading).map(({ name }) => name);
  if (blq !== undefined && unloaded.length > 0) {
    warn(`${blq} has no record for or near ${unloaded.join(', ')}, so ocean loading is applied at no station.`);
    setups = setups.map((setup) => ({ ...setup, loading: undefined }));
  }

  const precise = sp3 === undefined ? undefined : { orbits: new PreciseOrbits(readPreciseOrbits(sp3, warn)), antennas };
  const network = new Network({ stations: setups, precise, biasIntervalS: biasInterval, run });
  for (const ephemeris of readEphemerides(nav, warn)) network.addEphemeris(ephemeris);
  return network;
}
