import { fromCalendar } from '../src/gnss/time';
import type { Vector3 } from '../src/gnss/vector';
import { Demo, type DemoEpoch, type DemoOptions } from '../src/simulator/demo';

export const FULL_SKY_RATE_HZ = 10;

/** Four systems on three bands each, at a time when 40 satellites are up. */
export const FULL_SKY: Partial<DemoOptions> = {
  startTime: fromCalendar(2010, 10, 23, 0, 25),
  systems: ['G', 'E', 'C', 'J'],
  stationBands: ['1', '2', '5'],
  roverBands: ['1', '2', '5'],
  stationIntervalS: 1,
  roverIntervalS: 1 / FULL_SKY_RATE_HZ,
};

/** A rover's UBX at 10 Hz from a cold start, each epoch with the corrections that are due before it. */
export function fullSkyEpochs(seconds: number): { epochs: DemoEpoch[]; trueRoverEcef: Vector3 } {
  const demo = new Demo(FULL_SKY);
  const epochs = Array.from({ length: Math.round(seconds * FULL_SKY_RATE_HZ) }, () => demo.next());
  return { epochs, trueRoverEcef: demo.trueRoverEcef };
}
