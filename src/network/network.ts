import { encodeCorrections } from '../formats/corrections/encode';
import { LIMITS, toStep } from '../formats/corrections/fields';
import type { CorrectionEpoch, CorrectionMessage, StationsMessage } from '../formats/corrections/messages';
import { ENGINE_SYSTEMS } from '../gnss/carriers';
import type { Ephemeris } from '../gnss/ephemeris';
import type { ObservationEpoch } from '../gnss/observations';
import type { SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { AtmosphereActivity } from './activity';
import type { Baseline } from './baseline';
import { Cadence, nominalTime, SAME_INSTANT_S } from './cadence';
import { CoordinateCheck } from './coordinate-check';
import { NetworkOrbits, type PreciseProducts } from './orbits';
import { Station, type StationEpoch, type StationSetup } from './station';
import { SystemBroadcast } from './system-broadcast';
import { SystemNetwork, type SystemSolution } from './system-network';
import { spanFrom, Topology } from './topology';

export interface NetworkSetup {
  /** The first is the pivot. */
  readonly stations: readonly StationSetup[];
  readonly precise?: PreciseProducts;
  /** How often biases and ephemerides go out. By default every 10 s, or every fourth epoch if that is longer. */
  readonly biasIntervalS?: number;
  /** From 0 to 65535, and different at each start of a live service. By default it comes from the first epoch's time. */
  readonly run?: number;
}

/** One instant's corrections, with the estimates behind them. The estimates change at the next instant. */
export interface NetworkEpoch extends CorrectionEpoch {
  readonly solutions: readonly SystemSolution[];
  /** The stations that the corrections may come from: those that have data and are not outvoted. */
  readonly observed: ReadonlyMap<Station, StationEpoch>;
  readonly epochs: ReadonlyMap<string, ObservationEpoch>;
  readonly warnings: readonly string[];
}

const DEFAULT_BIAS_INTERVAL = { seconds: 10, epochs: 4 };
const LONGEST_WAIT_FOR_A_BASELINE_S = 180;
const NEVER = { time: -Infinity, epochsAgo: Infinity };

/**
 * The reference network of Odijk, Teunissen and Zhang, section 3.1. It is causal: the corrections of an instant
 * depend on nothing that is observed later.
 */
export class Network {
  stations: readonly Station[];
  readonly orbits: NetworkOrbits;
  readonly coordinates = new CoordinateCheck();
  private readonly cadence = new Cadence();
  private readonly topology = new Topology();
  private readonly activity = new AtmosphereActivity();
  private readonly systems = ENGINE_SYSTEMS.map((system) => ({
    network: new SystemNetwork(system),
    broadcast: new SystemBroadcast(system),
  }));
  private readonly sentEphemerides = new Map<SatelliteId, Ephemeris>();
  private run?: number;
  private time = -Infinity;
  private vouchedFrom = Infinity;
  private lastBiases = NEVER;

  constructor(private readonly setup: NetworkSetup) {
    this.stations = setup.stations.map((station, index) => new Station(index, station));
    this.orbits = new NetworkOrbits(setup.precise);
    this.run = setup.run;
  }

  /** For an antenna that a live station names after the start, or changes. The station begins afresh. */
  describeStation(name: string, antenna: Pick<StationSetup, 'antenna' | 'antennaOffsetM'>): void {
    this.stations = this.stations.map((station, index) =>
      station.name === name ? new Station(index, { ...this.setup.stations[index], ...antenna }) : station,
    );
    this.lastBiases = NEVER;
  }

  addEphemeris(ephemeris: Ephemeris): void {
    this.orbits.add(ephemeris);
  }

  /** Takes the stations' epochs of one instant, by name, and gives that instant's part of the correction stream. */
  process(epochs: ReadonlyMap<string, ObservationEpoch>): Uint8Array {
    const solved = this.solve(epochs);
    return solved ? encodeCorrections(solved) : new Uint8Array();
  }

  /** Undefined for an instant that gives no corrections, or is not later than the one before. */
  solve(epochs: ReadonlyMap<string, ObservationEpoch>): NetworkEpoch | undefined {
    const [first] = epochs.values();
    const time = first && nominalTime(first.time);
    if (!(time > this.time)) return undefined;
    this.time = time;
    const biasesDue = this.biasesDue(time);
    const observed = this.observe(time, epochs, biasesDue);
    if (!this.cadence.admits(time, epochs.keys())) return undefined;

    const all = this.fixBaselines(time, observed);
    const warnings = this.coordinates.update(all);
    for (const station of this.coordinates.outvoted.keys()) if (observed.size > 1) observed.delete(station);
    const baselines = all.filter(
      (each) => observed.has(each.from) && observed.has(each.to) && !this.coordinates.isGross(each),
    );
    const zenithDelaysM = zenithDelaysOf([...observed.keys()], baselines);
    const stationEpochs = [...observed.values()];
    const solved: { solution: SystemSolution; broadcast: SystemBroadcast }[] = [];
    for (const { network, broadcast } of this.systems) {
      const solution = network.solve(time, stationEpochs, baselines, zenithDelaysM);
      if (solution) solved.push({ solution, broadcast });
    }
    if (solved.length === 0) return undefined;
    const solutions = solved.map(({ solution }) => solution);
    const offerIntegers = this.isVouchedFor(time, observed, solutions);
    const messages: CorrectionMessage[] = biasesDue ? [this.stationsMessage(time)] : [];
    for (const { solution, broadcast } of solved) {
      this.activity.observe(solution);
      messages.push(
        ...broadcast.messages(solution.satellites, zenithDelaysM, this.activity, { biasesDue, offerIntegers }),
      );
    }
    this.lastBiases = biasesDue
      ? { time, epochsAgo: 1 }
      : { time: this.lastBiases.time, epochsAgo: this.lastBiases.epochsAgo + 1 };
    this.run ??= Math.floor(time) % 2 ** 16;
    return {
      time,
      run: this.run,
      ephemerides: this.ephemeridesToSend(time, solutions, biasesDue),
      messages,
      solutions,
      observed,
      epochs,
      warnings,
    };
  }

  /** Wrong coordinates of the pivot would move every fix, so none is offered until another station has had its say. */
  private isVouchedFor(
    time: GpsTime,
    observed: ReadonlyMap<Station, unknown>,
    solutions: readonly SystemSolution[],
  ): boolean {
    const joined = observed.size === 1 || solutions.some(({ links }) => links.length > 0);
    this.vouchedFrom = Math.min(this.vouchedFrom, joined ? time : time + LONGEST_WAIT_FOR_A_BASELINE_S);
    return time >= this.vouchedFrom;
  }

  private biasesDue(time: GpsTime): boolean {
    const { biasIntervalS } = this.setup;
    const elapsedS = time - this.lastBiases.time + SAME_INSTANT_S;
    if (biasIntervalS !== undefined) return elapsedS >= biasIntervalS;
    return elapsedS >= DEFAULT_BIAS_INTERVAL.seconds && this.lastBiases.epochsAgo >= DEFAULT_BIAS_INTERVAL.epochs;
  }

  private observe(
    time: GpsTime,
    epochs: ReadonlyMap<string, ObservationEpoch>,
    renewOffsets: boolean,
  ): Map<Station, StationEpoch> {
    const observed = new Map<Station, StationEpoch>();
    for (const station of this.stations) {
      const epoch = epochs.get(station.name);
      const residuals =
        epoch && station.observe(epoch, (satellite) => this.orbits.orbitOf(satellite, time, renewOffsets));
      if (residuals?.satellites.size) observed.set(station, residuals);
    }
    return observed;
  }

  private fixBaselines(time: GpsTime, observed: ReadonlyMap<Station, StationEpoch>): Baseline[] {
    const baselines = this.topology.baselinesOf(
      [...observed.keys()],
      (station) => !this.coordinates.outvoted.has(station),
      time,
    );
    this.activity.advance(time, baselines);
    for (const baseline of baselines) {
      const [from, to] = [observed.get(baseline.from), observed.get(baseline.to)];
      if (from && to) baseline.update(time, from, to, this.activity);
    }
    return baselines;
  }

  private stationsMessage(time: GpsTime): StationsMessage {
    const stations = this.stations.map((station) => ({
      index: station.index,
      positionEcef: station.positionEcef,
      loadingM: station.modelsAt(time).loadingM ?? { east: 0, north: 0, up: 0 },
    }));
    const { solidTide, windUp } = this.stations[0].modelsAt(time);
    const oceanLoading = this.setup.stations.some(({ loading }) => loading !== undefined);
    return { kind: 'stations', models: { solidTide, windUp, oceanLoading }, stations };
  }

  private ephemeridesToSend(time: GpsTime, solutions: readonly SystemSolution[], all: boolean): Ephemeris[] {
    if (all) {
      this.sentEphemerides.clear();
      this.orbits.forgetBefore(time);
    }
    const ephemerides: Ephemeris[] = [];
    for (const { satellites } of solutions) {
      for (const { satellite, observed } of satellites) {
        const { ephemeris } = observed.orbit;
        if (this.sentEphemerides.get(satellite) !== ephemeris) ephemerides.push(ephemeris);
        this.sentEphemerides.set(satellite, ephemeris);
      }
    }
    return ephemerides;
  }
}

/** Relative to the first station's, which the clocks absorb (eq. 2), and rounded as the stream will have them. */
function zenithDelaysOf(stations: readonly Station[], baselines: readonly Baseline[]): Map<Station, number> {
  const delaysM = new Map<Station, number>();
  for (const pivot of stations) {
    if (delaysM.has(pivot)) continue;
    delaysM.set(pivot, 0);
    for (const { parent, station, baseline, sign } of spanFrom(pivot, baselines)) {
      const delayM = toStep((delaysM.get(parent) ?? 0) + sign * baseline.zenithDelayM);
      delaysM.set(station, Math.abs(delayM) < LIMITS.zenithDelayM ? delayM : 0);
    }
  }
  return delaysM;
}
