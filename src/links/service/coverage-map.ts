import { fromEnu, localFrame, toEcef, toEnu, toGeodetic, type LocalFrame } from '../../gnss/geodesy';
import { add, scale, subtract, type Vector3 } from '../../gnss/vector';
import { Interpolator, type Weights } from '../../rover/sources/interpolation';

/** From the middle of the map. */
export interface MapPlace {
  readonly eastM: number;
  readonly northM: number;
}

export interface CoverageMap {
  readonly widthM: number;
  readonly heightM: number;
  readonly stations: readonly MapPlace[];
  /** The standard deviation of the corrections for a typical satellite, in rows from the north-west corner. */
  readonly sdM: readonly (readonly number[])[];
}

const GRID = { columns: 41, rows: 31 };
const MARGIN_M = 30_000;

/** The plane that touches the Earth amid the stations. */
export class MapPlane {
  private readonly centreEcef: Vector3;
  private readonly frame: LocalFrame;
  private readonly heightM: number;

  constructor(stations: readonly Vector3[]) {
    this.heightM = stations.reduce((sum, each) => sum + toGeodetic(each).heightM, 0) / stations.length;
    const centre = { ...toGeodetic(scale(stations.reduce(add), 1 / stations.length)), heightM: this.heightM };
    [this.centreEcef, this.frame] = [toEcef(centre), localFrame(centre)];
  }

  placeOf(positionEcef: Vector3): MapPlace {
    const { east, north } = toEnu(this.frame, subtract(positionEcef, this.centreEcef));
    return { eastM: east, northM: north };
  }

  groundAt({ eastM, northM }: MapPlace): Vector3 {
    const level = add(this.centreEcef, fromEnu(this.frame, { east: eastM, north: northM, up: 0 }));
    return toEcef({ ...toGeodetic(level), heightM: this.heightM });
  }
}

/** Maps how well a rover could interpolate the corrections, by the rover's own weights and variances. */
export class CoverageMapper {
  private readonly plane: MapPlane;
  private readonly outline: Omit<CoverageMap, 'sdM'>;
  private known = { stations: '', grid: [] as Weights[][] };

  constructor(private readonly positionsEcef: readonly Vector3[]) {
    this.plane = new MapPlane(positionsEcef);
    const stations = positionsEcef.map((position) => this.plane.placeOf(position));
    const span = (axis: keyof MapPlace): number => 2.2 * Math.max(...stations.map((place) => Math.abs(place[axis])));
    const aspect = (GRID.columns - 1) / (GRID.rows - 1);
    const heightM = Math.max(span('northM') + 2 * MARGIN_M, (span('eastM') + 2 * MARGIN_M) / aspect);
    this.outline = { widthM: heightM * aspect, heightM, stations };
  }

  /** The errors are those at 10 km, and the stations those in use, by index. Without them nothing is covered. */
  map(errors: { stations: readonly number[]; ionosphereSdM: number; geometrySdM: number } | undefined): CoverageMap {
    if (!errors) return { ...this.outline, sdM: [] };
    const { stations, ionosphereSdM, geometrySdM } = errors;
    if (stations.join() !== this.known.stations)
      this.known = { stations: stations.join(), grid: this.gridOf(stations) };
    const sdOf = ({ ionosphereGrowth, geometryGrowth }: Weights): number =>
      Math.sqrt(Math.max(0, ionosphereSdM ** 2 * ionosphereGrowth + geometrySdM ** 2 * geometryGrowth));
    return {
      ...this.outline,
      sdM: this.known.grid.map((row) => row.map((weights) => Number(sdOf(weights).toFixed(5)))),
    };
  }

  private gridOf(indices: readonly number[]): Weights[][] {
    const stations = indices.map((index) => ({ index, positionEcef: this.positionsEcef[index] }));
    const [interpolator, { widthM, heightM }] = [new Interpolator(), this.outline];
    return Array.from({ length: GRID.rows }, (_, row) =>
      Array.from({ length: GRID.columns }, (_, column) => {
        const place = {
          eastM: widthM * (column / (GRID.columns - 1) - 0.5),
          northM: heightM * (0.5 - row / (GRID.rows - 1)),
        };
        return interpolator.weights(stations, this.plane.groundAt(place));
      }),
    );
  }
}
