import type { SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { CodeLearner, type CodeSample } from './code-learner';
import type { SatelliteMeasurement, SignalMeasurement } from './measurement';
import { combinedSd, median, RunningMean } from './statistics';

/** Standard deviations of one signal's errors: independent between epochs, and correlated (multipath). */
export interface SignalNoise {
  readonly codeBiasM: number;
  readonly codeWhiteM: number;
  readonly codeMultipathM: number;
  readonly codeCorrelationTimeS: number;
  readonly phaseWhiteM: number;
  readonly phaseMultipathM: number;
}

/** One receiver's, on L1 at the zenith. */
const PHASE = { whiteM: 0.0009, multipathM: 0.0013, codeExponent: 0.25, codeM: 0.2, wavelengthM: 0.19 };
/** Noise grows by this many decibels for each one that a signal is weaker than its elevation explains. */
const WEAKNESS_SLOPE = 0.8;
const WEAKNESS = { ignoredDb: 1, memoryS: 60 };
/** The strength that a good antenna loses towards the horizon, per decibel of the elevation factor. */
const STRENGTH_SLOPE = 1.1;
const STRENGTH_MEMORY_S = 300;
const CODE_BIAS_M = { usual: 0.1, unlikeGpsModes: 0.35, glonass: 2 };
/** Code errors have heavier tails than the learner allows for. */
const CODE_MARGIN = 1.1;
/** Half the variance of the code corrections is already in what is learned. */
const CODE_SD_SHARE = Math.SQRT1_2;

/** How many times noisier a signal is than at the zenith. */
export const elevationFactor = (elevationRad: number): number => 0.15 + 0.85 / Math.sin(elevationRad);

/**
 * GPS's modes on one band are different codes, with satellite biases between them; other systems' modes are twins.
 * Each GLONASS channel is delayed differently in each receiver.
 */
function codeBiasM({ carrier: { system, band }, unlikeModes }: SignalMeasurement): number {
  if (system === 'R') return CODE_BIAS_M.glonass;
  return unlikeModes && system === 'G' && band !== '5' ? CODE_BIAS_M.unlikeGpsModes : CODE_BIAS_M.usual;
}

/** One signal at one epoch, with how many times noisier it is than a strong one at the zenith. */
interface Heard extends CodeSample {
  readonly measured: SatelliteMeasurement;
  readonly signal: SignalMeasurement;
  /** Its strength as it would be at the zenith, or NaN. */
  readonly zenithDbHz: number;
  /** Where its noise is to be put. */
  readonly noises: SignalNoise[];
  readonly place: number;
  factor: number;
  phaseFactor: number;
}

const NEPERS_PER_DB = Math.LN10 / 20;

/** What one receiver is like on one carrier. */
class CarrierNoise {
  heard: Heard[] = [];
  private readonly code = new CodeLearner();
  private readonly zenithStrength = new RunningMean();
  private readonly weaknesses = new Map<SatelliteId, { db: number }>();
  private time?: GpsTime;

  /** Learns from the signals that were heard, and gives each its noise. */
  learn(time: GpsTime): void {
    const { heard } = this;
    if (heard.length === 0) return;
    this.heard = [];
    this.allowForWeakness(time, heard);
    this.code.learn(time, heard);
    const { whiteM, multipathM, correlationTimeS } = this.code.noise;
    // Reflections that spoil the code spoil the phase too, though less than in proportion.
    const surroundings = Math.max(1, multipathM / PHASE.codeM) ** PHASE.codeExponent;
    for (const { measured, signal, factor, phaseFactor, noises, place } of heard) {
      noises[place] = {
        codeBiasM: codeBiasM(signal),
        codeWhiteM: CODE_MARGIN * whiteM * factor,
        codeMultipathM: combinedSd(CODE_MARGIN * multipathM * factor, measured.codeSdM * CODE_SD_SHARE),
        codeCorrelationTimeS: correlationTimeS,
        phaseWhiteM: PHASE.whiteM * phaseFactor,
        phaseMultipathM: PHASE.multipathM * phaseFactor * surroundings,
      };
    }
  }

  /** Receivers count strength differently, so each signal is compared with the others. */
  private allowForWeakness(time: GpsTime, heard: readonly Heard[]): void {
    const elapsedS = time - (this.time ?? time);
    this.time = time;
    const known: number[] = [];
    for (const { zenithDbHz } of heard) if (Number.isFinite(zenithDbHz)) known.push(zenithDbHz);
    this.zenithStrength.fade(elapsedS, STRENGTH_MEMORY_S);
    if (known.length > 0) this.zenithStrength.add(median(known));
    const usualDbHz = (this.zenithStrength.value ?? NaN) - WEAKNESS.ignoredDb;
    const kept = Math.exp(-elapsedS / WEAKNESS.memoryS);
    for (const each of heard) {
      let weakness = this.weaknesses.get(each.satellite);
      if (!weakness) this.weaknesses.set(each.satellite, (weakness = { db: 0 }));
      const nowDb = Math.max(0, usualDbHz - each.zenithDbHz) || 0;
      // A signal is distrusted at once, and trusted again slowly.
      weakness.db = Math.max(nowDb, nowDb + kept * (weakness.db - nowDb));
      const growth = Math.exp(WEAKNESS_SLOPE * weakness.db * NEPERS_PER_DB);
      each.factor *= growth;
      // The phase suffers half as many decibels as the code.
      each.phaseFactor *= Math.sqrt(growth);
    }
  }
}

/** The noise of a receiver's signals, from their elevation and strength and from what their code has shown. */
export class NoiseModel {
  private readonly carriers: (CarrierNoise | undefined)[] = [];

  /** For each satellite, the noise of each of its signals. */
  learn(time: GpsTime, measurements: readonly SatelliteMeasurement[]): SignalNoise[][] {
    const noises = measurements.map((measured) => this.hear(measured));
    for (const carrier of this.carriers) carrier?.learn(time);
    return noises;
  }

  private hear(measured: SatelliteMeasurement): SignalNoise[] {
    const { satellite, sight, signals, receivers } = measured;
    const factor = elevationFactor(sight.elevationRad);
    const lostDb = (STRENGTH_SLOPE * Math.log(factor)) / NEPERS_PER_DB;
    const noises = new Array<SignalNoise>(signals.length);
    for (let place = 0; place < signals.length; place++) {
      const signal = signals[place];
      const { carrier, codeM, phaseM, arc, strengthDbHz } = signal;
      (this.carriers[carrier.index] ??= new CarrierNoise()).heard.push({
        satellite,
        codeM,
        phaseM,
        arc,
        direction: sight.directionEcef,
        factor,
        phaseFactor: factor * Math.sqrt(receivers) * (carrier.wavelengthM / PHASE.wavelengthM),
        zenithDbHz: (strengthDbHz ?? NaN) + lostDb,
        measured,
        signal,
        noises,
        place,
      });
    }
    return noises;
  }
}
