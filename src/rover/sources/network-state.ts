import { nameOf } from '../../formats/corrections/messages';
import type * as stream from '../../formats/corrections/messages';
import type { Ephemeris } from '../../gnss/ephemeris';
import type { SatelliteId, System } from '../../gnss/signals';
import type { Orbit } from '../../gnss/site';
import type { GpsTime } from '../../gnss/time';

export type NetworkStation = stream.StationsMessage['stations'][number];

/** All that the stream has said of one satellite, from messages that fit each other. */
export interface SatelliteRecord {
  readonly orbit: Orbit;
  readonly biases: stream.SatelliteBiases;
  readonly clock: stream.SatelliteClock;
  readonly stations: NetworkStation[];
  readonly delays: stream.SlantDelays[];
}

export interface SystemRecord {
  readonly time: GpsTime;
  readonly geometrySdM: number;
  readonly zenithDelaysM: ReadonlyMap<NetworkStation, number>;
  readonly satellites: ReadonlyMap<SatelliteId, SatelliteRecord>;
}

const isNamed = (ephemeris: Ephemeris, { issue, orbitSecondOfWeek, fnav }: stream.EphemerisName): boolean => {
  const name = nameOf(ephemeris);
  return name.issue === issue && name.orbitSecondOfWeek === orbitSecondOfWeek && name.fnav === fnav;
};

/** What a rover holds of one run of a network. Where a frame was lost, it keeps the last instant that was whole. */
export class NetworkState {
  models?: stream.StationsMessage['models'];
  readonly stations = new Map<number, NetworkStation>();
  readonly systems = new Map<System, SystemRecord>();
  private readonly ephemerides = new Map<SatelliteId, Ephemeris>();
  private readonly biases = new Map<System, stream.BiasesMessage>();

  constructor(readonly run: number) {}

  accept({ time, ephemerides, messages }: stream.CorrectionEpoch): void {
    for (const ephemeris of ephemerides) this.ephemerides.set(ephemeris.satellite, ephemeris);
    for (const message of messages) {
      if (message.kind === 'biases') this.biases.set(message.system, message);
      if (message.kind !== 'stations') continue;
      this.models = message.models;
      for (const station of message.stations) this.stations.set(station.index, station);
    }
    for (const message of messages) {
      if (message.kind !== 'clocks') continue;
      const atmosphere = messages.flatMap((each) =>
        each.kind === 'atmosphere' && each.system === message.system ? each.stations : [],
      );
      const record = this.recordOf(time, message, atmosphere);
      if (record) this.systems.set(message.system, record);
    }
  }

  private recordOf(
    time: GpsTime,
    clocks: stream.ClocksMessage,
    atmosphere: readonly stream.StationAtmosphere[],
  ): SystemRecord | undefined {
    const held = this.biases.get(clocks.system);
    if (held?.issue !== clocks.biasIssue) return undefined;
    const satellites = new Map<SatelliteId, SatelliteRecord>();
    for (const clock of clocks.satellites) {
      const biases = held.satellites.find(({ satellite }) => satellite === clock.satellite);
      const ephemeris = this.ephemerides.get(clock.satellite);
      if (!biases || !ephemeris || !isNamed(ephemeris, biases.ephemeris)) continue;
      const orbit = { ephemeris, offsetEcef: biases.orbitOffsetEcef };
      satellites.set(clock.satellite, { orbit, biases, clock, stations: [], delays: [] });
    }
    const zenithDelaysM = new Map<NetworkStation, number>();
    for (const { index, zenithDelayM, satellites: slants } of atmosphere) {
      const station = this.stations.get(index);
      if (!station || zenithDelaysM.has(station)) continue;
      zenithDelaysM.set(station, zenithDelayM);
      for (const delays of slants) {
        const record = satellites.get(delays.satellite);
        record?.stations.push(station);
        record?.delays.push(delays);
      }
    }
    for (const [satellite, { stations }] of satellites) if (stations.length === 0) satellites.delete(satellite);
    return satellites.size > 0 ? { time, geometrySdM: clocks.geometrySdM, zenithDelaysM, satellites } : undefined;
  }
}
