import { NEAR_KM } from '../coordinates/bounds';
import type { JobCoordinates } from '../coordinates/job-coordinates';
import type { NewKnownPoint } from '../known-point';

type Listed = Pick<NewKnownPoint, 'name' | 'northingM' | 'eastingM'>;

/** For coordinates far from where the job's system is used, with the likely cause. */
export function areaWarning(points: readonly Listed[], coordinates: JobCoordinates): string | undefined {
  if (!coordinates.mapGrid.ok) return undefined;
  const isOutside = (northingM: number, eastingM: number): boolean =>
    coordinates.kmOutsideArea(northingM, eastingM) > NEAR_KM;
  const outside = points.filter(({ northingM, eastingM }) => isOutside(northingM, eastingM));
  if (outside.length === 0) return undefined;

  const who =
    outside.length === 1
      ? `Point ${outside[0].name} is`
      : `${outside.length} of ${points.length} points, such as ${outside[0].name}, are`;
  const cause = outside.some(({ northingM, eastingM }) => isOutside(eastingM, northingM))
    ? 'Check the system, the unit and the columns, unless these are site coordinates to calibrate to'
    : 'The northing and easting seem to be swapped: the other way round they are inside';
  return `${who} far outside the area of ${coordinates.mapGrid.system.name}. ${cause}.`;
}
