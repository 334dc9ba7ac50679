import type { SignalObservation } from '../gnss/observations';
import { bandOf, frequencyHz, L1_HZ, SPEED_OF_LIGHT_M_S, type SignalCode, type System } from '../gnss/signals';
import type { HardwareBias } from './constellation';
import { CorrelatedNoise, type Random } from './random';

/** Standard deviations at the zenith. */
export interface NoiseLevels {
  readonly codeM: number;
  readonly codeMultipathM: number;
  readonly phaseM: number;
  readonly phaseMultipathM: number;
  readonly zenithStrengthDbHz: number;
}

/** What all the bands of one satellite share at one epoch. */
export interface Propagation {
  /** Distance, clocks and troposphere. */
  readonly rangeM: number;
  readonly rangeRateMS: number;
  /** On L1. */
  readonly ionosphereM: number;
  readonly windUpCycles: number;
  readonly elevationRad: number;
}

const MULTIPATH_CORRELATION_S = 120;
const DOPPLER_NOISE_HZ = 0.05;

/** A receiver's tracking of one band of one satellite, from rising to setting. */
export class Channel {
  readonly #wavelengthM: number;
  readonly #ionosphereFactor: number;
  readonly #ambiguityCycles: number;
  readonly #codeMultipath: CorrelatedNoise;
  readonly #phaseMultipath: CorrelatedNoise;
  #isNew = true;

  constructor(
    system: System,
    private readonly code: SignalCode,
    /** The satellite's and the receiver's together. */
    private readonly bias: HardwareBias,
    private readonly noise: NoiseLevels,
    private readonly random: Random,
  ) {
    const carrierHz = frequencyHz(system, bandOf(code));
    if (carrierHz === undefined) throw new RangeError(`System ${system} has no signal ${code}.`);
    this.#wavelengthM = SPEED_OF_LIGHT_M_S / carrierHz;
    this.#ionosphereFactor = (L1_HZ / carrierHz) ** 2;
    this.#ambiguityCycles = Math.round(random.between(-1000, 1000));
    this.#codeMultipath = new CorrelatedNoise(random, MULTIPATH_CORRELATION_S);
    this.#phaseMultipath = new CorrelatedNoise(random, MULTIPATH_CORRELATION_S);
  }

  /** Odijk, Teunissen and Zhang, eq. 1, before any difference is taken. */
  measure(path: Propagation, elapsedS: number): SignalObservation {
    const { bias, noise, random } = this;
    const sine = Math.sin(path.elevationRad);
    const noiseGain = (1 + 1 / sine) / 2;
    const codeErrorM = random.normal(noise.codeM) + noise.codeMultipathM * this.#codeMultipath.after(elapsedS);
    const phaseErrorM = random.normal(noise.phaseM) + noise.phaseMultipathM * this.#phaseMultipath.after(elapsedS);
    const ionosphereM = this.#ionosphereFactor * path.ionosphereM;
    const phaseRangeM = path.rangeM - ionosphereM + noiseGain * phaseErrorM;
    const lostLock = this.#isNew;
    this.#isNew = false;
    return {
      code: this.code,
      pseudorangeM: path.rangeM + ionosphereM + bias.codeM + noiseGain * codeErrorM,
      phaseCycles: phaseRangeM / this.#wavelengthM + path.windUpCycles + bias.phaseCycles + this.#ambiguityCycles,
      dopplerHz: -path.rangeRateMS / this.#wavelengthM + noiseGain * random.normal(DOPPLER_NOISE_HZ),
      strengthDbHz: noise.zenithStrengthDbHz - 20 * Math.log10(noiseGain) + random.normal(0.4),
      lostLock,
      halfCycleUnresolved: false,
    };
  }
}
