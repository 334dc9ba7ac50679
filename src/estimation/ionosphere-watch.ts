import type { SatelliteId } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { LONGEST_PHASE_GAP_S } from '../gnss/tracking';
import type { SatelliteMeasurement } from './measurement';
import { elevationFactor } from './noise';
import { IONOSPHERE_CORRELATION_TIME_S } from './spatial-errors';
import { median } from './statistics';

/** Long enough for the ionosphere to rise above the phase noise. */
const LAG_S = 19;
const WATCH = { memoryS: 150, noiseM: 0.003, ordinarySds: 2.2, largestSds: 5, gain: 0.5 };

interface Sample {
  /** The two carriers. Each pair has its own receiver bias. */
  readonly pair: string;
  readonly arcs: readonly [number, number];
  readonly ionosphereM: number;
}

function sampleOf({ signals }: SatelliteMeasurement): Sample | undefined {
  const [first, second] = signals.filter(({ phaseM }) => phaseM !== undefined);
  if (first?.phaseM === undefined || second?.phaseM === undefined) return undefined;
  return {
    pair: first.carrier.name + second.carrier.name,
    arcs: [first.arc, second.arc],
    ionosphereM: (first.phaseM - second.phaseM) / (second.carrier.ionosphereFactor - first.carrier.ionosphereFactor),
  };
}

/**
 * With two bands a receiver sees what is left of the ionosphere changing. Where it changes faster than its stated
 * size allows, as under a disturbance that passes between the stations, the size is raised for that satellite.
 */
export class IonosphereWatch {
  private since?: { readonly time: GpsTime; readonly samples: ReadonlyMap<SatelliteId, Sample | undefined> };
  private readonly excessM2 = new Map<SatelliteId, number>();

  excessSdM(satellite: SatelliteId): number {
    return Math.sqrt(this.excessM2.get(satellite) ?? 0);
  }

  observe(time: GpsTime, measurements: readonly SatelliteMeasurement[]): void {
    const { since } = this;
    const lagS = time - (since?.time ?? -Infinity);
    if (lagS < LAG_S) return;
    const samples = new Map(measurements.map((measured) => [measured.satellite, sampleOf(measured)]));
    this.since = { time, samples };
    const changes = measurements.flatMap((measured) => {
      const [old, now] = [since?.samples.get(measured.satellite), samples.get(measured.satellite)];
      const comparable = now && old?.pair === now.pair && old.arcs.every((arc, k) => arc === now.arcs[k]);
      return comparable && lagS <= LONGEST_PHASE_GAP_S
        ? { measured, pair: now.pair, changeM: now.ionosphereM - old.ionosphereM }
        : [];
    });
    for (const [satellite, excess] of this.excessM2)
      this.excessM2.set(satellite, excess * Math.exp(-lagS / WATCH.memoryS));
    const share = (2 * lagS) / IONOSPHERE_CORRELATION_TIME_S;
    for (const group of Map.groupBy(changes, ({ pair }) => pair).values()) {
      if (group.length < 3) continue;
      const commonM = median(group.map(({ changeM }) => changeM));
      for (const { measured, changeM } of group) {
        const { satellite, sight, ionosphereSdM } = measured;
        const excess = this.excessM2.get(satellite) ?? 0;
        const expectedM2 = (WATCH.noiseM * elevationFactor(sight.elevationRad)) ** 2 + share * ionosphereSdM ** 2;
        // A slip looks like a leap of the ionosphere, so one leap counts for only so much.
        const seenM2 = Math.min((changeM - commonM) ** 2, WATCH.largestSds ** 2 * (expectedM2 + share * excess));
        const impliedM2 = (seenM2 - WATCH.ordinarySds ** 2 * expectedM2) / share;
        if (impliedM2 > excess) this.excessM2.set(satellite, excess + WATCH.gain * (impliedM2 - excess));
      }
    }
  }
}
