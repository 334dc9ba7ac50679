import { RunningMean } from '../estimation/statistics';
import type { Carrier } from '../gnss/carriers';
import type { SatelliteId } from '../gnss/signals';
import type { LevelledCarrier } from './ambiguity-datum';
import type { SatelliteDatum, StationTie } from './satellite-datum';
import type { Station, StationSatellite } from './station';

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

export function delayAt({ delays }: NetworkSatellite, station: Station): StationDelay | undefined {
  for (const delay of delays) if (delay.station === station) return delay;
  return undefined;
}

export function phaseOn({ phases }: NetworkSatellite, carrier: Carrier): MeanPhase | undefined {
  for (const phase of phases) if (phase.carrier === carrier) return phase;
  return undefined;
}

export const elevationWeight = ({ sight }: StationSatellite): number => Math.sin(sight.elevationRad) ** 2;

/**
 * With the integers known, splits one system's levelled phases into a mean for each satellite and band, and each
 * station's ionospheric and geometric departure from it. Uses up the levelled phases.
 */
export function separateDelays(
  carriers: readonly LevelledCarrier[],
  zenithDelaysM: ReadonlyMap<Station, number>,
): NetworkSatellite[] {
  zenithDelaysM.forEach((delayM, { index }) => {
    for (const { satellites } of carriers) {
      for (const { ties } of satellites.values())
        ties[index].phaseM -= (ties[index].observed?.sight.wetMapping ?? 0) * delayM;
    }
  });
  for (const levelled of carriers) removeStationClocks(levelled, carriers[0]);
  const stations = [...zenithDelaysM.keys()].sort((a, b) => a.index - b.index);
  const separated: NetworkSatellite[] = [];
  for (const satellite of carriers[0].satellites.keys()) {
    const whole = separate(satellite, carriers, stations);
    if (whole) separated.push(whole);
  }
  return separated;
}

/**
 * A station's clock and phase bias cannot be told from the mean of its delays, so that mean is taken as its parent's.
 * A later band may have fewer satellites, so what the first band shows of their ionosphere is allowed for.
 */
function removeStationClocks({ carrier, links, satellites }: LevelledCarrier, first: LevelledCarrier): void {
  const firstBandShare = carrier === first.carrier ? 0 : carrier.ionosphereFactor / first.carrier.ionosphereFactor;
  for (const { parent, station } of links) {
    const across = (datum?: SatelliteDatum): number =>
      datum ? datum.ties[station.index].phaseM - datum.ties[parent.index].phaseM : NaN;
    const clock = new RunningMean();
    for (const datum of satellites.values()) {
      const differenceM = across(datum) - firstBandShare * across(first.satellites.get(datum.satellite));
      const { observed } = datum.ties[station.index];
      if (observed && Number.isFinite(differenceM)) clock.add(differenceM, elevationWeight(observed));
    }
    const clockM = clock.value ?? NaN;
    for (const { ties } of satellites.values()) ties[station.index].phaseM -= clockM;
  }
}

/** One of a satellite's bands, at every station. */
interface Band {
  readonly carrier: Carrier;
  readonly discontinuity: number;
  readonly ties: readonly StationTie[];
}

type Departure = { -readonly [Part in keyof StationDelay]: StationDelay[Part] };

const has = ({ ties }: Band, { index }: Station): boolean => !Number.isNaN(ties[index].phaseM);

/** The first of the stations that have the first band and the most others. */
function referenceOf(bands: readonly Band[], stations: readonly Station[]): Station | undefined {
  let reference: Station | undefined;
  let most = 0;
  for (const station of stations) {
    let count = 0;
    if (has(bands[0], station)) for (const band of bands) if (has(band, station)) count++;
    if (count <= most) continue;
    reference = station;
    most = count;
  }
  return reference;
}

/** From the reference station, by the first two bands that this one has. */
function departureOf(station: Station, reference: Station, bands: readonly Band[]): Departure | undefined {
  const first = bands[0];
  const { observed } = first.ties[station.index];
  if (!observed || !has(first, station)) return undefined;
  const second = bands.find((band) => band !== first && has(band, station));
  const across = ({ ties }: Band): number => ties[station.index].phaseM - ties[reference.index].phaseM;
  const factor = first.carrier.ionosphereFactor;
  const ionosphereM = second
    ? (across(first) - across(second)) / (second.carrier.ionosphereFactor - factor)
    : -across(first) / factor;
  return { station, observed, ionosphereM, geometryM: across(first) + factor * ionosphereM, separated: !!second };
}

function separate(
  satellite: SatelliteId,
  carriers: readonly LevelledCarrier[],
  stations: readonly Station[],
): NetworkSatellite | undefined {
  const bands: Band[] = [];
  for (const { carrier, satellites } of carriers) {
    const datum = satellites.get(satellite);
    if (datum) bands.push({ carrier, discontinuity: datum.discontinuity, ties: datum.ties });
  }
  const reference = referenceOf(bands, stations);
  const observed = reference && bands[0].ties[reference.index].observed;
  if (!reference || !observed) return undefined;
  const shared = bands.filter((band) => has(band, reference));

  const delays: Departure[] = [];
  let ionosphereSumM = 0;
  let geometrySumM = 0;
  for (const station of stations) {
    const departure = departureOf(station, reference, shared);
    if (!departure) continue;
    delays.push(departure);
    ionosphereSumM += departure.ionosphereM;
    geometrySumM += departure.geometryM;
  }
  for (const delay of delays) {
    delay.ionosphereM -= ionosphereSumM / delays.length;
    delay.geometryM -= geometrySumM / delays.length;
  }
  return { satellite, observed, phases: shared.map((band) => meanPhaseOf(band, delays)), delays };
}

function meanPhaseOf({ carrier, discontinuity, ties }: Band, delays: readonly StationDelay[]): MeanPhase {
  const mean = new RunningMean();
  for (const { station, ionosphereM, geometryM } of delays) {
    const { phaseM } = ties[station.index];
    if (!Number.isNaN(phaseM)) mean.add(phaseM - geometryM + carrier.ionosphereFactor * ionosphereM);
  }
  return { carrier, discontinuity, phaseM: mean.value ?? NaN };
}
