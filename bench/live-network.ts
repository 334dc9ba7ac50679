import type { Command } from 'commander';
import { numberBetween } from '../src/cli/arguments';
import { concatenate } from '../src/formats/bytes';
import { encodeEphemeris } from '../src/formats/rtcm/ephemeris';
import { frameOf } from '../src/formats/rtcm/frame';
import { MsmEncoder } from '../src/formats/rtcm/msm-encoder';
import { UbxDecoder } from '../src/formats/ubx/decoder';
import type { Ephemeris } from '../src/gnss/ephemeris';
import { addSeconds, fromCalendar } from '../src/gnss/time';
import type { Vector3 } from '../src/gnss/vector';
import { type NetworkReport, RunningNetwork } from '../src/links/service/running-network';
import { VirtualStations } from '../src/links/service/virtual-stations';
import type { SimulatedReceiver } from '../src/simulator/receiver';
import { createScene } from '../src/simulator/scene';
import { printTable, type Row } from './table';

const START = fromCalendar(2010, 10, 23, 23, 50);
const SPACING_KM = 40;
const VIRTUAL = { rovers: 100, seconds: 10 };

export function addLiveNetworkBenchmark(program: Command): void {
  program
    .command('live-network')
    .description("the CPU time of the caster's network thread, from simulated stations' MSM7 to the stream")
    .option('--seconds <count>', 'of data at 1 Hz', numberBetween(10, 600, 'from 10 to 600'), 120)
    .action(({ seconds }: { seconds: number }) => {
      // Once to have the code compiled.
      measure(5, seconds);
      const [few, many] = [5, 50].map((count) => measure(count, seconds));
      printTable(
        [few, many].map(({ row, coreShare }) => ({
          ...row,
          'Over 5 stations': (coreShare / few.coreShare).toFixed(1),
        })),
      );
    });
}

/** Each second's bytes: MSM7 and ephemerides. */
function streamOf(receiver: SimulatedReceiver, seconds: number): Uint8Array[] {
  const [decoder, encoder] = [new UbxDecoder(receiver.name), new MsmEncoder({ stationId: 0, level: 7 })];
  const framed = (ephemeris: Ephemeris): Uint8Array => frameOf(encodeEphemeris(ephemeris));
  return Array.from({ length: seconds }, (_, second) => {
    const time = addSeconds(START, second);
    const parts = decoder.push(receiver.observe(time)).flatMap((message) => {
      if (message.kind === 'epoch') return encoder.encode(message.epoch);
      return message.kind === 'ephemeris' ? framed(message.ephemeris) : [];
    });
    return concatenate([...(second % 30 === 0 ? receiver.otherEphemerides(time).map(framed) : []), ...parts]);
  });
}

function cpuSinceS(before: NodeJS.CpuUsage): number {
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** The share of a core that their own thread takes over the last instants, with the rovers spread among the stations. */
function virtualShare(instants: readonly Uint8Array[], stationsEcef: readonly Vector3[]): number {
  const virtual = new VirtualStations(0);
  virtual.answer({ corrections: concatenate(instants.slice(0, -VIRTUAL.seconds)), places: new Map() });
  const places = new Map<number, Vector3>();
  for (let id = 0; id < VIRTUAL.rovers; id++) {
    const [x, y, z] = stationsEcef[id % stationsEcef.length];
    places.set(id, [x + 20 * id, y + 10 * id, z]);
  }
  const before = process.cpuUsage();
  for (const corrections of instants.slice(-VIRTUAL.seconds)) virtual.answer({ corrections, places });
  return cpuSinceS(before) / VIRTUAL.seconds;
}

function measure(count: number, seconds: number): { row: Row; coreShare: number } {
  const { stations } = createScene({
    stations: count,
    stationSpacingKm: SPACING_KM,
    systems: ['G', 'E', 'C'],
    stationBands: ['1', '2'],
    startTime: START,
  });
  const streams = stations.map((receiver) => streamOf(receiver, seconds));
  const entries = stations.map(({ name, markerEcef }) => ({ name, markerEcef, antennaHeightM: 0 }));
  const network = new RunningNetwork(
    { stations: entries, inputs: { kind: 'streams', sources: [] }, options: {}, date: START, waitS: 2 },
    { run: 1, originUnixMs: 0 },
  );
  const sent: Uint8Array[] = [];
  const before = process.cpuUsage();
  let report: NetworkReport | undefined;
  for (let second = 0; second < seconds; second++) {
    const nowMs = 1000 * second;
    const chunks = streams.map((stream, station) => ({ station, bytes: stream[second], atMs: nowMs }));
    for (const { bytes } of network.answer({ chunks, nowMs, wants: 'instants' }).instants) {
      if (bytes.length > 0) sent.push(bytes);
    }
    ({ report } = network.answer({ chunks: [], nowMs, wants: 'report' }));
  }
  const coreShare = cpuSinceS(before) / seconds;
  const sum = (part: 'satellites' | 'fixedSatellites'): number =>
    (report?.stations ?? []).reduce((total, station) => total + station[part], 0);
  const row = {
    Stations: count,
    Instants: sent.length,
    Satellites: report?.satellites ?? 0,
    'Fixed at the end': `${sum('fixedSatellites')} of ${sum('satellites')}`,
    'Stream (kbit/s)': ((8 * concatenate(sent).length) / 1000 / seconds).toFixed(1),
    'Share of a core': coreShare.toFixed(3),
    [`${VIRTUAL.rovers} virtual stations`]: virtualShare(
      sent,
      entries.map(({ markerEcef }) => markerEcef),
    ).toFixed(3),
  };
  return { row, coreShare };
}
