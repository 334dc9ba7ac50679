import { ELEVATION_MASK_RAD, placeSatellites, ResidualModel, type SatelliteResiduals } from '../estimation/residuals';
import type { AntennaCalibration } from '../gnss/antenna';
import type { Carrier } from '../gnss/carriers';
import { fromEnu, localFrame, toGeodetic, type Geodetic } from '../gnss/geodesy';
import type { ObservationEpoch } from '../gnss/observations';
import { oceanLoadingM } from '../gnss/ocean-loading';
import type { OceanLoadingRecord } from '../gnss/ocean-loading-record';
import type { GpsTime } from '../gnss/time';
import type { SatelliteId, SignalCode, System } from '../gnss/signals';
import { emission, Site, type AppliedModels, type Orbit, type Sight } from '../gnss/site';
import { SignalTracker } from '../gnss/tracking';
import { add, type Enu, type Vector3 } from '../gnss/vector';
import { PhaseMonitor } from './phase-monitor';

export interface StationSetup {
  readonly name: string;
  readonly markerEcef: Vector3;
  /** From the marker to the antenna reference point. */
  readonly antennaOffsetM?: Enu;
  readonly antenna?: AntennaCalibration;
  readonly loading?: OceanLoadingRecord;
}

/** Observed minus computed on one carrier. A station's signals all have a usable phase. */
export interface StationSignal {
  readonly carrier: Carrier;
  readonly code: SignalCode;
  readonly phaseM: number;
  readonly codeM?: number;
  readonly strengthDbHz?: number;
  arc: number;
}

export interface StationSatellite {
  readonly satellite: SatelliteId;
  readonly orbit: Orbit;
  readonly sight: Sight;
  /** What a change of ephemeris at this epoch added to every residual. */
  readonly orbitStepM: number;
  /** The first is on the system's first band. */
  readonly signals: readonly StationSignal[];
}

export interface StationEpoch {
  readonly station: Station;
  readonly satellites: ReadonlyMap<SatelliteId, StationSatellite>;
  readonly bySystem: ReadonlyMap<System, readonly StationSatellite[]>;
}

export function signalOn(satellite: StationSatellite | undefined, carrier: Carrier): StationSignal | undefined {
  if (satellite) for (const signal of satellite.signals) if (signal.carrier === carrier) return signal;
  return undefined;
}

/** Stations look a little lower than rovers do, so that a rising satellite has corrections in time. */
const STATION_MASK_RAD = ELEVATION_MASK_RAD * 0.8;

/** A reference station: turns its observations into residuals against its known position. */
export class Station {
  readonly name: string;
  /** Of the antenna reference point. */
  readonly positionEcef: Vector3;
  readonly place: Geodetic;
  readonly antenna?: AntennaCalibration;
  private readonly tracker = new SignalTracker();
  private readonly model = new ResidualModel();
  private readonly monitor = new PhaseMonitor();
  private readonly orbits = new Map<SatelliteId, Orbit>();

  constructor(
    readonly index: number,
    private readonly setup: StationSetup,
  ) {
    const { name, markerEcef, antennaOffsetM } = setup;
    this.name = name;
    this.antenna = setup.antenna;
    const frame = localFrame(toGeodetic(markerEcef));
    this.positionEcef = antennaOffsetM ? add(markerEcef, fromEnu(frame, antennaOffsetM)) : markerEcef;
    this.place = toGeodetic(this.positionEcef);
  }

  /** The stream's statement of the models is made from this, so it cannot differ from what is applied. */
  modelsAt(time: GpsTime): AppliedModels {
    const { loading } = this.setup;
    return { solidTide: true, windUp: true, loadingM: loading && oceanLoadingM(loading, time) };
  }

  observe(epoch: ObservationEpoch, orbitOf: (satellite: SatelliteId) => Orbit | undefined): StationEpoch {
    const site = new Site(this.positionEcef, epoch.time, this.modelsAt(epoch.time));
    const placed = placeSatellites(this.tracker.track(epoch), epoch.time, orbitOf);
    const satellites = new Map<SatelliteId, StationSatellite>();
    const bySystem = new Map<System, StationSatellite[]>();
    for (const residuals of this.model.residuals(site, placed, this.antenna)) {
      const { satellite, orbit, sight } = residuals;
      const signals = usableSignals(residuals);
      if (sight.elevationRad < STATION_MASK_RAD || signals[0]?.carrier.rank !== 0) continue;
      const observed = { satellite, orbit, sight, signals, orbitStepM: this.orbitStepM(site, residuals) };
      const { system } = signals[0].carrier;
      satellites.set(satellite, observed);
      if (!bySystem.get(system)?.push(observed)) bySystem.set(system, [observed]);
    }
    for (const { satellite, signal } of this.monitor.findSlips(epoch.time, bySystem)) {
      signal.arc = this.tracker.breakArc(satellite, signal.carrier);
    }
    return { station: this, satellites, bySystem };
  }

  private orbitStepM(site: Site, { satellite, orbit, sight, pseudorangeM }: SatelliteResiduals): number {
    const previous = this.orbits.get(satellite);
    if (previous === orbit) return 0;
    this.orbits.set(satellite, orbit);
    return previous ? site.sight(emission(previous, site.time, pseudorangeM)).rangeM - sight.rangeM : 0;
  }
}

function usableSignals({ signals }: SatelliteResiduals): StationSignal[] {
  const usable: StationSignal[] = [];
  for (const { signal, phaseM, codeM } of signals) {
    const { carrier, code, arc, strengthDbHz, halfCycleUnresolved } = signal;
    if (phaseM !== undefined && !halfCycleUnresolved) usable.push({ carrier, code, phaseM, codeM, strengthDbHz, arc });
  }
  return usable;
}
