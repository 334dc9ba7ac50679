import { encodeCorrections } from '../../formats/corrections/encode';
import type { ObservationEpoch } from '../../gnss/observations';
import { formatToSecond, type GpsTime } from '../../gnss/time';
import type { NetworkEpoch } from '../../network/network';
import { StationChecks, type StationReport } from '../../rover/station-checks';
import { DetailKeeper, type NetworkDetails } from './details';
import type { Arrival, Feed, ServiceNotice, Start, StationBytes } from './feed';
import { FileFeed } from './file-feed';
import type { NetworkPlan } from './plan';
import { StreamFeed } from './stream-feed';

export interface SolvedInstant {
  readonly time: GpsTime;
  /** Its part of the correction stream, which may be nothing. */
  readonly bytes: Uint8Array;
}

export interface StationStatus extends StationReport, Arrival {
  /** Above the mask, with an orbit and a phase. */
  readonly satellites: number;
  /** Those whose ambiguities are fixed to the network's, so that they shape the corrections. */
  readonly fixedSatellites: number;
}

export interface NetworkReport {
  /** Of the last corrections. */
  readonly time?: GpsTime;
  /** Between the last two. */
  readonly intervalS?: number;
  readonly satellites: number;
  /** Why observations give no corrections, as a sentence. */
  readonly fault?: string;
  readonly stations: readonly StationStatus[];
}

export interface NetworkRequest {
  readonly chunks: readonly StationBytes[];
  readonly nowMs: number;
  readonly wants: 'instants' | 'report' | 'details';
}

export interface NetworkReply {
  readonly instants: readonly SolvedInstant[];
  readonly notices: readonly ServiceNotice[];
  readonly ended?: boolean;
  readonly report?: NetworkReport;
  readonly details?: NetworkDetails;
}

/** Receivers take this long to collect their ephemerides, and slow stations to reach a common epoch. */
const PATIENCE_S = 90;

/** One run of the network: from the stations' bytes to the correction stream, and what there is to say of it. */
export class RunningNetwork {
  private readonly feed: Feed;
  private readonly checks: StationChecks;
  private readonly details?: DetailKeeper;
  private readonly notices: ServiceNotice[] = [];
  private counts = new Map<string, Pick<StationStatus, 'satellites' | 'fixedSatellites'>>();
  private state: Omit<NetworkReport, 'stations'> = { satellites: 0 };
  private firstTime?: GpsTime;

  constructor(plan: NetworkPlan, start: Start) {
    const notify = (level: ServiceNotice['level'], text: string): void => void this.notices.push({ level, text });
    const { inputs } = plan;
    this.feed =
      inputs.kind === 'files' ? new FileFeed(plan, inputs.paths, start, notify) : new StreamFeed(plan, start, notify);
    this.checks = new StationChecks(this.feed.network);
    if (plan.detailed) this.details = new DetailKeeper(this.feed.network);
  }

  answer({ chunks, nowMs, wants }: NetworkRequest): NetworkReply {
    const ready = wants === 'instants' ? this.feed.next(chunks, nowMs) : [];
    if (!ready) this.details?.finish();
    return {
      instants: (ready ?? []).map((epochs) => this.solve(epochs)),
      notices: this.notices.splice(0),
      ended: !ready,
      report: wants === 'report' ? this.report(nowMs) : undefined,
      details: wants === 'details' ? this.details?.at(nowMs) : undefined,
    };
  }

  private solve(epochs: ReadonlyMap<string, ObservationEpoch>): SolvedInstant {
    const [{ time }] = epochs.values();
    this.firstTime ??= time;
    const solved = this.feed.network.solve(epochs);
    if (!solved) {
      if (time - (this.state.time ?? this.firstTime) >= PATIENCE_S && !this.state.fault) this.complain(time);
      return { time, bytes: new Uint8Array() };
    }
    const bytes = encodeCorrections(solved);
    for (const text of this.checks.observe(solved)) this.notices.push({ level: 'warning', text });
    this.details?.add(solved);
    this.count(solved);
    return { time, bytes };
  }

  private complain(time: GpsTime): void {
    const fault =
      `The observations of ${formatToSecond(time)} GPS time give no corrections. They need ephemerides of that ` +
      'time, from a station or a navigation file. If that is the wrong day, give the date.';
    this.state = { ...this.state, satellites: 0, fault };
    this.notices.push({ level: 'warning', text: fault });
  }

  private count({ time, solutions, observed }: NetworkEpoch): void {
    const satellites = solutions.flatMap((solution) => solution.satellites);
    if (this.state.time === undefined || this.state.fault) {
      this.notices.push({ level: 'info', text: `Corrections are going out, from ${formatToSecond(time)} GPS time.` });
    }
    this.state = { time, intervalS: this.state.time && time - this.state.time, satellites: satellites.length };
    const fixed = Map.groupBy(
      satellites.flatMap(({ delays }) => delays),
      ({ station }) => station,
    );
    this.counts = new Map(
      Array.from(observed, ([station, own]) => [
        station.name,
        { satellites: own.satellites.size, fixedSatellites: fixed.get(station)?.length ?? 0 },
      ]),
    );
  }

  private report(nowMs: number): NetworkReport {
    const stations = this.checks.reports().map((report) => {
      const arrival = this.feed.arrivalOf(report.name, nowMs);
      const counts = arrival.punctuality === 'on-time' && !this.state.fault ? this.counts.get(report.name) : undefined;
      return { ...report, ...arrival, satellites: 0, fixedSatellites: 0, ...counts };
    });
    return { ...this.state, stations };
  }
}
