import { elevationFactor } from '../estimation/noise';
import { RunningMean } from '../estimation/statistics';
import type { Carrier } from '../gnss/carriers';
import { RAD_PER_DEG } from '../gnss/geodesy';
import type { SatelliteId } from '../gnss/signals';
import { signalOn, type Station } from '../network/station';
import type { MeanPhase, NetworkSatellite } from '../network/station-delays';

/** One satellite's phase bias on one band, from one epoch alone. */
export interface EpochBias {
  readonly satellite: SatelliteId;
  readonly carrier: Carrier;
  /** The band whose code, with the first band's, gave the clock and the ionosphere. */
  readonly secondBand?: Carrier;
  readonly discontinuity: number;
  /**
   * With the sign of the paper's correction, and an offset that is common to all satellites of this carrier and second
   * band. The weight is that of one station at the zenith times this. Absent where there is no code on two bands.
   */
  readonly estimate?: { readonly biasM: number; readonly weight: number };
}

/** The same for signals whose estimates share an offset at each epoch. */
export const datumName = ({ carrier, secondBand }: Pick<EpochBias, 'carrier' | 'secondBand'>): string =>
  `${carrier.name} ${secondBand?.name}`;

/** The paper's. */
export const CUT_OFF_RAD = 10 * RAD_PER_DEG;
const STATION_OFFSET_PASSES = 10;

interface StationBias {
  readonly station: Station;
  readonly biasM: number;
  readonly weight: number;
}

/** Odijk, Teunissen and Zhang, eq. 4: what the ambiguity-fixed phase lacks of the clock and ionosphere in the code. */
function stationBiases(
  { phases, delays }: NetworkSatellite,
  { carrier, phaseM }: MeanPhase,
  zenithDelaysM: ReadonlyMap<number, number>,
): StationBias[] {
  if (phases.length < 2) return [];
  const [first, second] = phases.map((phase) => phase.carrier);
  return delays.flatMap(({ station, observed, ionosphereM, geometryM }) => {
    const { elevationRad, wetMapping } = observed.sight;
    const rangeM = geometryM + wetMapping * (zenithDelaysM.get(station.index) ?? 0);
    const [oneM, twoM] = [first, second].map(
      (band) => (signalOn(observed, band)?.codeM ?? NaN) - rangeM - band.ionosphereFactor * ionosphereM,
    );
    const slantM = (twoM - oneM) / (second.ionosphereFactor - first.ionosphereFactor);
    const biasM = oneM - (first.ionosphereFactor + carrier.ionosphereFactor) * slantM - phaseM;
    if (!Number.isFinite(biasM)) return [];
    return { station, biasM, weight: elevationFactor(elevationRad) ** -2 };
  });
}

/** The weighted mean of each row, after taking out each station's own code clock, by alternating least squares. */
function meansOverStations(rows: readonly (readonly StationBias[])[]): RunningMean[] {
  let offsets = new Map<Station, RunningMean>();
  const meanOf = (row: readonly StationBias[]): RunningMean => {
    const mean = new RunningMean();
    for (const { station, biasM, weight } of row) mean.add(biasM - (offsets.get(station)?.value ?? 0), weight);
    return mean;
  };
  for (let pass = 0; pass < STATION_OFFSET_PASSES; pass++) {
    const next = new Map<Station, RunningMean>();
    for (const row of rows) {
      const meanM = meanOf(row).value ?? 0;
      for (const { station, biasM, weight } of row) {
        const offset = next.get(station) ?? new RunningMean();
        // A satellite that one station alone sees says nothing of the differences between stations.
        offset.add(biasM - meanM, row.length > 1 ? weight : weight * 1e-9);
        next.set(station, offset);
      }
    }
    offsets = next;
  }
  return rows.map(meanOf);
}

/**
 * One system's biases at one epoch. Nothing that the network has filtered over time enters them but its integers and the
 * stations' zenith delays, which are given by station index.
 */
export function epochBiases(
  satellites: readonly NetworkSatellite[],
  zenithDelaysM: ReadonlyMap<number, number>,
): EpochBias[] {
  const signals = satellites
    .filter(({ observed }) => observed.sight.elevationRad >= CUT_OFF_RAD)
    .flatMap((network) =>
      network.phases.map((phase) => ({ network, phase, secondBand: network.phases.at(1)?.carrier })),
    );
  const groups = Map.groupBy(signals, ({ phase, secondBand }) => datumName({ carrier: phase.carrier, secondBand }));
  return [...groups.values()].flatMap((group) => {
    const means = meansOverStations(group.map(({ network, phase }) => stationBiases(network, phase, zenithDelaysM)));
    return group.map(({ network: { satellite }, phase: { carrier, discontinuity }, secondBand }, k) => {
      const { value: biasM, weight } = means[k];
      const estimate = biasM === undefined ? undefined : { biasM, weight };
      return { satellite, carrier, secondBand, discontinuity, estimate };
    });
  });
}
