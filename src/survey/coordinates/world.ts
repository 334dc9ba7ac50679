// Latitude and longitude for the formats that are in WGS 84 by definition.
import { InputError } from '../../formats/input-error';
import { toGeodetic } from '../../gnss/geodesy';
import type { Vector3 } from '../../gnss/vector';
import { derive, type Derived } from './derived';
import { ecefOn, GNSS_ELLIPSOID, latLonOn, type LatLon } from './ellipsoid';
import { datumName, isGnssDatum, isOwnDatum } from './frame-path';
import { applyHelmert } from './helmert';
import type { JobCoordinates } from './job-coordinates';

export interface WorldPosition extends LatLon {
  readonly ellipsoidalHeightM: number;
}

/** A modern frame is within two metres of WGS 84 and goes out unshifted, as GIS programs expect. */
export function worldPosition({ mapGrid, settings }: JobCoordinates, ecef: Vector3): Derived<WorldPosition> {
  return derive(() => {
    const [place, ellipsoidalHeightM] = [latLonOn(GNSS_ELLIPSOID, ecef), toGeodetic(ecef).heightM];
    if (!mapGrid.ok) return { ...place, ellipsoidalHeightM };
    const { system, projection } = mapGrid;
    if (!isOwnDatum(settings.frame.name, system) || isGnssDatum(system, projection.ellipsoid)) {
      return { ...place, ellipsoidalHeightM };
    }
    if (!system.toWgs84) throw new InputError(`Trigpoint has no transformation from ${datumName(system)} to WGS 84.`);
    const shifted = applyHelmert(system.toWgs84.helmert, ecefOn(projection.ellipsoid, place));
    return { ...latLonOn(GNSS_ELLIPSOID, shifted), ellipsoidalHeightM };
  });
}
