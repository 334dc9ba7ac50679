import type { GridFactors } from './coordinates/job-coordinates';
import { bearingDeg, differences, lengthM, type Differences, type Place } from './plane';

/** Distance and bearing between two places. */
export interface Inverse extends Differences {
  readonly gridM: number;
  /** Level, at the line's mean height. */
  readonly groundM: number;
  readonly slopeM?: number;
  /** Absent between two places that coincide. */
  readonly bearings?: { readonly gridDeg: number; readonly trueDeg: number };
  /** Means along the line. Grid distance is ground distance times the combined scale factor. */
  readonly gridScale: number;
  readonly elevationFactor: number;
  readonly combinedScale: number;
  /** False when neither place has a height, so that the ground was taken to be at height 0. */
  readonly hasHeight: boolean;
}

/** What an inverse needs of a grid. Both throw an `InputError` where the grid does not reach. */
export interface InverseGrid {
  factorsAt(place: Required<Place>): GridFactors;
  /** From true north, at `from`. */
  azimuthDeg(from: Required<Place>, to: Required<Place>): number;
}

const COINCIDENT_M = 0.0005;

export function inverse(from: Place, to: Place, grid: InverseGrid): Inverse {
  const line = differences(from, to);
  const firstHeightM = from.heightM ?? to.heightM;
  const placeAt = (share: number): Required<Place> => ({
    eastingM: from.eastingM + share * line.eastM,
    northingM: from.northingM + share * line.northM,
    heightM: (firstHeightM ?? 0) + share * (line.upM ?? 0),
  });
  const [start, middle, end] = [0, 0.5, 1].map((share) => grid.factorsAt(placeAt(share)));
  // Simpson's rule, since a projection's scale is close to a parabola along a line.
  const gridScale = (start.gridScale + 4 * middle.gridScale + end.gridScale) / 6;
  const combinedScale = gridScale * middle.elevationFactor;
  const gridM = lengthM(line);
  const groundM = gridM / combinedScale;
  return {
    ...line,
    gridM,
    groundM,
    slopeM: line.upM === undefined ? undefined : Math.hypot(groundM, line.upM),
    bearings:
      gridM < COINCIDENT_M
        ? undefined
        : { gridDeg: bearingDeg(line), trueDeg: grid.azimuthDeg(placeAt(0), placeAt(1)) },
    gridScale,
    elevationFactor: middle.elevationFactor,
    combinedScale,
    hasHeight: firstHeightM !== undefined,
  };
}
