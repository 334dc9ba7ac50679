import { RunningMean } from '../estimation/statistics';
import { toStep } from '../formats/corrections/fields';
import type { Carrier } from '../gnss/carriers';
import { isBeidou2, type SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { RateTracker } from './rate-tracker';
import type { MeanPhase, NetworkSatellite } from './station-delays';

export interface BandEstimate {
  readonly discontinuity: number;
  /** phase = range − μ · ionosphere + this. */
  phaseBiasM: number;
  /** code = range + μ · ionosphere + this, weighted by the inverse of the code's variance. */
  readonly codeBias: RunningMean;
}

const CODE_MEMORY_S = {
  usual: 1800,
  /** The code of BeiDou-2 has a bias that changes with elevation, and that a rover has to be given as it is now. */
  beidou2: 300,
  /** On one band the ionosphere is known from the code alone, and moves on. */
  singleBand: 45,
};
/** The bias of a third band wanders by centimetres over hours. */
const THIRD_BAND_MEMORY_S = 60;

/**
 * One satellite's clock, ionosphere and biases (Odijk, Teunissen and Zhang, eq. 2 to 4), with the signs of errors.
 * The phases carry clock and ionosphere from epoch to epoch; the code only settles the biases, over the whole arc.
 */
export class SatelliteEstimate {
  /** The range error: satellite clock and orbit, and the pivot station's troposphere. */
  rangeM: number;
  ionosphereM = 0;
  readonly bands = new Map<Carrier, BandEstimate>();
  readonly phaseRate = new RateTracker();
  readonly ionosphereRate = new RateTracker();
  /** The bands that have placed range and ionosphere at this epoch: none, one or two. */
  readonly placedBy: Carrier[] = [];
  /** Whether the biases that rovers hold no longer fit. */
  needsBroadcast = true;
  elapsedS = 0;
  private stations = '';
  private before?: { readonly phaseM: number; readonly ionosphereM: number };

  constructor(
    readonly satellite: SatelliteId,
    public time: GpsTime,
    codeM: number,
  ) {
    this.rangeM = codeM;
  }

  /** Moves to a new epoch, keeping the bands whose phase goes on. */
  begin(time: GpsTime, { phases, observed, delays }: NetworkSatellite): void {
    this.elapsedS = time - this.time;
    this.time = time;
    this.rangeM += observed.orbitStepM;
    this.placedBy.length = 0;
    for (const [carrier, { discontinuity, codeBias }] of this.bands) {
      codeBias.fade(this.elapsedS, this.codeMemoryS(phases.length));
      if (phases.some((phase) => phase.carrier === carrier && phase.discontinuity === discontinuity)) continue;
      this.bands.delete(carrier);
      this.needsBroadcast = true;
    }
    const stations = delays.map(({ station }) => station.index).join();
    const comparable = stations === this.stations && this.bands.has(phases[0].carrier);
    this.before = comparable ? { phaseM: this.phaseOn(phases[0].carrier), ionosphereM: this.ionosphereM } : undefined;
    this.stations = stations;
  }

  /** The phase that the estimate stands for, without its bias. */
  phaseOn({ ionosphereFactor }: Carrier): number {
    return this.rangeM - ionosphereFactor * this.ionosphereM;
  }

  /** Fits a continuing phase: the first band moves the range, the second the ionosphere, a third only its bias. */
  fitPhase(carrier: Carrier, band: BandEstimate, misfitM: number): void {
    const [first, second] = this.placedBy;
    if (second) {
      band.phaseBiasM += misfitM * (1 - Math.exp(-this.elapsedS / THIRD_BAND_MEMORY_S));
      return;
    }
    if (first) this.moveAlong(first, misfitM / (first.ionosphereFactor - carrier.ionosphereFactor));
    else this.rangeM += misfitM;
    this.placedBy.push(carrier);
  }

  startBand({ carrier, discontinuity }: MeanPhase, phaseM: number): void {
    this.bands.set(carrier, { discontinuity, phaseBiasM: phaseM - this.phaseOn(carrier), codeBias: new RunningMean() });
    this.needsBroadcast = true;
  }

  /** After all phases have been fitted. */
  learnRates(firstBand: Carrier): void {
    if (!this.before) return;
    this.phaseRate.observe(this.phaseOn(firstBand) - this.before.phaseM, this.elapsedS);
    if (this.placedBy.length === 2)
      this.ionosphereRate.observe(this.ionosphereM - this.before.ionosphereM, this.elapsedS);
  }

  /** With one band, the ionosphere takes up half of code minus phase. The phase and its bias stay as they are. */
  followCodeIfSingleBand(): void {
    if (this.bands.size !== 1) return;
    const [[carrier, { codeBias }]] = this.bands;
    const codeM = codeBias.value ?? 0;
    this.moveAlong(carrier, codeM / (2 * carrier.ionosphereFactor));
    codeBias.shift(-codeM);
  }

  /**
   * Moves what the code has shown into clock and ionosphere, so that the first two bands need no code bias, and
   * rounds the phase biases to what the stream can say. No corrected phase changes by more than that rounding, which
   * the next fit takes up.
   */
  settleBiases(): void {
    const [first, second] = [...this.bands].sort(([a], [b]) => a.rank - b.rank);
    if (second) {
      const [[one, { codeBias: codeOne }], [two, { codeBias: codeTwo }]] = [first, second];
      const ionosphereM = ((codeTwo.value ?? 0) - (codeOne.value ?? 0)) / (two.ionosphereFactor - one.ionosphereFactor);
      const rangeM = (codeOne.value ?? 0) - one.ionosphereFactor * ionosphereM;
      this.rangeM += rangeM;
      this.ionosphereM += ionosphereM;
      for (const [{ ionosphereFactor }, band] of this.bands) {
        band.phaseBiasM -= rangeM - ionosphereFactor * ionosphereM;
        band.codeBias.shift(-rangeM - ionosphereFactor * ionosphereM);
      }
    }
    for (const band of this.bands.values()) band.phaseBiasM = toStep(band.phaseBiasM);
    this.needsBroadcast = false;
  }

  /** Changes the ionosphere in the one way that leaves this carrier's phase as it is. */
  private moveAlong({ ionosphereFactor }: Carrier, ionosphereM: number): void {
    this.ionosphereM += ionosphereM;
    this.rangeM += ionosphereFactor * ionosphereM;
  }

  private codeMemoryS(bandCount: number): number {
    if (bandCount === 1) return CODE_MEMORY_S.singleBand;
    return isBeidou2(this.satellite) ? CODE_MEMORY_S.beidou2 : CODE_MEMORY_S.usual;
  }
}
