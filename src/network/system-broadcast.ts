import { combinedSd } from '../estimation/statistics';
import { LIMITS, toStep } from '../formats/corrections/fields';
import { nameOf } from '../formats/corrections/messages';
import type {
  CorrectionMessage,
  SatelliteBiases,
  SatelliteClock,
  SignalBiases,
  SlantDelays,
} from '../formats/corrections/messages';
import type { StationAtmosphere } from '../formats/corrections/messages';
import { canBeFixed } from '../gnss/carriers';
import type { SatelliteId, System } from '../gnss/signals';
import type { Orbit } from '../gnss/site';
import type { AtmosphereActivity } from './activity';
import type { BandEstimate, SatelliteEstimate } from './satellite-estimate';
import { signalOn, type Station } from './station';
import { delayAt } from './station-delays';
import type { EstimatedSatellite } from './system-estimate';

const within = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

export function fitsStream({ rangeM, ionosphereM, bands }: SatelliteEstimate): boolean {
  // Settling the biases moves each value by up to a few times the code biases.
  const roomM = LIMITS.correctionM - 8 * LIMITS.codeBiasM;
  const fits = ({ phaseBiasM, codeBias }: BandEstimate): boolean =>
    Math.abs(phaseBiasM) < roomM && Math.abs(codeBias.value ?? 0) < LIMITS.codeBiasM;
  return Math.abs(rangeM) < roomM && Math.abs(ionosphereM) < roomM && bands.every(fits);
}

/**
 * Words one system's estimates as messages, with the signs of the paper's corrections. Biases go out when they are
 * due, and at once when those that rovers hold no longer fit.
 */
export class SystemBroadcast {
  private issue = 0;
  private offered = false;
  private sent = new Map<SatelliteId, Orbit>();

  constructor(private readonly system: System) {}

  messages(
    satellites: readonly EstimatedSatellite[],
    zenithDelaysM: ReadonlyMap<Station, number>,
    activity: AtmosphereActivity,
    { biasesDue, offerIntegers }: { readonly biasesDue: boolean; readonly offerIntegers: boolean },
  ): CorrectionMessage[] {
    const { system } = this;
    const messages: CorrectionMessage[] = [];
    const stale = ({ satellite, estimate, observed }: EstimatedSatellite): boolean =>
      estimate.needsBroadcast || this.sent.get(satellite) !== observed.orbit;
    if (biasesDue || offerIntegers !== this.offered || satellites.some(stale)) {
      this.offered = offerIntegers;
      for (const { estimate } of satellites) estimate.settleBiases();
      this.issue = (this.issue + 1) % 256;
      this.sent = new Map(satellites.map(({ satellite, observed }) => [satellite, observed.orbit]));
      messages.push({
        kind: 'biases',
        system,
        issue: this.issue,
        satellites: satellites.map((each) => biasesOf(each, offerIntegers)),
      });
    }
    const clocks = satellites.map((satellite) => clockOf(satellite, activity));
    messages.push({
      kind: 'clocks',
      system,
      biasIssue: this.issue,
      geometrySdM: activity.geometrySdM,
      satellites: clocks,
    });
    const stations: StationAtmosphere[] = [];
    zenithDelaysM.forEach((zenithDelayM, station) => {
      const slants = delaysAt(station, satellites);
      if (slants.length > 0) stations.push({ index: station.index, zenithDelayM, satellites: slants });
    });
    messages.push({ kind: 'atmosphere', system, stations });
    return messages;
  }
}

function biasesOf({ satellite, estimate, observed }: EstimatedSatellite, offerIntegers: boolean): SatelliteBiases {
  const signals: SignalBiases[] = [];
  for (const { carrier, phaseBiasM, codeBias, discontinuity } of estimate.bands) {
    const code = signalOn(observed, carrier)?.code;
    if (!code) continue;
    signals.push({
      code,
      phaseBiasM: -phaseBiasM,
      codeBiasM: within(-(codeBias.value ?? 0), LIMITS.codeBiasM),
      discontinuity: discontinuity % 64,
      integer: offerIntegers && canBeFixed(satellite),
    });
  }
  return {
    satellite,
    ephemeris: nameOf(observed.orbit.ephemeris),
    orbitOffsetEcef: observed.orbit.offsetEcef,
    codeSdM: 1 / Math.sqrt(estimate.bands[0].codeBias.weight),
    clockNoiseM: estimate.phaseRate.noiseM,
    signals,
  };
}

function clockOf(
  { satellite, estimate, observed, phases }: EstimatedSatellite,
  activity: AtmosphereActivity,
): SatelliteClock {
  const { ionosphereFactor } = phases[0].carrier;
  const ionosphereM = toStep(estimate.ionosphereM);
  const ionosphereRateMS = within(estimate.ionosphereRate.rateMS, LIMITS.rateMS);
  return {
    satellite,
    // The clock takes up the rounding of the ionosphere, so the first band suffers one rounding and not two.
    clockM: -estimate.phaseOn(phases[0].carrier) - ionosphereFactor * ionosphereM,
    clockRateMS: within(-estimate.phaseRate.rateMS - ionosphereFactor * ionosphereRateMS, LIMITS.rateMS),
    ionosphereM,
    ionosphereRateMS,
    ionosphereSdM: activity.broadcastSdM(satellite, observed.sight),
  };
}

function delaysAt(station: Station, satellites: readonly EstimatedSatellite[]): SlantDelays[] {
  const slants: SlantDelays[] = [];
  for (const network of satellites) {
    const delay = delayAt(network, station);
    if (!delay || !(combinedSd(delay.ionosphereM, delay.geometryM) < LIMITS.slantDelayM)) continue;
    const ionosphereM = toStep(delay.ionosphereM);
    const geometryM = delay.geometryM + network.phases[0].carrier.ionosphereFactor * (ionosphereM - delay.ionosphereM);
    slants.push({ satellite: network.satellite, ionosphereM, geometryM });
  }
  return slants;
}
