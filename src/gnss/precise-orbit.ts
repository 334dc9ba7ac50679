// Precise orbits between their epochs, by Lagrange's polynomial. Taking out the Earth's rotation first leaves a
// smoother curve, which matters near the ends of a file. Metres and seconds.
import { EARTH_ROTATION_RAD_S } from './geodesy';
import type { PreciseEpoch } from './precise-epoch';
import { turnAxesAboutZ } from './rotation';
import type { SatelliteId } from './signals';
import type { GpsTime } from './time';
import type { Vector3 } from './vector';

const POINTS = 11;
const FEWEST_POINTS = 9;
const LONGEST_STEP_S = 1200;
/** A signal received at the first epoch left its satellite a moment before. */
const OVERHANG_S = 0.5;

interface Sample {
  readonly time: GpsTime;
  /** In the Earth's axes as they stood at the origin. */
  readonly inertialM: Vector3;
}

/** A missing epoch may hide a manoeuvre, so no polynomial reaches across one. */
function unbrokenArcs(samples: readonly Sample[]): Sample[][] {
  const stepTo = (index: number): number =>
    index > 0 && index < samples.length ? samples[index].time - samples[index - 1].time : 0;
  const arcs: Sample[][] = [];
  for (const [index, sample] of samples.entries()) {
    const usualS = Math.max(stepTo(index - 1), stepTo(index + 1));
    if (index === 0 || stepTo(index) > Math.min(1.5 * usualS, LONGEST_STEP_S)) arcs.push([]);
    arcs[arcs.length - 1].push(sample);
  }
  return arcs.filter((arc) => arc.length >= FEWEST_POINTS);
}

function nearestIndex(arc: readonly Sample[], time: GpsTime): number {
  let low = 0;
  let high = arc.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (time - arc[middle].time > arc[middle + 1].time - time) low = middle + 1;
    else high = middle;
  }
  return low;
}

function interpolate(arc: readonly Sample[], time: GpsTime, offsetS: number): Vector3 {
  const first = Math.max(Math.min(nearestIndex(arc, time) - (POINTS >> 1), arc.length - POINTS), 0);
  const end = Math.min(first + POINTS, arc.length);
  let [x, y, z] = [0, 0, 0];
  for (let index = first; index < end; index++) {
    const { time: node, inertialM } = arc[index];
    let above = 1;
    let below = 1;
    for (let other = first; other < end; other++) {
      if (other === index) continue;
      above *= time - arc[other].time + offsetS;
      below *= node - arc[other].time;
    }
    const weight = above / below;
    x += weight * inertialM[0];
    y += weight * inertialM[1];
    z += weight * inertialM[2];
  }
  return [x, y, z];
}

export class PreciseOrbits {
  private readonly arcs = new Map<SatelliteId, Sample[][]>();
  private readonly originS: number;

  /** The epochs may come from several files, in any order. Where they overlap, the first given is kept. */
  constructor(epochs: readonly PreciseEpoch[]) {
    this.originS = epochs.at(0)?.time ?? 0;
    const samples = new Map<SatelliteId, Sample[]>();
    for (const { time, satellites } of epochs.toSorted((a, b) => a.time - b.time)) {
      for (const { satellite, positionM } of satellites) {
        const own = samples.get(satellite) ?? [];
        if (own.at(-1)?.time === time) continue;
        own.push({ time, inertialM: turnAxesAboutZ(positionM, -EARTH_ROTATION_RAD_S * (time - this.originS)) });
        samples.set(satellite, own);
      }
    }
    for (const [satellite, own] of samples) this.arcs.set(satellite, unbrokenArcs(own));
  }

  /** The centre of mass at `time + offsetS`, for an offset under a second. Undefined in a gap or outside the span. */
  positionEcef(satellite: SatelliteId, time: GpsTime, offsetS = 0): Vector3 | undefined {
    const at = time + offsetS;
    const arc = this.arcs
      .get(satellite)
      ?.find((each) => at >= each[0].time - OVERHANG_S && at <= each[each.length - 1].time + OVERHANG_S);
    return (
      arc && turnAxesAboutZ(interpolate(arc, time, offsetS), EARTH_ROTATION_RAD_S * (time - this.originS + offsetS))
    );
  }
}
