import { zenithDelaySdM } from '../../estimation/spatial-errors';
import type { CorrectionEpoch } from '../../formats/corrections/messages';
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

const weighted = (weights: Weights, stations: readonly NetworkStation[], valueAt: (k: number) => number): number =>
  stations.reduce((sum, { index }, k) => sum + (weights.byStation.get(index) ?? 0) * valueAt(k), 0);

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
    if ([...state.systems.values()].some(({ time }) => time === epoch.time)) this.time = epoch.time;
  }

  orbitOf(satellite: SatelliteId): Orbit | undefined {
    return this.state?.systems.get(systemOf(satellite))?.satellites.get(satellite)?.orbit;
  }

  correctionsAt(positionEcef: Vector3, time: GpsTime): Corrections | undefined {
    const { state } = this;
    const inForce = (record: SystemRecord): boolean =>
      time - record.time >= -SAME_INSTANT_S && time - record.time <= OLDEST_CORRECTIONS_S;
    const records = [...(state?.systems.values() ?? [])].filter(inForce);
    if (!state?.models || records.length === 0) return undefined;

    // One zenith delay serves all systems: that of the newest with the most stations.
    const [main] = records.toSorted((a, b) => b.time - a.time || b.zenithDelaysM.size - a.zenithDelaysM.size);
    const stations = [...main.zenithDelaysM.keys()];
    const weights = this.interpolator.weights(stations, positionEcef);
    const satellites = new Map<SatelliteId, SatelliteCorrection>();
    for (const record of records) {
      for (const [satellite, known] of record.satellites) {
        satellites.set(satellite, this.correctionOf(known, record, { positionEcef, time, run: state.run }));
      }
    }
    return {
      ageS: Math.max(0, time - main.time),
      models: modelsOf(state.models, weights, stations),
      zenithDelayM: weighted(weights, stations, (k) => main.zenithDelaysM.get(stations[k]) ?? 0),
      zenithDelaySdM: zenithDelaySdM(weights.troposphereGrowth, toGeodetic(positionEcef).heightM - weights.heightM),
      zenithDelaySource: weights.source,
      satellites,
    };
  }

  private correctionOf(
    { biases, clock, stations, delays }: SatelliteRecord,
    record: SystemRecord,
    { positionEcef, time, run }: { positionEcef: Vector3; time: GpsTime; run: number },
  ): SatelliteCorrection {
    const weights = this.interpolator.weights(stations, positionEcef);
    const ageS = time - record.time;
    const ageingSdM = Math.hypot(biases.clockNoiseM * Math.sqrt(Math.abs(ageS)), RATE_SD_MS * ageS);
    return {
      clockM: clock.clockM + clock.clockRateMS * ageS,
      ionosphereM:
        clock.ionosphereM + clock.ionosphereRateMS * ageS + weighted(weights, stations, (k) => delays[k].ionosphereM),
      troposphereM: weighted(weights, stations, (k) => delays[k].geometryM),
      signals: biases.signals.map(({ code, codeBiasM, phaseBiasM, discontinuity, integer }) => ({
        code,
        codeBiasM,
        phaseBiasM,
        discontinuity: run * 64 + discontinuity,
        integer,
      })),
      ionosphereSdM: clock.ionosphereSdM * Math.sqrt(weights.ionosphereGrowth),
      geometrySdM: record.geometrySdM * Math.sqrt(weights.geometryGrowth),
      codeSdM: biases.codeSdM,
      stationNoiseShare: weights.noiseShare,
      source: weights.source,
      ageing: ageS > SAME_INSTANT_S ? { since: record.time, sdM: ageingSdM } : undefined,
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
    weighted(weights, stations, (k) => stations[k].loadingM[axis]);
  const loadingM = oceanLoading ? { east: along('east'), north: along('north'), up: along('up') } : undefined;
  return { solidTide, windUp, loadingM };
}
