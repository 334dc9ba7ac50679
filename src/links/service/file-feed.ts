import type { ObservationEpoch } from '../../gnss/observations';
import type { GpsTime } from '../../gnss/time';
import type { Network } from '../../network/network';
import { openNetwork } from '../network-setup';
import { instantsOf, stationFilesOf } from '../station-files';
import type { Arrival, Feed, Notify, Start } from './feed';
import type { NetworkPlan } from './plan';

/** Two epochs at the usual slowest interval. */
const SILENT_AFTER_S = 60;

/** The stations' recordings, read as `trigpoint network` reads them. After a restart it goes on where it was. */
export class FileFeed implements Feed {
  readonly network: Network;
  private readonly instants: Generator<Map<string, ObservationEpoch>>;
  private readonly heard = new Map<string, GpsTime>();
  private time: number;

  constructor(plan: NetworkPlan, paths: readonly (readonly string[])[], { run, after }: Start, notify: Notify) {
    const warning = (text: string): void => notify('warning', text);
    const stations = plan.stations.map((entry, index) => stationFilesOf(entry, paths[index], plan.date));
    this.network = openNetwork(stations, { ...plan.options, run }, warning);
    this.instants = instantsOf(stations, {
      ephemeris: (ephemeris) => this.network.addEphemeris(ephemeris),
      warning,
      progress: () => undefined,
    });
    this.time = after ?? -Infinity;
  }

  next(): Map<string, ObservationEpoch>[] | undefined {
    for (let next = this.instants.next(); !next.done; next = this.instants.next()) {
      const [{ time }] = next.value.values();
      if (time <= this.time) continue;
      this.time = time;
      for (const name of next.value.keys()) this.heard.set(name, time);
      return [next.value];
    }
    return undefined;
  }

  arrivalOf(name: string): Arrival {
    const heard = this.heard.get(name);
    return { punctuality: heard === undefined ? 'waiting' : this.time - heard > SILENT_AFTER_S ? 'silent' : 'on-time' };
  }
}
