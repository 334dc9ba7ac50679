import { spareSatellites } from '../estimation/redundancy';
import { placeSatellites, ResidualModel, type SatelliteResiduals } from '../estimation/residuals';
import type { AntennaSetup } from '../gnss/antenna-setup';
import type { EphemerisStore } from '../gnss/ephemeris-store';
import { toGeodetic } from '../gnss/geodesy';
import type { ObservationEpoch } from '../gnss/observations';
import { findLoadingRecord, oceanLoadingM } from '../gnss/ocean-loading';
import type { OceanLoadingRecord } from '../gnss/ocean-loading-record';
import type { SatelliteId } from '../gnss/signals';
import { NO_MODELS, Site, type AppliedModels, type Orbit } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import { SignalTracker } from '../gnss/tracking';
import { add, type Vector3 } from '../gnss/vector';
import { applyCorrections } from './corrected-residuals';
import type { CorrectionModel } from './corrections';
import type { CorrectedEpoch } from './float-solution';
import { markerPosition } from './position';
import { whyNoPosition, whyUncorrected } from './reasons';
import type { RoverSettings } from './settings';
import { singlePoint } from './single-point';
import type { Reason, SatelliteStatus, Solution } from './solution';
import { StandingStill } from './standing-still';
import { ThreeSteps, type Outcome } from './three-steps';

/** What the rover is given at each epoch besides its observations. None of it is the rover's own estimate. */
export interface Surroundings {
  readonly corrections: CorrectionModel;
  readonly ephemerides: EphemerisStore;
  readonly antenna: AntennaSetup;
  readonly loading: readonly OceanLoadingRecord[];
}

/** Nothing that was estimated outlives a longer hole in the data. */
const LONGEST_HOLE_S = 300;
/** An ephemeris from the corrections serves a single-point position for a good while after they have stopped. */
const LONGEST_ORBIT_USE_S = 5 * 3600;

/** One cold start of the rover. All that it learns is in here, so a restart is a new object. */
export class Rover {
  /** Whether a static rover found at the last epoch that its antenna had been moved. */
  moved = false;
  private readonly tracker: SignalTracker;
  private readonly model = new ResidualModel();
  private estimation?: { readonly steps: ThreeSteps; readonly still?: StandingStill; time: GpsTime };
  private near?: Vector3;

  constructor(private readonly settings: RoverSettings) {
    this.tracker = new SignalTracker({ systems: settings.systems, firstBandOnly: settings.bands === 'L1' });
  }

  solve(epoch: ObservationEpoch, surroundings: Surroundings): Solution {
    const { time } = epoch;
    const { corrections: source, antenna, loading } = surroundings;
    this.moved = false;
    const tracked = this.tracker.track(epoch);
    const placed = placeSatellites(tracked, time, (satellite) => orbitOf(satellite, time, surroundings));
    const single = singlePoint(time, placed, this.near);
    this.near = single?.positionEcef;
    if (!single)
      return {
        time,
        status: 'none',
        reason: whyNoPosition(tracked.length, placed.length, source, time),
        satellites: [],
      };

    const pointEcef = single.positionEcef;
    const corrections = source.correctionsAt(pointEcef, time);
    const site = new Site(
      pointEcef,
      time,
      corrections ? withOwnLoading(corrections.models, loading, pointEcef, time) : NO_MODELS,
    );
    const residuals = this.model.residuals(site, placed, antenna.calibration);
    const correctionAgeS = corrections?.ageS ?? (source.time === undefined ? undefined : time - source.time);
    const uncorrected = (reason: Reason): Solution => {
      const position = markerPosition(pointEcef, single.covariance, antenna.offsetM);
      return { time, status: 'single', reason, position, satellites: statusesOf(residuals, single), correctionAgeS };
    };
    if (!corrections) return uncorrected(whyUncorrected(source, time, pointEcef));

    const satellites = applyCorrections(residuals, corrections, this.settings.mode);
    if (spareSatellites(satellites) < 0)
      return uncorrected(corrections.satellites.size < 4 ? 'no-corrections' : 'too-few-satellites');
    const outcome = this.estimate({ site, pointEcef, satellites, corrections });
    if (!outcome) return uncorrected('converging');

    const { offset, fixed, reason, ratio } = outcome;
    const antennaEcef = add(pointEcef, [offset.values[0], offset.values[1], offset.values[2]]);
    const position = markerPosition(antennaEcef, offset.covariance, antenna.offsetM);
    return {
      time,
      status: fixed ? 'fixed' : 'float',
      reason,
      position,
      satellites: statusesOf(residuals, outcome),
      correctionAgeS,
      ratio,
    };
  }

  private estimate(epoch: CorrectedEpoch): Outcome | undefined {
    const { mode, motion } = this.settings;
    const { time } = epoch.site;
    if (!this.estimation || mode === 'ppp' || time - this.estimation.time > LONGEST_HOLE_S) {
      const still = motion === 'static' && mode !== 'ppp' ? new StandingStill() : undefined;
      this.estimation = { steps: new ThreeSteps({ mode, motion: 'kinematic' }), still, time };
    }
    this.estimation.time = time;
    const { steps, still } = this.estimation;
    const moving = steps.solve(epoch);
    if (!moving) this.estimation = undefined;
    if (!moving || !still) return moving;
    const { outcome, moved } = still.solve(epoch, moving);
    this.moved = moved;
    return outcome;
  }
}

function orbitOf(satellite: SatelliteId, time: GpsTime, { corrections, ephemerides }: Surroundings): Orbit | undefined {
  const named = corrections.orbitOf(satellite);
  if (named && Math.abs(time - named.ephemeris.orbitTime) <= LONGEST_ORBIT_USE_S) return named;
  const ephemeris = ephemerides.best(satellite, time);
  return ephemeris && { ephemeris };
}

/** The corrections alone decide whether ocean loading is applied. The rover's own record only refines its size. */
function withOwnLoading(
  models: AppliedModels,
  records: readonly OceanLoadingRecord[],
  at: Vector3,
  time: GpsTime,
): AppliedModels {
  const record = models.loadingM && findLoadingRecord(records, undefined, toGeodetic(at));
  return record ? { ...models, loadingM: oceanLoadingM(record, time) } : models;
}

function statusesOf(
  residuals: readonly SatelliteResiduals[],
  { used, fixed }: Pick<Outcome, 'used' | 'fixed'>,
): SatelliteStatus[] {
  return residuals.map(({ satellite, sight: { azimuthRad, elevationRad }, signals }) => ({
    satellite,
    azimuthRad,
    elevationRad,
    strengthDbHz: signals[0].signal.strengthDbHz,
    use: fixed?.includes(satellite) ? 'fixed' : used.includes(satellite) ? 'used' : 'unused',
  }));
}
