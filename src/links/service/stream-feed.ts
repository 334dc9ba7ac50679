import type { GnssMessage } from '../../formats/decoder';
import { GnssDecoder } from '../../formats/gnss-decoder';
import { InputError } from '../../formats/input-error';
import type { StationEntry } from '../../formats/stations';
import type { AntennaCalibration } from '../../gnss/antenna';
import { antennaSetup, couldBe } from '../../gnss/antenna-setup';
import type { ObservationEpoch, ReceiverDescription } from '../../gnss/observations';
import { formatToSecond, fromUnixMs, type GpsTime } from '../../gnss/time';
import { distance } from '../../gnss/vector';
import type { Network } from '../../network/network';
import { readAntennas } from '../files';
import { openNetwork } from '../network-setup';
import { InstantAligner, type Punctuality } from './aligner';
import type { Arrival, Feed, Notify, Start, StationBytes } from './feed';
import type { NetworkPlan } from './plan';

/** RTCM names the antenna and its height only every so often, and a station used before that would mislead. */
const DESCRIPTION_WAIT_S = 30;
/** A stated position this far from the stations file's suggests the wrong stream. Less is a matter of frames. */
const WRONG_PLACE_M = 100;
/** Data further than this from the computer's clock is a recording, or the clock is wrong. */
const LONGEST_LATENCY_S = 120;

interface LiveStation {
  readonly entry: StationEntry;
  decoder: GnssDecoder;
  description?: ReceiverDescription;
  /** The antenna that the network has for it, in a form to compare. */
  applied: string;
  firstTime?: GpsTime;
  latencyS?: number;
  punctuality: Punctuality;
}

const antennaKey = ({ antennaType, antennaHeightM }: StationEntry, own: ReceiverDescription): string => {
  const { east = 0, north = 0, up = 0 } = own.antennaOffsetM ?? {};
  return JSON.stringify([antennaType ?? own.antennaType, east, north, antennaHeightM ?? up]);
};

/** Decodes live stations, learns their antennas, and aligns their epochs. */
export class StreamFeed implements Feed {
  readonly network: Network;
  private readonly stations: readonly LiveStation[];
  private readonly aligner: InstantAligner;
  private readonly calibrations = new Map<string, AntennaCalibration[]>();
  private readonly said = new Set<string>();
  private time?: GpsTime;

  constructor(
    private readonly plan: NetworkPlan,
    private readonly start: Start,
    private readonly notify: Notify,
  ) {
    const described = plan.stations.map((entry) => ({ entry, description: {} }));
    this.network = openNetwork(described, { ...plan.options, run: start.run }, (text) => notify('warning', text));
    this.stations = plan.stations.map((entry) => ({
      entry,
      decoder: this.decoderFor(entry),
      applied: antennaKey(entry, {}),
      punctuality: 'waiting',
    }));
    const names = plan.stations.map(({ name }) => name);
    this.aligner = new InstantAligner(names, 1000 * plan.waitS);
    this.time = start.after;
  }

  next(chunks: readonly StationBytes[], nowMs: number): Map<string, ObservationEpoch>[] {
    for (const { station: index, bytes, atMs } of chunks) {
      const station = this.stations[index];
      for (const message of this.decode(station, bytes)) this.accept(station, message, atMs);
    }
    if (this.aligner.wentBack) throw new InputError("The stations' time has gone back.");
    const instants = this.aligner.take(nowMs);
    for (const epochs of instants) {
      [{ time: this.time }] = epochs.values();
      for (const station of this.stations) if (!this.isDescribed(station, this.time)) epochs.delete(station.entry.name);
    }
    for (const station of this.stations) this.reportChange(station, nowMs);
    return instants.filter(({ size }) => size > 0);
  }

  arrivalOf(name: string, nowMs: number): Arrival {
    const { punctuality, lagMs } = this.aligner.stateOf(name, nowMs);
    if (lagMs === undefined) return { punctuality };
    return {
      punctuality,
      lagS: lagMs / 1000,
      latencyS: this.stations.find(({ entry }) => entry.name === name)?.latencyS,
    };
  }

  private decoderFor({ name }: StationEntry): GnssDecoder {
    const { date } = this.plan;
    const near = (): GpsTime => (date === undefined ? fromUnixMs(Date.now()) : (this.time ?? date));
    return new GnssDecoder(`The stream of ${name}`, { near, live: true });
  }

  /** One station's nonsense costs only that station's data. */
  private decode(station: LiveStation, bytes: Uint8Array): GnssMessage[] {
    try {
      return station.decoder.push(bytes);
    } catch (error) {
      const { name } = station.entry;
      this.warnOnce(error instanceof InputError ? error.message : `The stream of ${name} cannot be read (${error}).`);
      station.decoder = this.decoderFor(station.entry);
      return [];
    }
  }

  private accept(station: LiveStation, message: GnssMessage, atMs: number): void {
    if (message.kind === 'ephemeris') this.network.addEphemeris(message.ephemeris);
    else if (message.kind === 'warning') this.notify('warning', message.text);
    else if (message.kind === 'receiver') this.describe(station, message.receiver);
    else if (message.kind === 'epoch') {
      const { time } = message.epoch;
      if (!(time >= (station.firstTime ?? NaN))) station.firstTime = time;
      const latencyS = fromUnixMs(this.start.originUnixMs + atMs) - time;
      station.latencyS = Math.abs(latencyS) < LONGEST_LATENCY_S ? latencyS : undefined;
      this.aligner.add(station.entry.name, message.epoch, atMs);
    }
  }

  private describe(station: LiveStation, description: ReceiverDescription): void {
    const { entry } = station;
    station.description = description;
    const apartM = distance(description.markerEcef ?? entry.markerEcef, entry.markerEcef);
    if (apartM > WRONG_PLACE_M) {
      const apart = `${(apartM / 1000).toFixed(1)} km`;
      this.warnOnce(`${entry.name} states a position ${apart} from that in the stations file. Check its source.`);
    }
    const key = antennaKey(entry, description);
    if (key === station.applied) return;
    station.applied = key;
    const type = entry.antennaType ?? description.antennaType;
    const { calibration, offsetM, warning } = antennaSetup(entry, description, type ? this.calibrationsFor(type) : []);
    if (warning) this.warnOnce(`${entry.name}: ${warning}`);
    this.network.describeStation(entry.name, { antenna: calibration, antennaOffsetM: offsetM });
    this.notify(
      'info',
      `${entry.name} has ${type ?? 'an unnamed antenna'} ${offsetM.up.toFixed(4)} m above its marker.`,
    );
  }

  private calibrationsFor(type: string): AntennaCalibration[] {
    const { antex } = this.plan.options;
    const wanted = (each: string, satellite?: string): boolean => !satellite && couldBe(each, type);
    const warn = (text: string): void => this.warnOnce(text);
    const found = this.calibrations.get(type) ?? (antex === undefined ? [] : readAntennas(antex, { wanted, warn }));
    this.calibrations.set(type, found);
    return found;
  }

  private isDescribed({ entry, description, firstTime }: LiveStation, time: GpsTime): boolean {
    const hasHeight = entry.antennaHeightM !== undefined || description?.markerEcef !== undefined;
    const hasType = this.plan.options.antex === undefined || Boolean(entry.antennaType ?? description?.antennaType);
    if (hasHeight && hasType) return true;
    if (!(time - (firstTime ?? NaN) >= DESCRIPTION_WAIT_S)) return false;
    const missing = [...(hasType ? [] : ['antenna']), ...(hasHeight ? [] : ['antenna_height_m'])].join(' and ');
    this.warnOnce(
      `${entry.name} has not described its antenna, so none is applied. Give ${missing} in the stations file.`,
    );
    return true;
  }

  private reportChange(station: LiveStation, nowMs: number): void {
    const { name } = station.entry;
    const { punctuality, time, lagMs = 0 } = this.aligner.stateOf(name, nowMs);
    if (punctuality === station.punctuality || time === undefined) return;
    station.punctuality = punctuality;
    const at = `${formatToSecond(time)} GPS time`;
    if (punctuality === 'on-time') return this.notify('info', `${name} is delivering, from ${at}.`);
    const faults = {
      waiting: 'has sent no epoch',
      silent: `has sent no epoch since ${at}`,
      late: `is ${(lagMs / 1000).toFixed(1)} s behind the other stations. Check its link, or raise --wait`,
      'wrong-time': `is at ${at}, far from the other stations. Check its source`,
    };
    this.notify('warning', `${name} ${faults[punctuality]}. The network goes on without it.`);
  }

  private warnOnce(text: string): void {
    if (this.said.size > 1000) this.said.clear();
    if (!this.said.has(text)) this.notify('warning', text);
    this.said.add(text);
  }
}
