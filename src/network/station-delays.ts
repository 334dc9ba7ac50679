import { RunningMean } from '../estimation/statistics';
import type { Carrier } from '../gnss/carriers';
import type { SatelliteId } from '../gnss/signals';
import type { LevelledCarrier } from './ambiguity-datum';
import type { Station, StationEpoch, StationSatellite } from './station';

/** What one station sees of a satellite beyond the network's mean. */
export interface StationDelay {
  readonly station: Station;
  readonly observed: StationSatellite;
  readonly ionosphereM: number;
  readonly geometryM: number;
  /** False where one band cannot tell the two apart, and all is put down to the ionosphere. */
  readonly separated: boolean;
}

export interface MeanPhase {
  readonly carrier: Carrier;
  /** Still holds the root station's clock and phase bias. */
  readonly phaseM: number;
  readonly discontinuity: number;
}

/** One satellite over the whole network, at one epoch. */
export interface NetworkSatellite {
  readonly satellite: SatelliteId;
  /** As seen from the station that has it on the most bands. */
  readonly observed: StationSatellite;
  readonly phases: readonly MeanPhase[];
  readonly delays: readonly StationDelay[];
}

export const elevationWeight = ({ sight }: StationSatellite): number => Math.sin(sight.elevationRad) ** 2;

/**
 * With the integers known, splits one system's levelled phases into a mean for each satellite and band, and each
 * station's ionospheric and geometric departure from it. Uses up the levelled phases.
 */
export function separateDelays(
  carriers: readonly LevelledCarrier[],
  epochs: ReadonlyMap<Station, StationEpoch>,
  zenithDelaysM: ReadonlyMap<Station, number>,
): NetworkSatellite[] {
  for (const { satellites } of carriers) {
    for (const [satellite, { phasesM }] of satellites) {
      for (const [station, phaseM] of phasesM) {
        const mapping = epochs.get(station)?.satellites.get(satellite)?.sight.wetMapping ?? 0;
        phasesM.set(station, phaseM - mapping * (zenithDelaysM.get(station) ?? 0));
      }
    }
  }
  for (const levelled of carriers) removeStationClocks(levelled, carriers[0], epochs);
  return [...carriers[0].satellites.keys()].flatMap((satellite) => separate(satellite, carriers, epochs) ?? []);
}

/**
 * A station's clock and phase bias cannot be told from the mean of its delays, so that mean is taken as its parent's.
 * A later band may have fewer satellites, so what the first band shows of their ionosphere is allowed for.
 */
function removeStationClocks(
  { carrier, links, satellites }: LevelledCarrier,
  first: LevelledCarrier,
  epochs: ReadonlyMap<Station, StationEpoch>,
): void {
  const firstBandShare = carrier === first.carrier ? 0 : carrier.ionosphereFactor / first.carrier.ionosphereFactor;
  for (const { parent, station } of links) {
    const across = (phasesM?: Map<Station, number>): number =>
      (phasesM?.get(station) ?? NaN) - (phasesM?.get(parent) ?? NaN);
    const clock = new RunningMean();
    for (const [satellite, { phasesM }] of satellites) {
      const differenceM = across(phasesM) - firstBandShare * across(first.satellites.get(satellite)?.phasesM);
      const observed = epochs.get(station)?.satellites.get(satellite);
      if (observed && Number.isFinite(differenceM)) clock.add(differenceM, elevationWeight(observed));
    }
    for (const { phasesM } of satellites.values()) {
      const phaseM = phasesM.get(station);
      if (phaseM !== undefined && clock.value !== undefined) phasesM.set(station, phaseM - clock.value);
      else phasesM.delete(station);
    }
  }
}

function separate(
  satellite: SatelliteId,
  carriers: readonly LevelledCarrier[],
  epochs: ReadonlyMap<Station, StationEpoch>,
): NetworkSatellite | undefined {
  const bands = carriers.flatMap(({ carrier, satellites }) => {
    const levelled = satellites.get(satellite);
    return levelled ? [{ carrier, discontinuity: levelled.discontinuity, phasesM: levelled.phasesM }] : [];
  });
  const stations = [...bands[0].phasesM.keys()];
  if (stations.length === 0) return undefined;
  const bandCount = (station: Station): number => bands.filter(({ phasesM }) => phasesM.has(station)).length;
  const reference = stations.reduce((best, station) => (bandCount(station) > bandCount(best) ? station : best));
  const shared = bands.filter(({ phasesM }) => phasesM.has(reference));

  const departures = stations.flatMap((station): StationDelay[] => {
    const observed = epochs.get(station)?.satellites.get(satellite);
    const [first, second] = shared
      .filter(({ phasesM }) => phasesM.has(station))
      .map(({ carrier, phasesM }) => ({
        factor: carrier.ionosphereFactor,
        differenceM: (phasesM.get(station) ?? NaN) - (phasesM.get(reference) ?? NaN),
      }));
    const ionosphereM = second
      ? (first.differenceM - second.differenceM) / (second.factor - first.factor)
      : -first.differenceM / first.factor;
    const geometryM = first.differenceM + first.factor * ionosphereM;
    return observed ? [{ station, observed, ionosphereM, geometryM, separated: second !== undefined }] : [];
  });
  const mean = (part: 'ionosphereM' | 'geometryM'): number =>
    departures.reduce((sum, each) => sum + each[part], 0) / departures.length;
  const [meanIonosphereM, meanGeometryM] = [mean('ionosphereM'), mean('geometryM')];
  const delays = departures.map(({ station, observed, ionosphereM, geometryM, separated }) => ({
    station,
    observed,
    ionosphereM: ionosphereM - meanIonosphereM,
    geometryM: geometryM - meanGeometryM,
    separated,
  }));
  const phases = shared.map(({ carrier, discontinuity, phasesM }): MeanPhase => {
    const phase = new RunningMean();
    for (const { station, ionosphereM, geometryM } of delays) {
      const phaseM = phasesM.get(station);
      if (phaseM !== undefined) phase.add(phaseM - geometryM + carrier.ionosphereFactor * ionosphereM);
    }
    return { carrier, discontinuity, phaseM: phase.value ?? NaN };
  });
  return { satellite, observed: delays[stations.indexOf(reference)].observed, phases, delays };
}
