import type { SatelliteId } from '../../../gnss/signals';
import type { AppliedModels, Site } from '../../../gnss/site';
import { OLDEST_CORRECTIONS_S, type Corrections, type SatelliteCorrection } from '../../corrections';
import type { Broadcast } from './broadcast';
import * as errors from './errors';
import type { GridPlace } from './grid-place';
import { ionosphereTrends, slantIonosphere } from './ionosphere';
import { rangeCorrection, type Ephemerides } from './range';
import { zenithDelays } from './troposphere';

/** Ocean loading is applied, but the service does not send it: it comes from the rover's own records. */
const MODELS: AppliedModels = {
  solidTide: true,
  windUp: true,
  orbitNormal: true,
  loadingM: { east: 0, north: 0, up: 0 },
};
/** A rate is not trusted for longer than it took to measure. */
const LONGEST_TREND_S = 60;

/** One network's corrections at the rover. Undefined where it has none that are whole and young enough. */
export function localCorrections(
  broadcast: Broadcast,
  { place, site }: { readonly place: GridPlace; readonly site: Site },
  ephemeridesOf: (satellite: SatelliteId, issue: number) => Ephemerides | undefined,
): Corrections | undefined {
  const { time, troposphere: prior } = site;
  const sets = broadcast.setsOf(place.network);
  const set = sets.at(0);
  const ageS = time - (set?.time ?? -Infinity);
  const zenith =
    set && ageS >= -1 && ageS <= OLDEST_CORRECTIONS_S ? zenithDelays(set.troposphere, place, site) : undefined;
  if (!set || !zenith) return undefined;
  const { zenithDelaySdM, geometrySdM } = errors.troposphereSds(set.troposphere, zenith.weights, site.place.heightM);
  const trends = place.once(sets, () => ionosphereTrends(sets, place));
  // Another network or generator has other errors, even from the same places.
  const sourceOf = (points: number): number => (points * 16 + broadcast.generator) * 32 + place.network;

  const satellites = new Map<SatelliteId, SatelliteCorrection>();
  let clockAgeS = 0;
  for (const [satellite, known] of set.satellites) {
    const clock = broadcast.clocksOf(set.orbits.network).carried(satellite, set.orbits.time, set.time);
    const ephemerides = ephemeridesOf(satellite, known.orbit.issue);
    const slant = place.once(known, () => slantIonosphere(known, place));
    if (!clock || !ephemerides || !slant) continue;
    const { rangeM, sight } = rangeCorrection(site, known.orbit, ephemerides);
    const trend = trends.get(satellite);
    clockAgeS = Math.max(0, time - clock.time);
    satellites.set(satellite, {
      clockM: clock.clockM - rangeM,
      ionosphereM: slant.delayM + (trend?.rateMS ?? 0) * Math.min(ageS, LONGEST_TREND_S),
      troposphereM: (zenith.hydrostaticM - prior.zenithHydrostaticM) * prior.hydrostaticMapping(sight.elevationRad),
      signals: known.signals,
      ionosphereSdM: errors.ionosphereSdM(known, slant, trend, sight, set.time),
      geometrySdM,
      codeSdM: errors.codeSdM(known),
      // The stations' noise does not change from second to second here, and is counted with each update's error.
      stationNoiseShare: 0,
      source: sourceOf(slant.source),
      ageing: { since: set.time, ...errors.rangeAgeing(clock, sight, { ageS, clockAgeS }) },
      ionosphereAgeing: { since: set.time, sdM: errors.ionosphereAgeingSdM(known, trend, sight, ageS) },
    });
  }
  return {
    ageS: clockAgeS,
    models: MODELS,
    zenithDelayM: zenith.wetM - prior.zenithWetM,
    zenithDelaySdM,
    zenithDelaySource: sourceOf(zenith.weights.source),
    satellites,
  };
}
