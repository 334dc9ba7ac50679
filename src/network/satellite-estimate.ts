import { RunningMean } from '../estimation/statistics';
import { toStep } from '../formats/corrections/fields';
import type { Carrier } from '../gnss/carriers';
import { isBeidou2, type SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { RateTracker } from './rate-tracker';
import { phaseOn, type MeanPhase, type NetworkSatellite, type StationDelay } from './station-delays';

export interface BandEstimate {
  readonly carrier: Carrier;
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
  /** In the carriers' order. */
  bands: readonly BandEstimate[] = [];
  readonly phaseRate = new RateTracker();
  readonly ionosphereRate = new RateTracker();
  /** The bands that have placed range and ionosphere at this epoch: none, one or two. */
  placedBy: Carrier[] = [];
  /** Whether the biases that rovers hold no longer fit. */
  needsBroadcast = true;
  elapsedS = 0;
  private delays: readonly StationDelay[] = [];
  private before?: { readonly phaseM: number; readonly ionosphereM: number };

  constructor(
    readonly satellite: SatelliteId,
    public time: GpsTime,
    codeM: number,
  ) {
    this.rangeM = codeM;
  }

  /** Moves to a new epoch, keeping the bands whose phase goes on. */
  begin(time: GpsTime, network: NetworkSatellite): void {
    const { phases, observed, delays } = network;
    this.elapsedS = time - this.time;
    this.time = time;
    this.rangeM += observed.orbitStepM;
    this.placedBy = [];
    for (const band of this.bands) {
      band.codeBias.fade(this.elapsedS, this.codeMemoryS(phases.length));
      if (phaseOn(network, band.carrier)?.discontinuity === band.discontinuity) continue;
      this.bands = this.bands.filter((other) => other !== band);
      this.needsBroadcast = true;
    }
    const comparable =
      this.bandOn(phases[0].carrier) &&
      delays.length === this.delays.length &&
      delays.every(({ station }, k) => station.index === this.delays[k].station.index);
    this.before = comparable ? { phaseM: this.phaseOn(phases[0].carrier), ionosphereM: this.ionosphereM } : undefined;
    this.delays = delays;
  }

  bandOn(carrier: Carrier): BandEstimate | undefined {
    for (const band of this.bands) if (band.carrier === carrier) return band;
    return undefined;
  }

  /** The phase that the estimate stands for, without its bias. */
  phaseOn({ ionosphereFactor }: Carrier): number {
    return this.rangeM - ionosphereFactor * this.ionosphereM;
  }

  /** Fits a continuing phase: the first band moves the range, the second the ionosphere, a third only its bias. */
  fitPhase(band: BandEstimate, misfitM: number): void {
    const { carrier } = band;
    const first = this.placedBy.at(0);
    if (this.placedBy.length === 2) {
      band.phaseBiasM += misfitM * (1 - Math.exp(-this.elapsedS / THIRD_BAND_MEMORY_S));
      return;
    }
    if (first) this.moveAlong(first, misfitM / (first.ionosphereFactor - carrier.ionosphereFactor));
    else this.rangeM += misfitM;
    this.placedBy.push(carrier);
  }

  startBand({ carrier, discontinuity }: MeanPhase, phaseM: number): void {
    const band = { carrier, discontinuity, phaseBiasM: phaseM - this.phaseOn(carrier), codeBias: new RunningMean() };
    this.bands = [...this.bands, band].sort((a, b) => a.carrier.rank - b.carrier.rank);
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
    if (this.bands.length !== 1) return;
    const { carrier, codeBias } = this.bands[0];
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
    if (this.bands.length > 1) {
      const { carrier: one, codeBias: codeOne } = this.bands[0];
      const { carrier: two, codeBias: codeTwo } = this.bands[1];
      const ionosphereM = ((codeTwo.value ?? 0) - (codeOne.value ?? 0)) / (two.ionosphereFactor - one.ionosphereFactor);
      const rangeM = (codeOne.value ?? 0) - one.ionosphereFactor * ionosphereM;
      this.rangeM += rangeM;
      this.ionosphereM += ionosphereM;
      for (const band of this.bands) {
        const { ionosphereFactor } = band.carrier;
        band.phaseBiasM -= rangeM - ionosphereFactor * ionosphereM;
        band.codeBias.shift(-rangeM - ionosphereFactor * ionosphereM);
      }
    }
    for (const band of this.bands) band.phaseBiasM = toStep(band.phaseBiasM);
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
