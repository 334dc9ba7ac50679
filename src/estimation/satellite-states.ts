import type { Carrier } from '../gnss/carriers';
import type { GpsTime } from '../gnss/time';
import { Ageing } from './ageing';
import { RESTS_AFTER_S } from './code-schedule';
import { Sum, type Combination, type State } from './combination';
import { GaussMarkov } from './gauss-markov';
import type { KalmanFilter } from './kalman';
import type { SatelliteMeasurement } from './measurement';
import type { SignalNoise } from './noise';
import { IONOSPHERE_CORRELATION_TIME_S } from './spatial-errors';

/** How the states that satellites share enter one satellite's range, and its ionosphere on L1. */
export interface SharedTerms {
  readonly geometry: Combination;
  readonly ionosphere: Combination;
}

const CORRELATION_TIME_S = {
  geometry: 600,
  phaseMultipath: 150,
};
const NEW_AMBIGUITY_SD_M = 300;

interface CodeStates {
  /** Receivers of different make read the same satellite's code differently, all day long. */
  readonly bias: State;
  readonly multipath: GaussMarkov;
  readonly since: GpsTime;
}

/** The filter's unknowns for one signal of one satellite. */
export class SignalStates {
  readonly ambiguity: State;
  /** Absent until the code is used, and again once `restCode` has dropped them. */
  private code?: CodeStates;
  readonly phaseMultipath: GaussMarkov;
  readonly codeModel = new Sum();
  readonly phaseModel = new Sum();
  arc?: number;
  /** When the ambiguity started. */
  since = Infinity;
  id = 0;
  /** The phase slipped by half a cycle, and has not slipped back. */
  halfCycleOff = false;
  /** At some epoch since the ambiguity started, a slip could not have been seen. */
  unchecked = false;

  constructor(
    private readonly filter: KalmanFilter,
    readonly carrier: Carrier,
    noise: SignalNoise,
    public time: GpsTime,
  ) {
    this.ambiguity = filter.add(0, (NEW_AMBIGUITY_SD_M / carrier.wavelengthM) ** 2);
    this.phaseMultipath = new GaussMarkov(filter, CORRELATION_TIME_S.phaseMultipath, noise.phaseMultipathM);
  }

  advance(time: GpsTime, noise: SignalNoise): void {
    if (this.code) this.code.multipath.correlationTimeS = noise.codeCorrelationTimeS;
    this.code?.multipath.advance(time - this.time, noise.codeMultipathM);
    this.phaseMultipath.advance(time - this.time, noise.phaseMultipathM);
    this.time = time;
  }

  codeStates({ codeBiasM, codeCorrelationTimeS, codeMultipathM }: SignalNoise): CodeStates {
    return (this.code ??= {
      bias: this.filter.add(0, codeBiasM ** 2),
      multipath: new GaussMarkov(this.filter, codeCorrelationTimeS, codeMultipathM),
      since: this.time,
    });
  }

  /**
   * Drops the code's states, unless they are young. A band that comes and goes wakes the code each time, and new states
   * each time would pass its bias off as independent errors that average out.
   */
  restCode(): void {
    if (this.code && this.time - this.code.since >= RESTS_AFTER_S) this.removeCode();
  }

  startAmbiguity(stepM: number, arc: number, id: number): void {
    const { wavelengthM } = this.carrier;
    const cycles = this.filter.valueOf(this.ambiguity) + stepM / wavelengthM;
    this.filter.reset(this.ambiguity, cycles, (NEW_AMBIGUITY_SD_M / wavelengthM) ** 2);
    this.arc = arc;
    this.since = this.time;
    this.id = id;
    this.unchecked = false;
  }

  remove(): void {
    this.removeCode();
    this.filter.remove(this.ambiguity);
    this.filter.remove(this.phaseMultipath.state);
  }

  private removeCode(): void {
    if (!this.code) return;
    this.filter.remove(this.code.bias);
    this.filter.remove(this.code.multipath.state);
    this.code = undefined;
  }
}

/** The filter's unknowns for one satellite. */
export class SatelliteStates {
  private signals: SignalStates[] = [];
  private readonly ionosphere: GaussMarkov;
  private readonly geometry: GaussMarkov;
  private source?: number;
  private excessSdM = 0;
  private readonly ageing: Ageing;
  private readonly ionosphereAgeing: Ageing;

  constructor(
    private readonly filter: KalmanFilter,
    public time: GpsTime,
    first: SatelliteMeasurement,
  ) {
    this.ionosphere = new GaussMarkov(filter, IONOSPHERE_CORRELATION_TIME_S, first.ionosphereSdM);
    this.geometry = new GaussMarkov(filter, CORRELATION_TIME_S.geometry, first.geometrySdM);
    this.source = first.source;
    this.ageing = new Ageing(filter);
    this.ionosphereAgeing = new Ageing(filter);
  }

  advance(
    time: GpsTime,
    { ionosphereSdM, geometrySdM, source, ageing, ionosphereAgeing }: SatelliteMeasurement,
    excessSdM: number,
  ): void {
    if (source !== this.source) {
      this.ionosphere.step(ionosphereSdM);
      this.geometry.step(geometrySdM);
      this.source = source;
    }
    this.ionosphere.advance(time - this.time, ionosphereSdM);
    this.disturb(time - this.time, excessSdM);
    this.geometry.advance(time - this.time, geometrySdM);
    this.ageing.advance(ageing);
    this.ionosphereAgeing.advance(ionosphereAgeing);
    this.time = time;
  }

  /** The latest start among these phases' ambiguities. Infinite where a phase is missing or new, or with one band. */
  unbrokenSince({ signals }: SatelliteMeasurement): number {
    let since = -Infinity;
    for (const { carrier, phaseM, arc } of signals) {
      const states = this.statesOn(carrier);
      since = Math.max(since, phaseM !== undefined && states?.arc === arc ? states.since : Infinity);
    }
    return signals.length < 2 ? Infinity : since;
  }

  /** The states of a signal, brought up to this satellite's time. */
  signal(carrier: Carrier, noise: SignalNoise): SignalStates {
    let states = this.statesOn(carrier);
    if (!states) this.signals.push((states = new SignalStates(this.filter, carrier, noise, this.time)));
    states.advance(this.time, noise);
    return states;
  }

  /** How the states enter this signal's code. The next call for the signal writes over the result. */
  codeModel({ geometry, ionosphere }: SharedTerms, signal: SignalStates, noise: SignalNoise): Combination {
    const factor = signal.carrier.ionosphereFactor;
    const { bias, multipath } = signal.codeStates(noise);
    return signal.codeModel
      .restart()
      .plusAll(geometry, 1)
      .plusAll(ionosphere, factor)
      .plus(this.ionosphere.state, factor)
      .plus(bias, 1)
      .plus(multipath.state, 1);
  }

  /** The same for its phase. */
  phaseModel({ geometry, ionosphere }: SharedTerms, signal: SignalStates): Combination {
    const factor = -signal.carrier.ionosphereFactor;
    const model = signal.phaseModel
      .restart()
      .plusAll(geometry, 1)
      .plusAll(ionosphere, factor)
      .plus(this.ionosphere.state, factor)
      .plus(signal.ambiguity, signal.carrier.wavelengthM)
      .plus(this.geometry.state, 1)
      .plus(signal.phaseMultipath.state, 1);
    this.ageing.enter(model, 1);
    this.ionosphereAgeing.enter(model, factor);
    return model;
  }

  forgetSignalsBefore(time: number): void {
    for (const signal of this.signals) {
      if (signal.time >= time) continue;
      signal.remove();
      this.signals = this.signals.filter((other) => other !== signal);
    }
  }

  remove(): void {
    this.forgetSignalsBefore(Infinity);
    this.filter.remove(this.ionosphere.state);
    this.filter.remove(this.geometry.state);
    this.ageing.remove();
    this.ionosphereAgeing.remove();
  }

  private statesOn(carrier: Carrier): SignalStates | undefined {
    for (const signal of this.signals) if (signal.carrier === carrier) return signal;
    return undefined;
  }

  /** A disturbance that has only now been noticed has already moved the ionosphere, and goes on doing so. */
  private disturb(elapsedS: number, excessSdM: number): void {
    const risenM2 = Math.max(0, excessSdM ** 2 - this.excessSdM ** 2);
    const goingOnM2 = excessSdM ** 2 * Math.min(1, (2 * elapsedS) / IONOSPHERE_CORRELATION_TIME_S);
    this.filter.propagate(this.ionosphere.state, 1, goingOnM2 + risenM2 / 4);
    this.excessSdM = excessSdM;
  }
}
