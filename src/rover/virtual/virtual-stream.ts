import { concatenate } from '../../formats/bytes';
import type { CorrectionEpoch } from '../../formats/corrections/messages';
import { encodeEphemeris } from '../../formats/rtcm/ephemeris';
import { frameOf } from '../../formats/rtcm/frame';
import { MsmEncoder } from '../../formats/rtcm/msm-encoder';
import { encodeEquipment, encodePosition } from '../../formats/rtcm/station';
import type { KeplerEphemeris } from '../../gnss/ephemeris';
import { toGeodetic } from '../../gnss/geodesy';
import type { SatelliteId } from '../../gnss/signals';
import type { GpsTime } from '../../gnss/time';
import { distance, type Vector3 } from '../../gnss/vector';
import { NetworkModel } from '../sources/network-model';
import { isSameEphemeris, VirtualStation } from './virtual-station';

/** Further from every station than this, a virtual station would be a pretence even for code. */
export const VIRTUAL_REACH_M = 200_000;
export const VIRTUAL_HEIGHTS_M = { least: -500, most: 10_000 } as const;
const REPEAT_S = { position: 10, ephemeris: 60 };
/** The IGS's name for an antenna whose offsets and variations are zero. */
const NULL_ANTENNA = 'ADVNULLANTENNA';
const POSITION_STEPS_PER_M = 10_000;

export function isNearGround(positionEcef: Vector3): boolean {
  const { heightM } = toGeodetic(positionEcef);
  return heightM >= VIRTUAL_HEIGHTS_M.least && heightM <= VIRTUAL_HEIGHTS_M.most;
}

/** A network's corrections as they stand, shared by all its virtual stations. */
export class VirtualNetwork {
  readonly model = new NetworkModel();
  private readonly stations = new Map<number, Vector3>();
  private run?: number;

  accept(epoch: CorrectionEpoch): void {
    if (epoch.run !== this.run) this.stations.clear();
    this.run = epoch.run;
    for (const message of epoch.messages) {
      if (message.kind !== 'stations') continue;
      for (const { index, positionEcef } of message.stations) this.stations.set(index, positionEcef);
    }
    this.model.accept(epoch);
  }

  /** Undefined until the stream has named its stations. */
  nearestStationM(positionEcef: Vector3): number | undefined {
    const distancesM = Array.from(this.stations.values(), (station) => distance(station, positionEcef));
    return distancesM.length > 0 ? Math.min(...distancesM) : undefined;
  }
}

/** One virtual station as RTCM 3: 1005, 1033, ephemerides and MSM. */
export class VirtualStream {
  readonly station: VirtualStation;
  /** How many satellites had a phase at the last epoch. */
  phaseCount = 0;
  private readonly encoder: MsmEncoder;
  private readonly sent = new Map<SatelliteId, { readonly ephemeris: KeplerEphemeris; readonly time: GpsTime }>();
  private describedAt = -Infinity;

  constructor(
    [x, y, z]: Vector3,
    private readonly stationId = 0,
  ) {
    const asSent = (metres: number): number => Math.round(metres * POSITION_STEPS_PER_M) / POSITION_STEPS_PER_M;
    this.station = new VirtualStation([asSent(x), asSent(y), asSent(z)]);
    // Every RTK rover that reads MSM reads level 4.
    this.encoder = new MsmEncoder({ stationId, level: 4 });
  }

  /** No bytes for an instant without corrections. */
  encode({ model }: VirtualNetwork, time: GpsTime): Uint8Array {
    const epoch = this.station.observe(model, time);
    if (!epoch) return new Uint8Array();
    this.phaseCount = epoch.satellites.filter(({ signals }) => signals[0].phaseCycles !== undefined).length;
    const payloads = [...this.description(time), ...epoch.ephemerides.flatMap((each) => this.ifDue(each, time))];
    return concatenate([...payloads.map((payload) => frameOf(payload)), this.encoder.encode(epoch)]);
  }

  private description(time: GpsTime): Uint8Array[] {
    if (Math.abs(time - this.describedAt) < REPEAT_S.position) return [];
    this.describedAt = time;
    const { stationId, station } = this;
    const described = { stationId, antennaEcef: station.positionEcef, virtual: true, antennaType: NULL_ANTENNA };
    return [encodePosition(described), encodeEquipment(described, 'TRIGPOINT')];
  }

  private ifDue(ephemeris: KeplerEphemeris, time: GpsTime): Uint8Array[] {
    const sent = this.sent.get(ephemeris.satellite);
    if (sent && isSameEphemeris(ephemeris, sent.ephemeris) && Math.abs(time - sent.time) < REPEAT_S.ephemeris)
      return [];
    this.sent.set(ephemeris.satellite, { ephemeris, time });
    return [encodeEphemeris(ephemeris)];
  }
}
