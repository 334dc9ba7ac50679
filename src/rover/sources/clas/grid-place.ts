import type { GridNetwork } from '../../../formats/cssr/grid';
import type { GridValues, Polynomial } from '../../../formats/cssr/messages';
import { RAD_PER_DEG, toEcef, type Geodetic } from '../../../gnss/geodesy';
import { distance, type Vector3 } from '../../../gnss/vector';
import { Interpolator, type StationPlace, type Weights } from '../interpolation';

/** The spacing of the grid. All of Japan's land is nearer than this to a point. */
export const REACH_M = 60_000;

/** A value at the rover, from the grid points that have one. */
export interface Interpolated {
  readonly value: number;
  readonly weights: Weights;
  /** The values that it was made from, with their places. */
  readonly around: readonly { readonly positionEcef: Vector3; readonly value: number }[];
}

/** Where the rover is in one network's grid. */
export class GridPlace {
  readonly nearestM: number = Infinity;

  constructor(
    private readonly grid: NetworkGrid,
    private readonly place: Geodetic,
    private readonly groundEcef: Vector3,
  ) {
    for (const { positionEcef } of grid.points)
      this.nearestM = Math.min(this.nearestM, distance(positionEcef, groundEcef));
  }

  get network(): number {
    return this.grid.definition.network;
  }

  get gridPoints(): number {
    return this.grid.definition.points.length;
  }

  polynomial(terms: Polynomial): number {
    const [origin] = this.grid.definition.points;
    const north = (this.place.latitudeRad - origin.latitudeRad) / RAD_PER_DEG;
    const east = (this.place.longitudeRad - origin.longitudeRad) / RAD_PER_DEG;
    const basis = [1, north, east, north * east, north ** 2, east ** 2];
    return terms.reduce((sum, term, k) => sum + term * basis[k], 0);
  }

  /** Undefined where no point within reach has a value. */
  interpolate(values: GridValues): Interpolated | undefined {
    const known = this.grid.points.filter(({ index }) => values[index] !== undefined);
    if (!known.some(({ positionEcef }) => distance(positionEcef, this.groundEcef) <= REACH_M)) return undefined;
    const weights = this.grid.interpolator.weights(known, this.groundEcef);
    const around: Interpolated['around'][number][] = [];
    let sum = 0;
    known.forEach(({ index, positionEcef }, k) => {
      const share = weights.shares[k];
      if (share === undefined) return;
      around.push({ positionEcef, value: values[index] ?? 0 });
      sum += share * (values[index] ?? 0);
    });
    return { value: sum, weights, around };
  }
}

interface NetworkGrid {
  readonly definition: GridNetwork;
  readonly points: readonly StationPlace[];
  readonly interpolator: Interpolator;
}

/** The grid points of all networks. Those above the ellipsoid are not used: the height is modelled instead. */
export class Grid {
  private readonly networks: readonly NetworkGrid[];

  constructor(definitions: readonly GridNetwork[]) {
    this.networks = definitions.map((definition) => ({
      definition,
      points: definition.points.flatMap((point, index) =>
        point.heightM === 0 ? { index, positionEcef: toEcef(point) } : [],
      ),
      interpolator: new Interpolator(),
    }));
  }

  /** The rover's place in every network, the nearest first. */
  placesOf(place: Geodetic): GridPlace[] {
    const groundEcef = toEcef({ ...place, heightM: 0 });
    return this.networks.map((grid) => new GridPlace(grid, place, groundEcef)).sort((a, b) => a.nearestM - b.nearestM);
  }
}
