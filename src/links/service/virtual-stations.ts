import { CorrectionAssembler } from '../../formats/corrections/stream';
import { concatenate } from '../../formats/bytes';
import { RtcmFramer } from '../../formats/rtcm/frame';
import { toGeodetic } from '../../gnss/geodesy';
import { distance, type Vector3 } from '../../gnss/vector';
import { isNearGround, VIRTUAL_REACH_M, VirtualNetwork, VirtualStream } from '../../rover/virtual/virtual-stream';

export interface VirtualRequest {
  /** The correction stream since the last request. */
  readonly corrections: Uint8Array;
  /** Where each client is, by its id. */
  readonly places: ReadonlyMap<number, Vector3>;
}

/** By client. One that the network cannot serve has the reason, to continue a sentence. */
export type VirtualReply = Map<number, Uint8Array | string>;

/** A new station costs the rover its fix, so the old one is kept until the rover has gone this far. */
const MOVED_M = { along: 5000, up: 150 };
const STATION_IDS = 4096;

/** A virtual station for each client of a mountpoint. */
export class VirtualStations {
  private readonly framer = new RtcmFramer();
  private readonly assembler = new CorrectionAssembler('The network');
  private readonly network = new VirtualNetwork();
  private readonly streams = new Map<number, VirtualStream>();

  /** `lastId` is the one before the first station's. A rover tells a new station by its id. */
  constructor(private lastId: number) {}

  answer({ corrections, places }: VirtualRequest): VirtualReply {
    for (const id of this.streams.keys()) if (!places.has(id)) this.streams.delete(id);
    const parts = new Map([...places.keys()].map((id) => [id, [] as Uint8Array[]]));
    for (const instant of this.framer.push(corrections).flatMap((frame) => this.assembler.push(frame))) {
      this.network.accept(instant);
      for (const [id, place] of places) {
        if (!this.refusalOf(place)) parts.get(id)?.push(this.streamFor(id, place).encode(this.network, instant.time));
      }
    }
    return new Map([...places].map(([id, place]) => [id, this.refusalOf(place) ?? concatenate(parts.get(id) ?? [])]));
  }

  private refusalOf(place: Vector3): string | undefined {
    const nearestM = this.network.nearestStationM(place) ?? 0;
    if (nearestM > VIRTUAL_REACH_M) return `it is ${Math.round(nearestM / 1000)} km from the nearest station`;
    return isNearGround(place) ? undefined : 'its height is not near the ground';
  }

  private streamFor(id: number, place: Vector3): VirtualStream {
    const known = this.streams.get(id);
    if (known && !hasMoved(known.station.positionEcef, place)) return known;
    const stream = new VirtualStream(place, (this.lastId = (this.lastId + 1) % STATION_IDS));
    this.streams.set(id, stream);
    return stream;
  }
}

const hasMoved = (from: Vector3, to: Vector3): boolean =>
  distance(from, to) > MOVED_M.along || Math.abs(toGeodetic(to).heightM - toGeodetic(from).heightM) > MOVED_M.up;
