import { CARRIERS } from '../gnss/carriers';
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
  /** The same for the same two carriers. Each pair has its own receiver bias. */
  readonly pair: number;
  readonly firstArc: number;
  readonly secondArc: number;
  readonly ionosphereM: number;
  readonly time: GpsTime;
}

interface Watched {
  sample?: Sample;
  excessM2: number;
}

interface Change {
  readonly measured: SatelliteMeasurement;
  readonly watched: Watched;
  readonly changeM: number;
}

function sampleOf({ signals }: SatelliteMeasurement, time: GpsTime): Sample | undefined {
  const withPhase = signals.filter(({ phaseM }) => phaseM !== undefined);
  const first = withPhase.at(0);
  const second = withPhase.at(1);
  if (first?.phaseM === undefined || second?.phaseM === undefined) return undefined;
  return {
    pair: first.carrier.index * CARRIERS.length + second.carrier.index,
    firstArc: first.arc,
    secondArc: second.arc,
    ionosphereM: (first.phaseM - second.phaseM) / (second.carrier.ionosphereFactor - first.carrier.ionosphereFactor),
    time,
  };
}

function raise({ measured, watched, changeM }: Change, commonM: number, lagS: number): void {
  const { excessM2 } = watched;
  const share = (2 * lagS) / IONOSPHERE_CORRELATION_TIME_S;
  const noiseM = WATCH.noiseM * elevationFactor(measured.sight.elevationRad);
  const expectedM2 = noiseM ** 2 + share * measured.ionosphereSdM ** 2;
  // A slip looks like a leap of the ionosphere, so one leap counts for only so much.
  const seenM2 = Math.min((changeM - commonM) ** 2, WATCH.largestSds ** 2 * (expectedM2 + share * excessM2));
  const impliedM2 = (seenM2 - WATCH.ordinarySds ** 2 * expectedM2) / share;
  if (impliedM2 > excessM2) watched.excessM2 += WATCH.gain * (impliedM2 - excessM2);
}

/**
 * With two bands a receiver sees what is left of the ionosphere changing. Where it changes faster than its stated
 * size allows, as under a disturbance that passes between the stations, the size is raised for that satellite.
 */
export class IonosphereWatch {
  private since = -Infinity;
  private readonly satellites = new Map<SatelliteId, Watched>();

  excessSdM(satellite: SatelliteId): number {
    return Math.sqrt(this.satellites.get(satellite)?.excessM2 ?? 0);
  }

  observe(time: GpsTime, measurements: readonly SatelliteMeasurement[]): void {
    const lagS = time - this.since;
    if (lagS < LAG_S) return;
    const kept = Math.exp(-lagS / WATCH.memoryS);
    this.satellites.forEach((watched) => (watched.excessM2 *= kept));
    const byPair = new Map<number, Change[]>();
    for (const measured of measurements) {
      let watched = this.satellites.get(measured.satellite);
      if (!watched) this.satellites.set(measured.satellite, (watched = { sample: undefined, excessM2: 0 }));
      const old = watched.sample;
      const now = (watched.sample = sampleOf(measured, time));
      if (!now || old?.time !== this.since || lagS > LONGEST_PHASE_GAP_S) continue;
      if (old.pair !== now.pair || old.firstArc !== now.firstArc || old.secondArc !== now.secondArc) continue;
      const change = { measured, watched, changeM: now.ionosphereM - old.ionosphereM };
      if (!byPair.get(now.pair)?.push(change)) byPair.set(now.pair, [change]);
    }
    this.since = time;
    for (const changes of byPair.values()) {
      if (changes.length < 3) continue;
      const commonM = median(changes.map(({ changeM }) => changeM));
      for (const change of changes) raise(change, commonM, lagS);
    }
  }
}
