import type { Estimate } from '../estimation/kalman';
import { satellitesOf, spareSatellites } from '../estimation/redundancy';
import { placeSatellites, ResidualModel, type SatelliteResiduals } from '../estimation/residuals';
import type { AntennaSetup } from '../gnss/antenna-setup';
import type { EphemerisStore } from '../gnss/ephemeris-store';
import type { ObservationEpoch } from '../gnss/observations';
import { toGeodetic } from '../gnss/geodesy';
import { findLoadingRecord, oceanLoadingM } from '../gnss/ocean-loading';
import type { OceanLoadingRecord } from '../gnss/ocean-loading-record';
import type { SatelliteId } from '../gnss/signals';
import { NO_MODELS, Site, type AppliedModels, type Orbit } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import { SignalTracker } from '../gnss/tracking';
import { add, type Vector3 } from '../gnss/vector';
import { AmbiguityResolver } from './ambiguity-resolution';
import type { SatelliteMeasurement } from '../estimation/measurement';
import { applyCorrections } from './corrected-residuals';
import type { CorrectionModel, Corrections } from './corrections';
import { FloatFilter } from './float-solution';
import { markerPosition } from './position';
import { isTooFarToFix, whyFloat, whyUncorrected } from './reasons';
import type { RoverSettings } from './settings';
import { singlePoint, type SinglePoint } from './single-point';
import type { Position, Reason, SatelliteStatus, Solution } from './solution';

/** What the rover is given at each epoch besides its observations. None of it is the rover's own estimate. */
export interface Surroundings {
  readonly corrections: CorrectionModel;
  readonly ephemerides: EphemerisStore;
  readonly antenna: AntennaSetup;
  readonly loading: readonly OceanLoadingRecord[];
}

/** One epoch, ready for the filter. */
interface Prepared {
  readonly site: Site;
  readonly single: SinglePoint;
  readonly residuals: readonly SatelliteResiduals[];
  readonly antenna: AntennaSetup;
}

/** A fix does not outlive a longer hole in the receiver's data, and neither does the belief that it stands still. */
const LONGEST_HOLE_S = 300;
const LONGEST_ORBIT_USE_S = 5 * 3600;

/**
 * One cold start of the rover of Odijk, Teunissen and Zhang, section 3.3: float solution, integer ambiguity
 * resolution, fixed solution. All that it learns is in here, so a restart is a new object.
 */
export class Rover {
  /** Whether a static rover found at the last epoch that its antenna had been moved. */
  moved = false;
  private readonly tracker: SignalTracker;
  private readonly model = new ResidualModel();
  private filter = new FloatFilter();
  private resolver = new AmbiguityResolver();
  private near?: Vector3;
  private filteredAt = -Infinity;

  constructor(private readonly settings: RoverSettings) {
    this.tracker = new SignalTracker({ systems: settings.systems, firstBandOnly: settings.bands === 'L1' });
  }

  solve(epoch: ObservationEpoch, { corrections: source, ephemerides, antenna, loading }: Surroundings): Solution {
    const { time } = epoch;
    this.moved = false;
    const tracked = this.tracker.track(epoch);
    const placed = placeSatellites(tracked, time, (satellite) => orbitOf(satellite, time, source, ephemerides));
    const single = singlePoint(time, placed, this.near);
    this.near = single?.positionEcef;
    if (!single) {
      const lacksOrbits = tracked.length >= 4 && placed.length < 4;
      const reason = !lacksOrbits
        ? 'too-few-satellites'
        : source.time === undefined
          ? 'no-ephemerides'
          : whyUncorrected(source, time);
      return { time, status: 'none', reason, satellites: [] };
    }
    const corrections = source.correctionsAt(single.positionEcef, time);
    const site = new Site(
      single.positionEcef,
      time,
      corrections ? withOwnLoading(corrections.models, loading, single.positionEcef, time) : NO_MODELS,
    );
    const prepared = { site, single, antenna, residuals: this.model.residuals(site, placed, antenna.calibration) };
    if (!corrections) {
      return uncorrected(
        prepared,
        whyUncorrected(source, time, single.positionEcef),
        source.time && time - source.time,
      );
    }

    const satellites = applyCorrections(prepared.residuals, corrections, this.settings.mode);
    if (spareSatellites(satellites) < 0) {
      return uncorrected(
        prepared,
        corrections.satellites.size < 4 ? 'no-corrections' : 'too-few-satellites',
        corrections.ageS,
      );
    }
    return this.solveCorrected(prepared, satellites, corrections);
  }

  private solveCorrected(
    prepared: Prepared,
    satellites: readonly SatelliteMeasurement[],
    corrections: Corrections,
  ): Solution {
    const { site, single, residuals, antenna } = prepared;
    const { time } = site;
    const { mode, motion } = this.settings;
    if (mode === 'ppp' || time - this.filteredAt > LONGEST_HOLE_S) this.restartFilter();
    this.filteredAt = time;
    const float = this.filter.update(site, single.positionEcef, satellites, corrections, motion === 'static');
    if (!float) {
      this.restartFilter();
      return uncorrected(prepared, 'converging', corrections.ageS);
    }
    this.moved = float.released;
    const positionOf = ({ values, covariance }: Estimate): Position =>
      markerPosition(add(single.positionEcef, [values[0], values[1], values[2]]), covariance, antenna.offsetM);
    const common = { time, correctionAgeS: corrections.ageS };
    const floating = (reason: Reason, ratio?: number): Solution => {
      const position = positionOf(float.estimate);
      return { ...common, status: 'float', reason, ratio, position, satellites: statusesOf(residuals, float.used) };
    };
    if (mode === 'ppp') return floating('ppp-mode');
    if (isTooFarToFix(satellites)) return floating('outside-network');

    const resolution = this.resolver.resolve(time, float, site.frame);
    if (resolution.failed) {
      // An antenna that crept too slowly for any one epoch to show it ends as a misfit.
      if (resolution.failed === 'residuals') this.filter.releasePosition();
      return floating(whyFloat(resolution, satellites), resolution.fixed?.fix.ratio);
    }
    const { fix, estimate } = resolution.fixed;
    const statuses = statusesOf(residuals, float.used, satellitesOf(fix.integers.keys()));
    return { ...common, status: 'fixed', ratio: fix.ratio, position: positionOf(estimate), satellites: statuses };
  }

  private restartFilter(): void {
    this.filter = new FloatFilter();
    this.resolver = new AmbiguityResolver();
  }
}

/** An ephemeris from the corrections serves a single-point position for a good while after they have stopped. */
function orbitOf(
  satellite: SatelliteId,
  time: GpsTime,
  source: CorrectionModel,
  store: EphemerisStore,
): Orbit | undefined {
  const named = source.orbitOf(satellite);
  if (named && Math.abs(time - named.ephemeris.orbitTime) <= LONGEST_ORBIT_USE_S) return named;
  const ephemeris = store.best(satellite, time);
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

function uncorrected(
  { site, single, residuals, antenna }: Prepared,
  reason: Reason,
  correctionAgeS?: number,
): Solution {
  const position = markerPosition(single.positionEcef, single.covariance, antenna.offsetM);
  return {
    time: site.time,
    status: 'single',
    reason,
    position,
    satellites: statusesOf(residuals, single.used),
    correctionAgeS,
  };
}

function statusesOf(
  residuals: readonly SatelliteResiduals[],
  used: ReadonlySet<SatelliteId>,
  fixed?: ReadonlySet<SatelliteId>,
): SatelliteStatus[] {
  return residuals.map(({ satellite, sight: { azimuthRad, elevationRad }, signals: [{ signal }] }) => ({
    satellite,
    azimuthRad,
    elevationRad,
    strengthDbHz: signal.strengthDbHz,
    use: fixed?.has(satellite) ? 'fixed' : used.has(satellite) ? 'used' : 'unused',
  }));
}
