import { zenithDelaySdM } from '../../estimation/spatial-errors';
import { combinedSd } from '../../estimation/statistics';
import type { CorrectionEpoch, SlantDelays } from '../../formats/corrections/messages';
import { toGeodetic } from '../../gnss/geodesy';
import { systemOf, type SatelliteId } from '../../gnss/signals';
import type { AppliedModels, Orbit } from '../../gnss/site';
import type { GpsTime } from '../../gnss/time';
import { distance, type Vector3 } from '../../gnss/vector';
import { SAME_INSTANT_S } from '../../network/cadence';
import { OLDEST_CORRECTIONS_S } from '../corrections';
import type { CorrectionModel, Corrections, SatelliteCorrection } from '../corrections';
import { Interpolator, type Weights } from './interpolation';
import { NetworkState, type NetworkStation, type SatelliteRecord, type SystemRecord } from './network-state';

/** How wrong the rates may be with which old corrections are carried forward. */
const RATE_SD_MS = 0.0003;
/** Issue numbers and counters come round again, so after a longer silence nothing held can be trusted to fit. */
const LONGEST_SILENCE_S = 200;

/** Over the stations that the weights were made for. */
function weighted<Item>({ shares }: Weights, items: readonly Item[], valueOf: (item: Item) => number): number {
  let sum = 0;
  for (let k = 0; k < items.length; k++) sum += (shares[k] ?? 0) * valueOf(items[k]);
  return sum;
}

const ionosphereOf = ({ ionosphereM }: SlantDelays): number => ionosphereM;
const geometryOf = ({ geometryM }: SlantDelays): number => geometryM;

/** Interpolates a Trigpoint network's corrections to the rover, and carries them forward to its time. */
export class NetworkModel implements CorrectionModel {
  time: GpsTime | undefined;
  private state?: NetworkState;
  private heardAt = -Infinity;
  private readonly interpolator = new Interpolator();

  accept(epoch: CorrectionEpoch): void {
    const continues = epoch.time >= this.heardAt && epoch.time - this.heardAt <= LONGEST_SILENCE_S;
    if (epoch.run !== this.state?.run || !continues) {
      this.state = new NetworkState(epoch.run);
      this.interpolator.clear();
    }
    const { state } = this;
    const moved = ({ index, positionEcef }: NetworkStation): boolean =>
      distance(state.stations.get(index)?.positionEcef ?? positionEcef, positionEcef) > 0;
    if (epoch.messages.some((each) => each.kind === 'stations' && each.stations.some(moved))) this.interpolator.clear();
    this.heardAt = epoch.time;
    state.accept(epoch);
    for (const { time } of state.systems.values()) if (time === epoch.time) this.time = time;
  }

  orbitOf(satellite: SatelliteId): Orbit | undefined {
    return this.state?.systems.get(systemOf(satellite))?.satellites.get(satellite)?.orbit;
  }

  correctionsAt(positionEcef: Vector3, time: GpsTime): Corrections | undefined {
    const { state } = this;
    if (!state?.models) return undefined;
    let main: SystemRecord | undefined;
    const satellites = new Map<SatelliteId, SatelliteCorrection>();
    for (const record of state.systems.values()) {
      if (!(time - record.time >= -SAME_INSTANT_S && time - record.time <= OLDEST_CORRECTIONS_S)) continue;
      // One zenith delay serves all systems: that of the newest with the most stations.
      if (!main || (record.time - main.time || record.stations.length - main.stations.length) > 0) main = record;
      record.satellites.forEach((known, satellite) => {
        satellites.set(satellite, this.correctionOf(known, record, positionEcef, time));
      });
    }
    if (!main) return undefined;
    const { stations } = main;
    const weights = this.interpolator.weights(stations, positionEcef);
    return {
      ageS: Math.max(0, time - main.time),
      models: modelsOf(state.models, weights, stations),
      zenithDelayM: weighted(weights, main.zenithDelaysM, (delayM) => delayM),
      zenithDelaySdM: zenithDelaySdM(weights.troposphereGrowth, toGeodetic(positionEcef).heightM - weights.heightM),
      zenithDelaySource: weights.source,
      satellites,
    };
  }

  private correctionOf(
    { held: { biases, signals }, clock, stations, delays }: SatelliteRecord,
    record: SystemRecord,
    positionEcef: Vector3,
    time: GpsTime,
  ): SatelliteCorrection {
    const weights = this.interpolator.weights(stations, positionEcef);
    const ageS = time - record.time;
    const ageingSdM = combinedSd(biases.clockNoiseM * Math.sqrt(Math.abs(ageS)), RATE_SD_MS * ageS);
    return {
      clockM: clock.clockM + clock.clockRateMS * ageS,
      ionosphereM: clock.ionosphereM + clock.ionosphereRateMS * ageS + weighted(weights, delays, ionosphereOf),
      troposphereM: weighted(weights, delays, geometryOf),
      signals,
      ionosphereSdM: clock.ionosphereSdM * Math.sqrt(weights.ionosphereGrowth),
      geometrySdM: record.geometrySdM * Math.sqrt(weights.geometryGrowth),
      codeSdM: biases.codeSdM,
      stationNoiseShare: weights.noiseShare,
      source: weights.source,
      ageing: ageS > SAME_INSTANT_S ? { since: record.time, sdM: ageingSdM } : undefined,
      ionosphereAgeing: undefined,
    };
  }
}

/** Where the network removed ocean loading, the rover removes the stations' own, interpolated. */
function modelsOf(
  { solidTide, windUp, oceanLoading }: NonNullable<NetworkState['models']>,
  weights: Weights,
  stations: readonly NetworkStation[],
): AppliedModels {
  const along = (axis: 'east' | 'north' | 'up'): number =>
    weighted(weights, stations, ({ loadingM }) => loadingM[axis]);
  const loadingM = oceanLoading ? { east: along('east'), north: along('north'), up: along('up') } : undefined;
  return { solidTide, windUp, loadingM };
}
