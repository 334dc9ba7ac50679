import { distance } from '../gnss/vector';
import type { GpsTime } from '../gnss/time';
import { LONGEST_PHASE_GAP_S } from '../gnss/tracking';
import { Baseline } from './baseline';
import type { Station } from './station';

const NEIGHBOURS = 2;

/**
 * Chooses the baselines: the shortest that join all stations, and those to each station's nearest neighbours, which
 * make loops. Their number grows in proportion to the stations'.
 */
export class Topology {
  private baselines: Baseline[] = [];
  private chosen?: { readonly stations: readonly Station[]; readonly trusted: number; readonly baselines: Baseline[] };

  /** Shortest first. The trusted stations are joined without the others too. */
  baselinesOf(stations: readonly Station[], isTrusted: (station: Station) => boolean, time: GpsTime): Baseline[] {
    const trusted = stations.filter(isTrusted);
    const same =
      this.chosen?.stations.length === stations.length && this.chosen.stations.every((each, k) => each === stations[k]);
    if (same && this.chosen?.trusted === trusted.length) return this.chosen.baselines;
    this.baselines = this.baselines.filter((baseline) => time - (baseline.time ?? -Infinity) <= LONGEST_PHASE_GAP_S);
    const pairs = [...pairsOf(stations), ...(trusted.length < stations.length ? pairsOf(trusted) : [])];
    const baselines = [...new Set(pairs.map(([from, to]) => this.baseline(from, to)))].sort(
      (a, b) => a.lengthM - b.lengthM,
    );
    this.chosen = { stations, trusted: trusted.length, baselines };
    return baselines;
  }

  private baseline(from: Station, to: Station): Baseline {
    const known = this.baselines.find((baseline) => baseline.from === from && baseline.to === to);
    if (!known) this.baselines.push(new Baseline(from, to));
    return known ?? this.baselines[this.baselines.length - 1];
  }
}

/** Kruskal's spanning tree, with the extra pairs taken on the way. */
function pairsOf(stations: readonly Station[]): [Station, Station][] {
  const pairs = stations
    .flatMap((from, k) =>
      stations.slice(k + 1).map((to) => ({ from, to, lengthM: distance(from.positionEcef, to.positionEcef) })),
    )
    .sort((a, b) => a.lengthM - b.lengthM);
  const trees = new Map(stations.map((station) => [station, new Set([station])]));
  const seen = new Map<Station, number>();
  const isNeighbour = (station: Station): boolean => {
    seen.set(station, (seen.get(station) ?? 0) + 1);
    return (seen.get(station) ?? 0) <= NEIGHBOURS;
  };
  const chosen: [Station, Station][] = [];
  for (const { from, to } of pairs) {
    const near = [isNeighbour(from), isNeighbour(to)].includes(true);
    const [tree, other] = [trees.get(from), trees.get(to)];
    if (near || tree !== other) chosen.push([from, to]);
    if (tree && other && tree !== other) for (const station of other) trees.set(station, tree.add(station));
  }
  return chosen;
}

/** A station reached from another that was reached before it. */
export interface Link {
  readonly parent: Station;
  readonly station: Station;
  readonly baseline: Baseline;
  /** −1 where the baseline runs from the station to its parent. */
  readonly sign: 1 | -1;
}

/** Every station that these baselines join to the root, breadth first and in the baselines' order. */
export function spanFrom(root: Station, baselines: readonly Baseline[]): Link[] {
  const reached = new Set([root]);
  const links: Link[] = [];
  for (let before = -1; before < links.length;) {
    before = links.length;
    for (const baseline of baselines) {
      const { from, to } = baseline;
      if (reached.has(from) === reached.has(to)) continue;
      const link: Link = reached.has(from)
        ? { parent: from, station: to, baseline, sign: 1 }
        : { parent: to, station: from, baseline, sign: -1 };
      links.push(link);
      reached.add(link.station);
    }
  }
  return links;
}
