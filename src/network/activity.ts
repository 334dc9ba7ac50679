import { ionosphereGrowth } from '../estimation/spatial-errors';
import { RunningMean } from '../estimation/statistics';
import { slantFactor } from '../gnss/ionosphere';
import type { SatelliteId } from '../gnss/signals';
import type { Sight } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import type { SystemSolution } from './system-network';

export class AtmosphereActivity {
  private readonly ionosphere = new RunningMean();
  private readonly geometry = new RunningMean();
  private time?: GpsTime;
  private elapsedS = 30;

  get geometrySdM(): number {
    return 0.0015;
  }

  ionosphereSdM(satellite: SatelliteId, sight: Sight): number {
    return Math.sqrt(this.ionosphere.withPrior(0.01 ** 2, 300)) * slantFactor(sight.elevationRad);
  }

  advance(time: GpsTime): void {
    this.elapsedS = this.time ? time - this.time : 30;
    this.time = time;
    this.ionosphere.fade(this.elapsedS, 900);
  }

  observe({ satellites, links }: SystemSolution): void {
    for (const { parent, station, baseline } of links) {
      for (const { delays } of satellites) {
        const [a, b] = [delays.find((d) => d.station === parent), delays.find((d) => d.station === station)];
        if (!a || !b) continue;
        const z = (a.ionosphereM - b.ionosphereM) / slantFactor(a.observed.sight.elevationRad);
        this.ionosphere.add(z ** 2 / ionosphereGrowth(baseline.lengthM), this.elapsedS);
      }
    }
  }
}
