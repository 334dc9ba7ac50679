import type { SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { SAME_INSTANT_S } from '../network/cadence';
import type { NetworkEpoch } from '../network/network';
import { datumName, epochBiases, type EpochBias } from './epoch-biases';

/** The paper's interval. Faster epochs would add memory and no evidence, as code errors last longer than this. */
export const SAMPLE_INTERVAL_S = 30;
const LONGEST_GAP_S = 600;

export interface ArcSample {
  readonly time: GpsTime;
  readonly elevationRad: number;
  /** Eq. 2, less the broadcast clock, and eq. 3, averaged over the stations: both as they are sent. */
  readonly clockM: number;
  readonly ionosphereM: number;
  readonly estimate: EpochBias['estimate'];
}

/** A stretch of one satellite on one band, over which its phase bias absorbs one and the same ambiguity. */
export interface Arc extends Omit<EpochBias, 'estimate'> {
  readonly samples: ArcSample[];
}

/** Gathers a network's estimates into arcs. */
export class ArcRecorder {
  readonly arcs: Arc[] = [];
  private readonly latest = new Map<string, Arc>();
  private sampledAt = -Infinity;

  add({ time, solutions, messages }: NetworkEpoch): void {
    if (time - this.sampledAt < SAMPLE_INTERVAL_S - SAME_INSTANT_S) return;
    this.sampledAt = time;
    const stations = messages.flatMap((message) => (message.kind === 'atmosphere' ? message.stations : []));
    const zenithDelaysM = new Map(stations.map(({ index, zenithDelayM }) => [index, zenithDelayM]));
    const clocks = messages.flatMap((message) => (message.kind === 'clocks' ? message.satellites : []));
    for (const { satellites } of solutions) {
      for (const { estimate, ...signal } of epochBiases(satellites, zenithDelaysM)) {
        const isOwn = ({ satellite }: { satellite: SatelliteId }): boolean => satellite === signal.satellite;
        const [network, clock] = [satellites.find(isOwn), clocks.find(isOwn)];
        if (!network || !clock) continue;
        const { elevationRad } = network.observed.sight;
        const { clockM, ionosphereM } = clock;
        this.arcOf(signal, time).samples.push({ time, elevationRad, clockM, ionosphereM, estimate });
      }
    }
  }

  /** A bias that rests on another pair of codes is another quantity, so each pair has arcs of its own. */
  private arcOf(signal: Omit<Arc, 'samples'>, time: GpsTime): Arc {
    const key = `${signal.satellite} ${datumName(signal)}`;
    const known = this.latest.get(key);
    if (known?.discontinuity === signal.discontinuity && time - endOf(known) <= LONGEST_GAP_S) return known;
    const arc = { ...signal, samples: [] };
    this.latest.set(key, arc);
    this.arcs.push(arc);
    return arc;
  }
}

export const startOf = ({ samples }: Arc): GpsTime => samples[0].time;
export const endOf = ({ samples }: Arc): GpsTime => samples[samples.length - 1].time;
