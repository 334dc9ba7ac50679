import { ShiftGrid } from '../../formats/grids/ntv2';
import { InputError } from '../../formats/input-error';
import { fromEnu, localFrame, RAD_PER_DEG, toEcef, toGeodetic } from '../../gnss/geodesy';
import { add, type Vector3 } from '../../gnss/vector';
import type { CoordinateSystem, JobSettings } from '../job';
import type { NewKnownPoint } from '../known-point';
import { kmOutside } from './bounds';
import { derive, required, type Derived } from './derived';
import { GNSS_ELLIPSOID, latLonOn, radiiOfCurvature, undoShift, type LatLon } from './ellipsoid';
import { framePath, type FramePath } from './frame-path';
import { heightKindOf, undulationOf, type GridReader, type Undulation } from './heights';
import { Projection } from './projection';
import { fromSite, toSite, type GridMetres } from './site-transform';
import { UNITS, type UnitDetails } from './units';

/** In the job's unit. In a south-oriented system the northing is its southing, and the easting its westing. */
export interface GridPosition {
  readonly northing: number;
  readonly easting: number;
  readonly height: number;
}

export interface GridFactors {
  /** Grid distance over distance on the ellipsoid, with the scale of any site calibration. */
  readonly gridScale: number;
  /** Distance on the ellipsoid over distance on the ground. */
  readonly elevationFactor: number;
  /** Grid distance over distance on the ground. */
  readonly combinedScale: number;
  /** True azimuth less grid bearing, where a grid bearing is atan2(Δeasting, Δnorthing). */
  readonly convergenceRad: number;
}

interface MapGrid {
  readonly system: CoordinateSystem;
  readonly projection: Projection;
}

/** Zones are often used beyond their borders, but never this far. */
const FARTHEST_KM = 1000;

const ecefOf = ({ latitudeDeg, longitudeDeg }: LatLon, heightM: number): Vector3 =>
  toEcef({ latitudeRad: latitudeDeg * RAD_PER_DEG, longitudeRad: longitudeDeg * RAD_PER_DEG, heightM });

/** The one way between measured positions and a job's northing, easting and height. */
export class JobCoordinates {
  readonly unit: UnitDetails;
  /** System, unit and kind of height, in one line. */
  readonly description: string;
  /** With its code, and any site calibration. */
  readonly systemName: string;
  /** The kind of height alone, such as "EGM96 heights". */
  readonly heightKind: string;
  readonly axes: { readonly northing: string; readonly easting: string };
  readonly mapGrid: Derived<MapGrid>;
  /** From the frame of the corrections to the system's datum. */
  readonly path: Derived<FramePath>;
  private readonly geoid: Derived<{ readonly undulationM: Undulation }>;
  private beforeCalibration?: JobCoordinates;

  constructor(
    readonly settings: JobSettings,
    private readonly readGrid: GridReader,
  ) {
    const { system, unit, heights, frame, shiftGrid, calibration } = settings;
    this.mapGrid = derive(() => {
      if (!system) throw new InputError('The job has no coordinate system. Choose one on the Job screen.');
      return { system, projection: new Projection(system.definition, system.name) };
    });
    this.path = derive(() => {
      const { system, projection } = required(this.mapGrid);
      const shift = shiftGrid && { name: shiftGrid.name, grid: new ShiftGrid(readGrid(shiftGrid), shiftGrid.name) };
      return framePath(frame, system, projection.ellipsoid, shift);
    });
    this.geoid = derive(() => ({ undulationM: undulationOf(heights, readGrid) }));

    const isSouthOriented = this.mapGrid.ok && this.mapGrid.projection.southOriented && !calibration;
    this.axes = isSouthOriented
      ? { northing: 'Southing', easting: 'Westing' }
      : { northing: 'Northing', easting: 'Easting' };
    this.unit = UNITS[unit];
    const fitsHeights = calibration && (calibration.shiftHeightM || calibration.slopeNorth || calibration.slopeEast);
    this.heightKind = fitsHeights ? `site heights, fitted from ${heightKindOf(heights)}` : heightKindOf(heights);
    const systemName = system ? `${system.name}${system.code ? ` (${system.code})` : ''}` : 'No coordinate system';
    this.systemName = calibration ? `Site calibration on ${systemName}` : systemName;
    this.description = `${this.systemName}, ${this.unit.name}, ${this.heightKind}`;
  }

  /** The same job before any site calibration, which is what a new calibration is fitted to. */
  uncalibrated(): JobCoordinates {
    if (!this.settings.calibration) return this;
    return (this.beforeCalibration ??= new JobCoordinates({ ...this.settings, calibration: undefined }, this.readGrid));
  }

  /** `ecef` is a mark in the frame of the corrections. */
  toGrid(ecef: Vector3): Derived<GridPosition> {
    return derive(() => {
      const { northingM, eastingM, heightM } = this.gridMetres(ecef);
      return { northing: this.inUnit(northingM), easting: this.inUnit(eastingM), height: this.inUnit(heightM) };
    });
  }

  /** The height that `toGrid` gives, in the job's unit. A job with no system has heights too. */
  heightOf(ecef: Vector3): Derived<{ readonly height: number }> {
    return this.settings.system ? this.toGrid(ecef) : derive(() => ({ height: this.inUnit(this.heightM(ecef)) }));
  }

  toEcef({ northing, easting, height }: GridPosition): Derived<{ readonly ecef: Vector3 }> {
    return derive(() => {
      const { frames, datum } = required(this.path);
      const [northingM, eastingM, heightM] = [northing, easting, height].map((value) => value * this.unit.metres);
      const projected = this.projected({ northingM, eastingM, heightM });
      const inDatum = this.withinReach(required(this.mapGrid).projection.inverse(projected));
      const raised = (place: LatLon): Vector3 =>
        ecefOf(place, projected.heightM + required(this.geoid).undulationM(place));
      // The first solution is without the geoid, which need not reach the unshifted place.
      const near = undoShift(inDatum, (place) => datum.forward(ecefOf(place, projected.heightM)));
      return { ecef: frames.back(raised(undoShift(inDatum, (place) => datum.forward(raised(place)), near))) };
    });
  }

  factorsAt(ecef: Vector3): Derived<GridFactors> {
    return derive(() => {
      const { frames, datum } = required(this.path);
      const place = toGeodetic(ecef);
      const [south, north] = [-10, 10].map((stepM) =>
        this.gridMetres(add(ecef, fromEnu(localFrame(place), { east: 0, north: stepM, up: 0 }))),
      );
      const convergenceRad = Math.atan2(south.eastingM - north.eastingM, north.northingM - south.northingM);
      const projectionScale = required(this.mapGrid).projection.scaleAt(datum.forward(frames.forward(ecef)));
      const gridScale = projectionScale * (this.settings.calibration?.scale ?? 1);
      const { meridianM, primeVerticalM } = radiiOfCurvature(GNSS_ELLIPSOID, place.latitudeRad / RAD_PER_DEG);
      const radiusM = Math.sqrt(meridianM * primeVerticalM);
      const elevationFactor = radiusM / (radiusM + place.heightM);
      return { gridScale, elevationFactor, combinedScale: gridScale * elevationFactor, convergenceRad };
    });
  }

  /** A control or design point in the job's unit. */
  given({ northingM, eastingM, heightM }: NewKnownPoint): Omit<GridPosition, 'height'> & { readonly height?: number } {
    const height = heightM === undefined ? undefined : this.inUnit(heightM);
    return { northing: this.inUnit(northingM), easting: this.inUnit(eastingM), height };
  }

  /** How far a place on the job's grid is outside the system's area: zero if that is not known, infinite off the map. */
  kmOutsideArea(northingM: number, eastingM: number): number {
    const { system, projection } = required(this.mapGrid);
    const place = derive(() => projection.inverse(this.projected({ northingM, eastingM, heightM: 0 })));
    if (!place.ok) return Infinity;
    return system.bounds ? kmOutside(system.bounds, place) : 0;
  }

  inUnit(lengthM: number): number {
    return lengthM / this.unit.metres;
  }

  private gridMetres(ecef: Vector3): GridMetres {
    const { frames, datum } = required(this.path);
    const modernEcef = frames.forward(ecef);
    const plane = required(this.mapGrid).projection.forward(this.withinReach(datum.forward(modernEcef)));
    const projected = { ...plane, heightM: this.heightM(modernEcef) };
    return this.settings.calibration ? toSite(this.settings.calibration, projected) : projected;
  }

  /** Geoids are published for modern frames, so heights never go through the shift to an older datum. */
  private heightM(ecef: Vector3): number {
    return toGeodetic(ecef).heightM - required(this.geoid).undulationM(latLonOn(GNSS_ELLIPSOID, ecef));
  }

  private projected(local: GridMetres): GridMetres {
    return this.settings.calibration ? fromSite(this.settings.calibration, local) : local;
  }

  private withinReach(place: LatLon): LatLon {
    const { bounds, name } = required(this.mapGrid).system;
    if (!bounds || kmOutside(bounds, place) <= FARTHEST_KM) return place;
    throw new InputError(
      `The position is over ${FARTHEST_KM} km outside the area of ${name}. Check the job's coordinate system.`,
    );
  }
}
