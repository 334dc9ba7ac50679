import type { Command } from 'commander';
import { join } from 'node:path';
import { numberBetween } from '../src/cli/arguments';
import { encodeCorrections } from '../src/formats/corrections/encode';
import { MsmEncoder } from '../src/formats/rtcm/msm-encoder';
import type { ObservationEpoch } from '../src/gnss/observations';
import { readStationsFile } from '../src/links/files';
import { openNetwork } from '../src/links/network-setup';
import { assignFiles, instantsOf } from '../src/links/station-files';
import type { StationEpoch } from '../src/network/station';
import { DATA } from './real-data';
import { printTable, type Row } from './table';

interface Flags {
  readonly data: string;
  readonly minutes: number;
  readonly biasInterval?: number;
}

/** Folders of the test data, each with its navigation file and then its stations' observations. */
const SITES: Readonly<Record<string, readonly string[]>> = {
  'los-angeles': ['brdc2620.17n', 'torp2620.17o', 'holp2620.17o'],
  paris: ['mlvl021v.18n', 'smne021v.18o', 'ct54021v.18o', 'ct55021v.18o'],
  netherlands: ['CBW100NLD_R_20210010000_01D_MN.rnx', 'wsra0010.21o', 'zegv0010.21d', 'delf0010.21d', 'eijs0010.21d'],
  basque: ['BRDC00WRD_R_20261200800_06H_MN.rnx', 'SCOA00FRA_R_20261201000_02H_30S_MO.rnx'],
  galway: ['glw1277m.18n', 'glw1277m.18o'],
  'santo-domingo': ['base.nav', 'base.obs'],
};

export function addBitRateBenchmark(program: Command): void {
  program
    .command('bit-rate')
    .description("the correction stream's bit rate beside MSM4 from the same real stations")
    .option('--data <folder>', 'the test data', DATA)
    .option('--minutes <count>', 'the most to use of each site', numberBetween(1, 1440, 'from 1 to 1440'), 1440)
    .option('--bias-interval <seconds>', "(default: the network's)", numberBetween(0, 600, 'from 0 to 600 seconds'))
    .action((flags: Flags) => {
      console.log(
        "Bits a second, with framing, at the stations' own interval. MSM4 has the signals that the network uses.\n",
      );
      printTable(Object.keys(SITES).map((site) => bitRates(site, flags)));
    });
}

/** Other systems, bands and tracking modes would flatter the stream. */
function usedPart({ time, satellites }: ObservationEpoch, used: StationEpoch): ObservationEpoch {
  const kept = satellites.flatMap(({ satellite, signals }) => {
    const codes = used.satellites.get(satellite)?.signals.map(({ code }) => code);
    return codes ? { satellite, signals: signals.filter(({ code }) => codes.includes(code)) } : [];
  });
  return { time, satellites: kept };
}

function bitRates(site: string, { data, minutes, biasInterval }: Flags): Row {
  const [stationsPath, nav, ...paths] = ['stations.csv', ...SITES[site]].map((name) => join(data, site, name));
  const ignore = (): void => undefined;
  const stations = assignFiles(readStationsFile(stationsPath), stationsPath, paths);
  const network = openNetwork(stations, { nav: [nav], biasInterval }, ignore);
  const encoders = stations.map((_, stationId) => new MsmEncoder({ stationId, level: 4 }));
  const bytes = { whole: 0, corrections: 0, msm: 0 };
  const times: number[] = [];
  for (const epochs of instantsOf(stations, { ephemeris: ignore, warning: ignore, progress: ignore })) {
    const solved = network.solve(epochs);
    if (!solved) continue;
    if (solved.time - times[0] >= 60 * minutes) break;
    times.push(solved.time);
    bytes.whole += encodeCorrections(solved).length;
    bytes.corrections += encodeCorrections({ ...solved, ephemerides: [] }).length;
    for (const [{ index, name }, used] of solved.observed) {
      const epoch = epochs.get(name);
      if (epoch) bytes.msm += encoders[index].encode(usedPart(epoch, used)).length;
    }
  }
  const intervalS = (times[times.length - 1] - times[0]) / (times.length - 1);
  const rate = (count: number): string => ((8 * count) / (times.length * intervalS)).toFixed(0);
  return {
    Site: site,
    Stations: stations.length,
    'Interval (s)': intervalS.toFixed(0),
    Stream: rate(bytes.whole),
    'Stream without ephemerides': rate(bytes.corrections),
    'MSM4 without ephemerides': rate(bytes.msm),
    'Stream over MSM4, both without': (bytes.corrections / bytes.msm).toFixed(2),
  };
}
