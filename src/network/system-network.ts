import { LIMITS } from '../formats/corrections/fields';
import { carriersOf } from '../gnss/carriers';
import type { System } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { AmbiguityDatum, type LevelledCarrier } from './ambiguity-datum';
import type { Baseline } from './baseline';
import type { Station, StationEpoch } from './station';
import { separateDelays } from './station-delays';
import { fitsStream } from './system-broadcast';
import { SystemEstimate, type EstimatedSatellite } from './system-estimate';
import type { Link } from './topology';

export interface SystemSolution {
  readonly satellites: readonly EstimatedSatellite[];
  /** The fixed baselines that joined the stations. */
  readonly links: readonly Link[];
}

/** From the baselines' integers to one system's corrections. Its cost is linear in the number of stations. */
export class SystemNetwork {
  private readonly datums: readonly AmbiguityDatum[];
  private readonly estimate = new SystemEstimate();

  constructor(system: System) {
    this.datums = carriersOf(system).map((carrier) => new AmbiguityDatum(carrier));
  }

  solve(
    time: GpsTime,
    epochs: readonly StationEpoch[],
    baselines: readonly Baseline[],
    zenithDelaysM: ReadonlyMap<Station, number>,
  ): SystemSolution | undefined {
    const levelled: LevelledCarrier[] = [];
    for (const datum of this.datums) {
      const carrier = datum.level(epochs, baselines, levelled[0]);
      if (carrier) levelled.push(carrier);
      else if (levelled.length === 0) return undefined;
    }
    const observed = separateDelays(levelled, zenithDelaysM)
      .sort((a, b) => b.observed.sight.elevationRad - a.observed.sight.elevationRad)
      .slice(0, LIMITS.satellitesPerSystem);
    const carriers = levelled.map(({ carrier }) => carrier);
    const satellites = this.estimate
      .update(time, carriers, observed, zenithDelaysM)
      .filter(({ satellite, estimate }) => {
        const fits = fitsStream(estimate);
        if (!fits) this.estimate.forget(satellite);
        return fits;
      });
    return satellites.length > 0 ? { satellites, links: levelled[0].links } : undefined;
  }
}
