import type { Carrier } from '../gnss/carriers';
import type { SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { CodeLearner, type CodeSample } from './code-learner';
import type { SatelliteMeasurement, SignalMeasurement } from './measurement';
import { median, RunningMean } from './statistics';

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
const PHASE = { whiteM: 0.0009, multipathM: 0.0013, codeExponent: 0.25, codeM: 0.2 };
/** Noise grows by this many decibels for each one that a signal is weaker than its elevation explains. */
const WEAKNESS_SLOPE = 0.8;
const WEAKNESS = { ignoredDb: 1, memoryS: 60, phaseExponent: 0.5 };
/** The strength that a good antenna loses towards the horizon, per decibel of the elevation factor. */
const STRENGTH_SLOPE = 1.1;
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

interface Heard {
  readonly measured: SatelliteMeasurement;
  readonly signal: SignalMeasurement;
}

/** What one receiver is like on one carrier. */
class CarrierNoise {
  readonly code = new CodeLearner();
  private readonly zenithStrength = new RunningMean();
  private readonly weaknessesDb = new Map<SatelliteId, number>();
  private time?: GpsTime;

  /** Receivers count strength differently, so each signal is compared with the others. Above 1 for a weak one. */
  weaknessFactors(time: GpsTime, heard: readonly Heard[]): number[] {
    const elapsedS = time - (this.time ?? time);
    this.time = time;
    const atZenith = heard.map(
      ({ measured, signal }) =>
        (signal.strengthDbHz ?? NaN) + STRENGTH_SLOPE * 20 * Math.log10(elevationFactor(measured.sight.elevationRad)),
    );
    const known = atZenith.filter(Number.isFinite);
    this.zenithStrength.fade(elapsedS, 300);
    if (known.length > 0) this.zenithStrength.add(median(known));
    const kept = Math.exp(-elapsedS / WEAKNESS.memoryS);
    return heard.map(({ measured: { satellite } }, k) => {
      const nowDb = Math.max(0, (this.zenithStrength.value ?? NaN) - atZenith[k] - WEAKNESS.ignoredDb) || 0;
      // A signal is distrusted at once, and trusted again slowly.
      const weaknessDb = Math.max(nowDb, nowDb + kept * ((this.weaknessesDb.get(satellite) ?? 0) - nowDb));
      this.weaknessesDb.set(satellite, weaknessDb);
      return 10 ** ((WEAKNESS_SLOPE * weaknessDb) / 20);
    });
  }
}

/** The noise of a receiver's signals, from their elevation and strength and from what their code has shown. */
export class NoiseModel {
  private readonly carriers = new Map<Carrier, CarrierNoise>();

  learn(time: GpsTime, measurements: readonly SatelliteMeasurement[]): Map<SignalMeasurement, SignalNoise> {
    const noises = new Map<SignalMeasurement, SignalNoise>();
    const all = measurements.flatMap((measured) => measured.signals.map((signal) => ({ measured, signal })));
    for (const [carrier, heard] of Map.groupBy(all, ({ signal }) => signal.carrier)) {
      const known = this.carriers.get(carrier) ?? new CarrierNoise();
      this.carriers.set(carrier, known);
      const weakness = known.weaknessFactors(time, heard);
      const factors = heard.map(({ measured }, k) => elevationFactor(measured.sight.elevationRad) * weakness[k]);
      known.code.learn(
        time,
        heard.flatMap(({ measured: { satellite, sight }, signal: { codeM, phaseM, arc } }, k): CodeSample[] => {
          const direction = sight.directionEcef;
          return codeM === undefined ? [] : [{ satellite, codeM, phaseM, arc, factor: factors[k], direction }];
        }),
      );
      const { whiteM, multipathM, correlationTimeS } = known.code.noise;
      // Reflections that spoil the code spoil the phase too, though less than in proportion.
      const surroundings = Math.max(1, multipathM / PHASE.codeM) ** PHASE.codeExponent;
      heard.forEach(({ measured: { codeSdM, receivers }, signal }, k) => {
        const phaseFactor =
          (factors[k] / weakness[k] ** (1 - WEAKNESS.phaseExponent)) *
          Math.sqrt(receivers) *
          (carrier.wavelengthM / 0.19);
        noises.set(signal, {
          codeBiasM: codeBiasM(signal),
          codeWhiteM: CODE_MARGIN * whiteM * factors[k],
          codeMultipathM: Math.hypot(CODE_MARGIN * multipathM * factors[k], codeSdM * CODE_SD_SHARE),
          codeCorrelationTimeS: correlationTimeS,
          phaseWhiteM: PHASE.whiteM * phaseFactor,
          phaseMultipathM: PHASE.multipathM * phaseFactor * surroundings,
        });
      });
    }
    return noises;
  }
}
