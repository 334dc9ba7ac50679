import { ArcRecorder, endOf, startOf } from '../../analysis/arcs';
import { testBiasStability, type Verdict } from '../../analysis/bias-stability';
import { median } from '../../estimation/statistics';
import type { SatelliteId } from '../../gnss/signals';
import type { GpsTime } from '../../gnss/time';
import type { Network, NetworkEpoch } from '../../network/network';
import { type CoverageMap, CoverageMapper } from './coverage-map';

/** How much the slant ionosphere differs between two places 10 km apart, over the satellites in view. */
export interface IonosphereSample {
  readonly time: GpsTime;
  readonly medianM: number;
  readonly worstM: number;
}

/** The test of whether a satellite's phase bias has been constant over its latest arc. */
export interface BiasStatus {
  readonly satellite: SatelliteId;
  readonly band: string;
  readonly lengthS: number;
  readonly verdict: Verdict;
  readonly statistic?: number;
}

export interface NetworkDetails {
  readonly coverage: CoverageMap;
  readonly ionosphere: readonly IonosphereSample[];
  readonly biases: readonly BiasStatus[];
}

const MEMORY_S = 6 * 3600;
const SAMPLE_S = 30;
/** The test goes through all that is remembered, on the network's own thread. */
const RETEST_MS = 10_000;
const IN_VIEW_S = 120;

/** What an operator's screen shows beyond the stations' states, over the last hours. */
export class DetailKeeper {
  private readonly recorder = new ArcRecorder();
  private readonly mapper: CoverageMapper;
  private readonly ionosphere: IonosphereSample[] = [];
  private errors: Parameters<CoverageMapper['map']>[0];
  private tested = { atMs: -Infinity, biases: [] as BiasStatus[] };

  constructor(network: Network) {
    this.mapper = new CoverageMapper(network.stations.map(({ positionEcef }) => positionEcef));
  }

  add(solved: NetworkEpoch): void {
    const { time, messages, solutions } = solved;
    this.recorder.add(solved);
    const clocks = messages.filter((message) => message.kind === 'clocks');
    const sdsM = clocks.flatMap(({ satellites }) => satellites.map(({ ionosphereSdM }) => ionosphereSdM));
    const used = solutions.flatMap(({ satellites }) => satellites.flatMap(({ delays }) => delays));
    this.errors = {
      stations: [...new Set(used.map(({ station }) => station.index))].sort((a, b) => a - b),
      ionosphereSdM: median(sdsM),
      geometrySdM: clocks[0].geometrySdM,
    };
    if (time - (this.ionosphere.at(-1)?.time ?? -Infinity) < SAMPLE_S) return;
    this.ionosphere.push({ time, medianM: median(sdsM), worstM: Math.max(...sdsM) });
    this.forgetBefore(time - MEMORY_S);
  }

  /** The data has ended, so the next answer has to be of all of it. */
  finish(): void {
    this.tested.atMs = -Infinity;
  }

  at(nowMs: number): NetworkDetails {
    if (nowMs - this.tested.atMs >= RETEST_MS || this.tested.biases.length === 0)
      this.tested = { atMs: nowMs, biases: this.testBiases() };
    return { coverage: this.mapper.map(this.errors), ionosphere: this.ionosphere, biases: this.tested.biases };
  }

  private testBiases(): BiasStatus[] {
    const time = this.ionosphere.at(-1)?.time ?? Infinity;
    const current = testBiasStability(this.recorder.arcs).filter(({ arc }) => time - endOf(arc) <= IN_VIEW_S);
    const latest = new Map(current.map((each) => [each.arc.satellite + each.arc.carrier.band, each]));
    return Array.from(latest.values(), ({ arc, verdict, test }) => ({
      satellite: arc.satellite,
      band: arc.carrier.band,
      lengthS: endOf(arc) - startOf(arc),
      verdict,
      statistic: test?.statistic,
    }));
  }

  private forgetBefore(time: number): void {
    const { arcs } = this.recorder;
    arcs.splice(0, arcs.length, ...arcs.filter((arc) => endOf(arc) >= time));
    for (const samples of [this.ionosphere, ...arcs.map((arc) => arc.samples)]) {
      while (samples[0].time < time) samples.shift();
    }
  }
}
