import type { Carrier } from '../gnss/carriers';
import type { SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { GaussMarkov } from './gauss-markov';
import type { Combination, KalmanFilter, State } from './kalman';
import type { SignalNoise } from './noise';

/** One signal's corrected residuals. */
export interface SignalMeasurement {
  readonly carrier: Carrier;
  readonly codeM?: number;
  readonly phaseM?: number;
  /** Differs from the last epoch's whenever the ambiguity may. */
  readonly arc: number;
  readonly integer: boolean;
  readonly strengthDbHz?: number;
  readonly noise: SignalNoise;
}

export interface SatelliteMeasurement {
  readonly satellite: SatelliteId;
  /** How the owner's states enter the range. */
  readonly geometry: Combination;
  /** What the corrections leave of the slant ionosphere on L1, and of the troposphere and orbit. */
  readonly ionosphereSdM: number;
  readonly geometrySdM: number;
  /** Changes when those errors take a step. */
  readonly source?: number;
  /** The error that corrections of this time have gathered since. */
  readonly ageing?: { readonly since: GpsTime; readonly sdM: number };
  readonly signals: readonly SignalMeasurement[];
}

const CORRELATION_TIME_S = {
  ionosphere: 900,
  geometry: 600,
  codeMultipath: 200,
  phaseMultipath: 150,
};
const NEW_AMBIGUITY_SD_M = 300;

/** The filter's unknowns for one signal of one satellite. */
export class SignalStates {
  readonly ambiguity: State;
  readonly codeMultipath: GaussMarkov;
  readonly phaseMultipath: GaussMarkov;
  arc?: number;
  id = 0;
  /** The phase slipped by half a cycle, and has not slipped back. */
  halfCycleOff = false;

  constructor(
    private readonly filter: KalmanFilter,
    readonly carrier: Carrier,
    noise: SignalNoise,
    public time: GpsTime,
  ) {
    this.ambiguity = filter.add(0, (NEW_AMBIGUITY_SD_M / carrier.wavelengthM) ** 2);
    this.codeMultipath = new GaussMarkov(filter, CORRELATION_TIME_S.codeMultipath, noise.codeMultipathM);
    this.phaseMultipath = new GaussMarkov(filter, CORRELATION_TIME_S.phaseMultipath, noise.phaseMultipathM);
  }

  advance(time: GpsTime, noise: SignalNoise): void {
    this.codeMultipath.advance(time - this.time, noise.codeMultipathM);
    this.phaseMultipath.advance(time - this.time, noise.phaseMultipathM);
    this.time = time;
  }

  startAmbiguity(stepM: number, arc: number, id: number): void {
    const { wavelengthM } = this.carrier;
    const cycles = this.filter.valueOf(this.ambiguity) + stepM / wavelengthM;
    this.filter.reset(this.ambiguity, cycles, (NEW_AMBIGUITY_SD_M / wavelengthM) ** 2);
    this.arc = arc;
    this.id = id;
  }

  remove(): void {
    for (const state of [this.ambiguity, this.codeMultipath.state, this.phaseMultipath.state])
      this.filter.remove(state);
  }
}

/** The filter's unknowns for one satellite. */
export class SatelliteStates {
  private readonly signals = new Map<Carrier, SignalStates>();
  private readonly ionosphere: GaussMarkov;
  private readonly geometry: GaussMarkov;
  private source?: number;
  private ageing?: { readonly state: State; since?: GpsTime; sdM: number };

  constructor(
    private readonly filter: KalmanFilter,
    public time: GpsTime,
    first: SatelliteMeasurement,
  ) {
    this.ionosphere = new GaussMarkov(filter, CORRELATION_TIME_S.ionosphere, first.ionosphereSdM);
    this.geometry = new GaussMarkov(filter, CORRELATION_TIME_S.geometry, first.geometrySdM);
    this.source = first.source;
  }

  advance(time: GpsTime, { ionosphereSdM, geometrySdM, source, ageing }: SatelliteMeasurement): void {
    if (source !== this.source) {
      this.ionosphere.step(ionosphereSdM);
      this.geometry.step(geometrySdM);
      this.source = source;
    }
    this.ionosphere.advance(time - this.time, ionosphereSdM);
    this.geometry.advance(time - this.time, geometrySdM);
    this.age(ageing);
    this.time = time;
  }

  /** The states of a signal, brought up to this satellite's time. */
  signal({ carrier, noise }: SignalMeasurement): SignalStates {
    const states = this.signals.get(carrier) ?? new SignalStates(this.filter, carrier, noise, this.time);
    this.signals.set(carrier, states);
    states.advance(this.time, noise);
    return states;
  }

  codeModel({ geometry }: SatelliteMeasurement, signal: SignalStates): Combination {
    return {
      states: [...geometry.states, this.ionosphere.state, signal.codeMultipath.state],
      coefficients: [...geometry.coefficients, signal.carrier.ionosphereFactor, 1],
    };
  }

  phaseModel({ geometry }: SatelliteMeasurement, { carrier, ambiguity, phaseMultipath }: SignalStates): Combination {
    const states = [...geometry.states, ambiguity, this.ionosphere.state, this.geometry.state, phaseMultipath.state];
    const coefficients = [...geometry.coefficients, carrier.wavelengthM, -carrier.ionosphereFactor, 1, 1];
    if (this.ageing) {
      states.push(this.ageing.state);
      coefficients.push(1);
    }
    return { states, coefficients };
  }

  forgetSignalsBefore(time: number): void {
    for (const [carrier, signal] of this.signals) {
      if (signal.time >= time) continue;
      signal.remove();
      this.signals.delete(carrier);
    }
  }

  remove(): void {
    this.forgetSignalsBefore(Infinity);
    this.filter.remove(this.ionosphere.state);
    this.filter.remove(this.geometry.state);
    if (this.ageing) this.filter.remove(this.ageing.state);
  }

  /** The error of old corrections is a random walk that returns to zero when new ones arrive. */
  private age(now: SatelliteMeasurement['ageing']): void {
    if (!now && !this.ageing) return;
    const ageing = (this.ageing ??= { state: this.filter.add(0, 0), sdM: 0 });
    const sdM = now?.sdM ?? 0;
    if (now?.since === ageing.since) this.filter.propagate(ageing.state, 1, Math.max(0, sdM ** 2 - ageing.sdM ** 2));
    else this.filter.reset(ageing.state, 0, sdM ** 2);
    ageing.since = now?.since;
    ageing.sdM = sdM;
  }
}
