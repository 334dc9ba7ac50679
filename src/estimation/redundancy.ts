import { systemOf, type SatelliteId, type System } from '../gnss/signals';

interface OfSatellite {
  readonly satellite: SatelliteId;
}

/** Each once, in the order in which they first come. */
export function satellitesOf(observed: readonly OfSatellite[]): SatelliteId[] {
  const satellites: SatelliteId[] = [];
  let previous: SatelliteId | undefined;
  for (let k = 0; k < observed.length; k++) {
    const { satellite } = observed[k];
    if (satellite !== previous && !satellites.includes(satellite)) satellites.push(satellite);
    previous = satellite;
  }
  return satellites;
}

/** How many satellites there are beyond the three that a position takes, and the one that each system's clock does. */
export function spareSatellites(observed: readonly OfSatellite[]): number {
  const satellites = satellitesOf(observed);
  const systems: System[] = [];
  for (const satellite of satellites) if (!systems.includes(systemOf(satellite))) systems.push(systemOf(satellite));
  return satellites.length - systems.length - 3;
}
