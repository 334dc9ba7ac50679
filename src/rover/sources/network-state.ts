import { nameOf } from '../../formats/corrections/messages';
import type * as stream from '../../formats/corrections/messages';
import type { Ephemeris } from '../../gnss/ephemeris';
import type { SatelliteId, System } from '../../gnss/signals';
import type { Orbit } from '../../gnss/site';
import type { GpsTime } from '../../gnss/time';
import type { SignalCorrection } from '../corrections';

export type NetworkStation = stream.StationsMessage['stations'][number];

/** One satellite's biases, which last for some epochs. */
interface HeldBiases {
  readonly biases: stream.SatelliteBiases;
  readonly signals: readonly SignalCorrection[];
  /** With the ephemeris that they name, once that has come. */
  orbit?: Orbit;
}

/** All that the stream has said of one satellite, from messages that fit each other. */
export interface SatelliteRecord {
  readonly orbit: Orbit;
  readonly held: HeldBiases;
  readonly clock: stream.SatelliteClock;
  readonly stations: NetworkStation[];
  readonly delays: stream.SlantDelays[];
}

export interface SystemRecord {
  readonly time: GpsTime;
  readonly geometrySdM: number;
  readonly stations: readonly NetworkStation[];
  /** One for each of the stations. */
  readonly zenithDelaysM: readonly number[];
  readonly satellites: ReadonlyMap<SatelliteId, SatelliteRecord>;
}

function isNamed(ephemeris: Ephemeris, { issue, orbitSecondOfWeek, fnav }: stream.EphemerisName): boolean {
  const name = nameOf(ephemeris);
  return name.issue === issue && name.orbitSecondOfWeek === orbitSecondOfWeek && name.fnav === fnav;
}

/** What a rover holds of one run of a network. Where a frame was lost, it keeps the last instant that was whole. */
export class NetworkState {
  models?: stream.StationsMessage['models'];
  readonly stations = new Map<number, NetworkStation>();
  readonly systems = new Map<System, SystemRecord>();
  private readonly ephemerides = new Map<SatelliteId, Ephemeris>();
  private readonly biases = new Map<System, { issue: number; satellites: Map<SatelliteId, HeldBiases> }>();

  constructor(readonly run: number) {}

  accept({ time, ephemerides, messages }: stream.CorrectionEpoch): void {
    for (const ephemeris of ephemerides) this.ephemerides.set(ephemeris.satellite, ephemeris);
    for (const message of messages) {
      if (message.kind === 'biases') this.hold(message);
      if (message.kind !== 'stations') continue;
      this.models = message.models;
      for (const station of message.stations) this.stations.set(station.index, station);
    }
    for (const message of messages) {
      if (message.kind !== 'clocks') continue;
      const record = this.recordOf(time, message, messages);
      if (record) this.systems.set(message.system, record);
    }
  }

  private hold({ system, issue, satellites: listed }: stream.BiasesMessage): void {
    const satellites = new Map<SatelliteId, HeldBiases>();
    for (const biases of listed) {
      const signals = biases.signals.map(({ code, codeBiasM, phaseBiasM, discontinuity, integer }) => ({
        code,
        codeBiasM,
        phaseBiasM,
        discontinuity: this.run * 64 + discontinuity,
        integer,
      }));
      satellites.set(biases.satellite, { biases, signals, orbit: undefined });
    }
    this.biases.set(system, { issue, satellites });
  }

  private orbitOf(held: HeldBiases): Orbit | undefined {
    const { satellite, ephemeris: name, orbitOffsetEcef: offsetEcef } = held.biases;
    const ephemeris = this.ephemerides.get(satellite);
    if (ephemeris !== held.orbit?.ephemeris) {
      held.orbit = ephemeris && isNamed(ephemeris, name) ? { ephemeris, offsetEcef } : undefined;
    }
    return held.orbit;
  }

  private recordOf(
    time: GpsTime,
    clocks: stream.ClocksMessage,
    messages: readonly stream.CorrectionMessage[],
  ): SystemRecord | undefined {
    const biases = this.biases.get(clocks.system);
    if (biases?.issue !== clocks.biasIssue) return undefined;
    const satellites = new Map<SatelliteId, SatelliteRecord>();
    for (const clock of clocks.satellites) {
      const held = biases.satellites.get(clock.satellite);
      const orbit = held && this.orbitOf(held);
      if (held && orbit) satellites.set(clock.satellite, { orbit, held, clock, stations: [], delays: [] });
    }
    const stations: NetworkStation[] = [];
    const zenithDelaysM: number[] = [];
    for (const message of messages) {
      if (message.kind !== 'atmosphere' || message.system !== clocks.system) continue;
      for (const { index, zenithDelayM, satellites: slants } of message.stations) {
        const station = this.stations.get(index);
        if (!station || stations.includes(station)) continue;
        stations.push(station);
        zenithDelaysM.push(zenithDelayM);
        for (const delays of slants) {
          const record = satellites.get(delays.satellite);
          record?.stations.push(station);
          record?.delays.push(delays);
        }
      }
    }
    satellites.forEach((record, satellite) => {
      if (record.stations.length === 0) satellites.delete(satellite);
    });
    const { geometrySdM } = clocks;
    return satellites.size > 0 ? { time, geometrySdM, stations, zenithDelaysM, satellites } : undefined;
  }
}
