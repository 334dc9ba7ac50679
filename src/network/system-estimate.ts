import { elevationFactor } from '../estimation/noise';
import { median, RunningMean } from '../estimation/statistics';
import type { Carrier } from '../gnss/carriers';
import type { SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { LONGEST_PHASE_GAP_S } from '../gnss/tracking';
import { SatelliteEstimate, type BandEstimate } from './satellite-estimate';
import { signalOn, type Station } from './station';
import { delayAt, elevationWeight, phaseOn, type MeanPhase, type NetworkSatellite } from './station-delays';

export interface EstimatedSatellite extends NetworkSatellite {
  readonly estimate: SatelliteEstimate;
}

/** At the zenith. */
const STATION_CODE_SD_M = 0.2;
/** Code errors are taken as independent this far apart, and closer epochs share one weight. */
const CODE_DECORRELATION_S = 120;
const CODE_BLUNDER_SDS = 6;
/** What is common to all satellites means nothing to a rover, and is taken out before it outgrows the stream. */
const LARGEST_COMMON_PART_M = 200;

/** The clocks, ionosphere and biases of one system's satellites. All are relative: each carrier has a free offset. */
export class SystemEstimate {
  private readonly estimates = new Map<SatelliteId, SatelliteEstimate>();

  update(
    time: GpsTime,
    carriers: readonly Carrier[],
    observed: readonly NetworkSatellite[],
    zenithDelaysM: ReadonlyMap<Station, number>,
  ): EstimatedSatellite[] {
    const satellites = observed.map((each) => this.begin(time, each)).filter((each) => each !== undefined);
    const clocksM = carriers.map((carrier) => fitPhases(carrier, satellites));
    for (const { estimate } of satellites) estimate.learnRates(carriers[0]);
    carriers.forEach((carrier, k) => {
      startBands(carrier, satellites, clocksM[k]);
      zenithDelaysM.forEach((zenithDelayM, station) =>
        fitCode(codeSamples(carrier, satellites, station, zenithDelayM)),
      );
    });
    for (const { estimate } of satellites) estimate.followCodeIfSingleBand();
    this.recentre(satellites);
    return satellites;
  }

  /** For a satellite whose values have gone beyond the stream's range. */
  forget(satellite: SatelliteId): void {
    this.estimates.delete(satellite);
  }

  private begin(time: GpsTime, network: NetworkSatellite): EstimatedSatellite | undefined {
    const { satellite, observed, phases, delays } = network;
    let estimate = this.estimates.get(satellite);
    if (estimate && time - estimate.time <= LONGEST_PHASE_GAP_S) estimate.begin(time, network);
    else estimate = undefined;
    if (!estimate?.bands.length) {
      const { codeM } = observed.signals[0];
      if (codeM === undefined) return undefined;
      this.estimates.set(satellite, (estimate = new SatelliteEstimate(satellite, time, codeM)));
    }
    return { satellite, observed, phases, delays, estimate };
  }

  private recentre(satellites: readonly EstimatedSatellite[]): void {
    const rangeM = median(satellites.map(({ estimate }) => estimate.rangeM));
    const ionosphereM = median(satellites.map(({ estimate }) => estimate.ionosphereM));
    if (!(Math.hypot(rangeM, ionosphereM) > LARGEST_COMMON_PART_M)) return;
    for (const estimate of this.estimates.values()) {
      estimate.rangeM -= rangeM;
      estimate.ionosphereM -= ionosphereM;
    }
  }
}

/** Returns the root station's clock on this carrier, where continuing phases show it. */
function fitPhases(carrier: Carrier, satellites: readonly EstimatedSatellite[]): number | undefined {
  const continuing: { estimate: SatelliteEstimate; band: BandEstimate; weight: number; misfitM: number }[] = [];
  for (const satellite of satellites) {
    const { estimate, observed } = satellite;
    const band = estimate.bandOn(carrier);
    const phase = phaseOn(satellite, carrier);
    if (!band || !phase) continue;
    const misfitM = phase.phaseM - band.phaseBiasM - estimate.phaseOn(carrier);
    continuing.push({ estimate, band, weight: elevationWeight(observed), misfitM });
  }
  // Where two other bands have placed a satellite, the clock is not free: it has to agree with them.
  const placed = continuing.filter(({ estimate }) => estimate.placedBy.length === 2);
  const clock = new RunningMean();
  for (const { misfitM, weight } of placed.length > 0 ? placed : continuing) clock.add(misfitM, weight);
  for (const { estimate, band, misfitM } of continuing) estimate.fitPhase(band, misfitM - (clock.value ?? 0));
  return clock.value;
}

function startBands(
  carrier: Carrier,
  satellites: readonly EstimatedSatellite[],
  knownClockM: number | undefined,
): void {
  const starting: { estimate: SatelliteEstimate; phase: MeanPhase }[] = [];
  for (const satellite of satellites) {
    const { estimate } = satellite;
    const phase = estimate.bandOn(carrier) ? undefined : phaseOn(satellite, carrier);
    if (phase) starting.push({ estimate, phase });
  }
  const clockM = knownClockM ?? median(starting.map(({ estimate, phase }) => phase.phaseM - estimate.phaseOn(carrier)));
  for (const { estimate, phase } of starting) estimate.startBand(phase, phase.phaseM - clockM);
}

/** One station's code of one satellite, beside the mean that it is to join. */
interface CodeSample {
  readonly mean: RunningMean;
  readonly biasM: number;
  readonly variance: number;
  /** Of an independent measurement's weight. */
  readonly share: number;
  /** NaN while the mean has no value. */
  readonly misfitM: number;
}

function codeSamples(
  carrier: Carrier,
  satellites: readonly EstimatedSatellite[],
  station: Station,
  zenithDelayM: number,
): CodeSample[] {
  const samples: CodeSample[] = [];
  for (const satellite of satellites) {
    const { estimate } = satellite;
    const mean = estimate.bandOn(carrier)?.codeBias;
    const delay = delayAt(satellite, station);
    const codeM = signalOn(delay?.observed, carrier)?.codeM;
    if (!mean || !delay || codeM === undefined) continue;
    const { sight } = delay.observed;
    const rangeM = estimate.rangeM + delay.geometryM + zenithDelayM * sight.wetMapping;
    const biasM = codeM - rangeM - carrier.ionosphereFactor * (estimate.ionosphereM + delay.ionosphereM);
    const variance = (STATION_CODE_SD_M * elevationFactor(sight.elevationRad)) ** 2;
    const share = mean.weight * variance < 0.5 ? 1 : Math.min(1, estimate.elapsedS / CODE_DECORRELATION_S);
    samples.push({ mean, biasM, variance, share: Math.max(share, 0.01), misfitM: biasM - (mean.value ?? NaN) });
  }
  return samples;
}

const misfitVariance = ({ variance, mean }: CodeSample): number => variance + 1 / mean.weight;
const isBlunder = (sample: CodeSample, clockM: number): boolean =>
  (sample.misfitM - clockM) ** 2 > CODE_BLUNDER_SDS ** 2 * misfitVariance(sample);

/** Adds one station's code, less that station's own code clock, to each satellite's mean. */
function fitCode(samples: readonly CodeSample[]): void {
  const misfitsM: number[] = [];
  for (const { misfitM } of samples) if (Number.isFinite(misfitM)) misfitsM.push(misfitM);
  const roughClockM = misfitsM.length > 0 ? median(misfitsM) : 0;
  const clock = new RunningMean();
  for (const sample of samples) {
    const counts = Number.isFinite(sample.misfitM) && !isBlunder(sample, roughClockM);
    if (counts) clock.add(sample.misfitM, 1 / misfitVariance(sample));
  }
  const clockM = clock.value ?? roughClockM;
  for (const sample of samples) {
    // A mean that keeps being contradicted was itself the blunder, and gives way.
    if (isBlunder(sample, roughClockM)) sample.mean.fade(sample.share, 0.25);
    else sample.mean.add(sample.biasM - clockM, sample.share / sample.variance);
  }
}
