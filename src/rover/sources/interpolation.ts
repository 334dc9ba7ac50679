import { interpolationVariance, krigingWeights } from '../../estimation/kriging';
import { geometryGrowth, ionosphereGrowth, troposphereGrowth } from '../../estimation/spatial-errors';
import { toGeodetic } from '../../gnss/geodesy';
import { distance, type Vector3 } from '../../gnss/vector';

export interface StationPlace {
  readonly index: number;
  readonly positionEcef: Vector3;
}

export interface Weights {
  /** One for each station that was offered. Those too far away to count have none, nor has a repeat. */
  readonly shares: readonly (number | undefined)[];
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
const MOST_KNOWN = 64;

interface Known {
  readonly stations: readonly StationPlace[];
  readonly at: Vector3;
  readonly weights: Weights;
}

const snap = (metres: number): number => Math.round(metres / GRID_M) * GRID_M;

/**
 * The stations' weights at the rover. Ionosphere and troposphere get the same ones: the corrected phase is then a
 * weighted mean of the stations' phases, and their noise is not magnified by the split.
 */
export class Interpolator {
  private known: Known[] = [];

  /** For when the stations have moved. */
  clear(): void {
    this.known = [];
  }

  weights(stations: readonly StationPlace[], positionEcef: Vector3): Weights {
    const at: Vector3 = [snap(positionEcef[0]), snap(positionEcef[1]), snap(positionEcef[2])];
    for (let k = this.known.length - 1; k >= 0; k--) {
      if (isFor(this.known[k], stations, at)) return this.known[k].weights;
    }
    const weights = weightsAt(stations, at);
    if (this.known.push({ stations, at, weights }) > MOST_KNOWN) this.known.shift();
    return weights;
  }
}

function isFor(known: Known, stations: readonly StationPlace[], at: Vector3): boolean {
  if (known.stations.length !== stations.length || distance(known.at, at) > 0) return false;
  for (let k = 0; k < stations.length; k++) if (known.stations[k].index !== stations[k].index) return false;
  return true;
}

function weightsAt(stations: readonly StationPlace[], at: Vector3): Weights {
  const nearest = [...new Set(stations)]
    .sort((a, b) => distance(a.positionEcef, at) - distance(b.positionEcef, at))
    .slice(0, MOST_STATIONS)
    .sort((a, b) => a.index - b.index);
  const places = nearest.map(({ positionEcef }) => positionEcef);
  const weights = krigingWeights(places, at, ionosphereGrowth);
  return {
    shares: stations.map((station, k) =>
      nearest.includes(station) && stations.indexOf(station) === k ? weights[nearest.indexOf(station)] : undefined,
    ),
    source: nearest.reduce((hash, { index }) => (hash * 1031 + index + 1) % 2 ** 30, 0),
    ionosphereGrowth: interpolationVariance(places, at, weights, ionosphereGrowth),
    troposphereGrowth: interpolationVariance(places, at, weights, troposphereGrowth),
    geometryGrowth: interpolationVariance(places, at, weights, geometryGrowth),
    noiseShare: weights.reduce((sum, weight) => sum + weight ** 2, 0),
    heightM: weights.reduce((sum, weight, k) => sum + weight * toGeodetic(places[k]).heightM, 0),
  };
}
