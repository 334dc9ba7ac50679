import { interpolationVariance, krigingWeights } from '../../estimation/kriging';
import { geometryGrowth, ionosphereGrowth, troposphereGrowth } from '../../estimation/spatial-errors';
import { toGeodetic } from '../../gnss/geodesy';
import { distance, type Vector3 } from '../../gnss/vector';

export interface StationPlace {
  readonly index: number;
  readonly positionEcef: Vector3;
}

export interface Weights {
  readonly byStation: ReadonlyMap<number, number>;
  /** The same for the same stations. Below 2³⁰. */
  readonly source: number;
  /** The variances of the errors, over those of one station 10 km away. */
  readonly ionosphereGrowth: number;
  readonly troposphereGrowth: number;
  readonly geometryGrowth: number;
  readonly noiseShare: number;
  /** The weighted height of the stations. */
  readonly heightM: number;
}

const MOST_STATIONS = 6;
/** Moving this far changes no correction by as much as its own step. */
const GRID_M = 10;

/**
 * The stations' weights at the rover. Ionosphere and troposphere get the same ones: the corrected phase is then a
 * weighted mean of the stations' phases, and their noise is not magnified by the split.
 */
export class Interpolator {
  private at: Vector3 = [0, 0, 0];
  private readonly known = new Map<string, Weights>();

  /** For when the stations have moved. */
  clear(): void {
    this.known.clear();
  }

  weights(stations: readonly StationPlace[], [x, y, z]: Vector3): Weights {
    const snap = (metres: number): number => Math.round(metres / GRID_M) * GRID_M;
    const at: Vector3 = [snap(x), snap(y), snap(z)];
    if (distance(at, this.at) > 0 || this.known.size > 256) this.clear();
    this.at = at;
    const key = stations.map(({ index }) => index).join();
    const weights = this.known.get(key) ?? weightsAt(stations, at);
    this.known.set(key, weights);
    return weights;
  }
}

function weightsAt(stations: readonly StationPlace[], at: Vector3): Weights {
  const nearest = stations
    .toSorted((a, b) => distance(a.positionEcef, at) - distance(b.positionEcef, at))
    .slice(0, MOST_STATIONS)
    .sort((a, b) => a.index - b.index);
  const places = nearest.map(({ positionEcef }) => positionEcef);
  const weights = krigingWeights(places, at, ionosphereGrowth);
  return {
    byStation: new Map(nearest.map(({ index }, k) => [index, weights[k]])),
    source: nearest.reduce((hash, { index }) => (hash * 1031 + index + 1) % 2 ** 30, 0),
    ionosphereGrowth: interpolationVariance(places, at, weights, ionosphereGrowth),
    troposphereGrowth: interpolationVariance(places, at, weights, troposphereGrowth),
    geometryGrowth: interpolationVariance(places, at, weights, geometryGrowth),
    noiseShare: weights.reduce((sum, weight) => sum + weight ** 2, 0),
    heightM: weights.reduce((sum, weight, k) => sum + weight * toGeodetic(places[k]).heightM, 0),
  };
}
