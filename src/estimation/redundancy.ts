import { systemOf, type SatelliteId } from '../gnss/signals';

export const satellitesOf = (observed: Iterable<{ readonly satellite: SatelliteId }>): Set<SatelliteId> =>
  new Set(Array.from(observed, ({ satellite }) => satellite));

/** How many satellites there are beyond the three that a position takes, and the one that each system's clock does. */
export function spareSatellites(observed: Iterable<{ readonly satellite: SatelliteId }>): number {
  const satellites = [...satellitesOf(observed)];
  return satellites.length - new Set(satellites.map(systemOf)).size - 3;
}
