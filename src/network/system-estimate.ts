import { elevationFactor } from '../estimation/noise';
import { median, RunningMean } from '../estimation/statistics';
import type { Carrier } from '../gnss/carriers';
import type { SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { LONGEST_PHASE_GAP_S } from '../gnss/tracking';
import { SatelliteEstimate } from './satellite-estimate';
import { signalOn, type Station } from './station';
import { elevationWeight, type NetworkSatellite } from './station-delays';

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
    const satellites = observed.flatMap((each) => this.begin(time, each) ?? []);
    const clocksM = carriers.map((carrier) => fitPhases(carrier, satellites));
    for (const { estimate } of satellites) estimate.learnRates(carriers[0]);
    carriers.forEach((carrier, k) => {
      startBands(carrier, satellites, clocksM[k]);
      for (const [station, zenithDelayM] of zenithDelaysM) fitCode(carrier, satellites, station, zenithDelayM);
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
    if (!estimate?.bands.size) {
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
  const continuing = satellites.flatMap(({ estimate, phases, observed }) => {
    const [band, phase] = [estimate.bands.get(carrier), phases.find((each) => each.carrier === carrier)];
    if (!band || !phase) return [];
    return [{ estimate, band, observed, misfitM: phase.phaseM - band.phaseBiasM - estimate.phaseOn(carrier) }];
  });
  // Where two other bands have placed a satellite, the clock is not free: it has to agree with them.
  const placed = continuing.filter(({ estimate }) => estimate.placedBy.length === 2);
  const clock = new RunningMean();
  for (const { misfitM, observed } of placed.length > 0 ? placed : continuing)
    clock.add(misfitM, elevationWeight(observed));
  for (const { estimate, band, misfitM } of continuing) estimate.fitPhase(carrier, band, misfitM - (clock.value ?? 0));
  return clock.value;
}

function startBands(
  carrier: Carrier,
  satellites: readonly EstimatedSatellite[],
  knownClockM: number | undefined,
): void {
  const starting = satellites.flatMap(({ estimate, phases }) => {
    const phase = phases.find((each) => each.carrier === carrier);
    return phase && !estimate.bands.has(carrier) ? [{ estimate, phase }] : [];
  });
  const clockM = knownClockM ?? median(starting.map(({ estimate, phase }) => phase.phaseM - estimate.phaseOn(carrier)));
  for (const { estimate, phase } of starting) estimate.startBand(phase, phase.phaseM - clockM);
}

/** Adds one station's code, less that station's own code clock, to each satellite's mean. */
function fitCode(
  carrier: Carrier,
  satellites: readonly EstimatedSatellite[],
  station: Station,
  zenithDelayM: number,
): void {
  const samples = satellites.flatMap(({ estimate, delays }) => {
    const [band, delay] = [estimate.bands.get(carrier), delays.find((each) => each.station === station)];
    const codeM = signalOn(delay?.observed, carrier)?.codeM;
    if (!band || !delay || codeM === undefined) return [];
    const { sight } = delay.observed;
    const rangeM = estimate.rangeM + delay.geometryM + zenithDelayM * sight.wetMapping;
    const biasM = codeM - rangeM - carrier.ionosphereFactor * (estimate.ionosphereM + delay.ionosphereM);
    const mean = band.codeBias;
    const variance = (STATION_CODE_SD_M * elevationFactor(sight.elevationRad)) ** 2;
    const share = mean.weight * variance < 0.5 ? 1 : Math.min(1, estimate.elapsedS / CODE_DECORRELATION_S);
    return [{ mean, biasM, variance, share: Math.max(share, 0.01), misfitM: biasM - (mean.value ?? NaN) }];
  });
  const known = samples.filter(({ misfitM }) => Number.isFinite(misfitM));
  const roughClockM = known.length > 0 ? median(known.map(({ misfitM }) => misfitM)) : 0;
  const isBlunder = ({ misfitM, variance, mean }: (typeof samples)[number]): boolean =>
    Math.abs(misfitM - roughClockM) > CODE_BLUNDER_SDS * Math.sqrt(variance + 1 / mean.weight);
  const clock = new RunningMean();
  for (const sample of known) {
    if (!isBlunder(sample)) clock.add(sample.misfitM, 1 / (sample.variance + 1 / sample.mean.weight));
  }
  for (const sample of samples) {
    // A mean that keeps being contradicted was itself the blunder, and gives way.
    if (isBlunder(sample)) sample.mean.fade(sample.share, 0.25);
    else sample.mean.add(sample.biasM - (clock.value ?? roughClockM), sample.share / sample.variance);
  }
}
