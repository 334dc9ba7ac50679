import type { GridNetwork } from '../../../formats/cssr/grid';
import type { GridValues, Polynomial } from '../../../formats/cssr/messages';
import { RAD_PER_DEG, toEcef, type Geodetic } from '../../../gnss/geodesy';
import { distance, type Vector3 } from '../../../gnss/vector';
import { Interpolator, type StationPlace, type Weights } from '../interpolation';

/** The spacing of the grid. All of Japan's land is nearer than this to a point. */
export const REACH_M = 60_000;
/** About 10 m, over which no correction changes by as much as its own step. A rover at a corner wanders among four. */
const CELL_RAD = 1e-4 * RAD_PER_DEG;
const CELLS_KEPT = 4;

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
  private readonly results = new WeakMap<object, unknown>();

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

  /** Works something out once for each part of a message: they last for 30 s, and the rover asks at every epoch. */
  once<Result>(part: object, compute: () => Result): Result {
    if (!this.results.has(part)) this.results.set(part, compute());
    // Each kind of part is asked about by one function alone.
    return this.results.get(part) as Result;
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
    return this.once(values, () => this.fromPoints(values));
  }

  private fromPoints(values: GridValues): Interpolated | undefined {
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
  private cells: { readonly row: number; readonly column: number; readonly places: readonly GridPlace[] }[] = [];

  constructor(definitions: readonly GridNetwork[]) {
    this.networks = definitions.map((definition) => ({
      definition,
      points: definition.points.flatMap((point, index) =>
        point.heightM === 0 ? { index, positionEcef: toEcef(point) } : [],
      ),
      interpolator: new Interpolator(),
    }));
  }

  /** The rover's place in every network, the nearest first. The same objects for as long as it stays within a cell. */
  placesOf({ latitudeRad, longitudeRad }: Geodetic): readonly GridPlace[] {
    const [row, column] = [Math.round(latitudeRad / CELL_RAD), Math.round(longitudeRad / CELL_RAD)];
    const known = this.cells.find((cell) => cell.row === row && cell.column === column);
    if (known) return known.places;
    const centre = { latitudeRad: row * CELL_RAD, longitudeRad: column * CELL_RAD, heightM: 0 };
    const groundEcef = toEcef(centre);
    const places = this.networks.map((grid) => new GridPlace(grid, centre, groundEcef));
    places.sort((a, b) => a.nearestM - b.nearestM);
    this.cells = [{ row, column, places }, ...this.cells.slice(0, CELLS_KEPT - 1)];
    return places;
  }
}
