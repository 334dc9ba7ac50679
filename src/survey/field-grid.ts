import { localFrame, lookAngles, RAD_PER_DEG, toGeodetic } from '../gnss/geodesy';
import { subtract, type Vector3 } from '../gnss/vector';
import { required } from './coordinates/derived';
import type { GridFactors, JobCoordinates } from './coordinates/job-coordinates';
import type { InverseGrid } from './inverse';
import { SYSTEM_DATUM, type JobSettings } from './job';
import type { Place } from './plane';

/** A job's grid as field work uses it: in metres, and throwing an `InputError` wherever the job refuses. */
export class FieldGrid implements InverseGrid {
  constructor(private readonly coordinates: JobCoordinates) {}

  placeOf(ecef: Vector3): Required<Place> {
    const { northing, easting, height } = required(this.coordinates.toGrid(ecef));
    const { metres } = this.coordinates.unit;
    return { northingM: northing * metres, eastingM: easting * metres, heightM: height * metres };
  }

  factorsAt(place: Required<Place>): GridFactors {
    return required(this.coordinates.factorsAt(this.ecefOf(place)));
  }

  azimuthDeg(from: Required<Place>, to: Required<Place>): number {
    const fromEcef = this.ecefOf(from);
    return lookAngles(localFrame(toGeodetic(fromEcef)), subtract(this.ecefOf(to), fromEcef)).azimuthRad / RAD_PER_DEG;
  }

  private ecefOf({ northingM, eastingM, heightM }: Required<Place>): Vector3 {
    const [northing, easting, height] = [northingM, eastingM, heightM].map((value) => this.coordinates.inUnit(value));
    return required(this.coordinates.toEcef({ northing, easting, height })).ecef;
  }
}

/** For a job with no coordinate system: a plane that touches the ellipsoid here, so that it still has a plan. */
export function withLocalPlane(settings: JobSettings, ecef: Vector3): JobSettings {
  const { latitudeRad, longitudeRad } = toGeodetic(ecef);
  const [latitude, longitude] = [latitudeRad, longitudeRad].map((angleRad) => (angleRad / RAD_PER_DEG).toFixed(4));
  const definition = `+proj=tmerc +lat_0=${latitude} +lon_0=${longitude} +k=1 +x_0=0 +y_0=0 +ellps=WGS84 +units=m`;
  const system = { name: 'Local plane', definition, unit: 'm' } as const;
  return { ...settings, system, frame: { name: SYSTEM_DATUM }, shiftGrid: undefined, calibration: undefined };
}
