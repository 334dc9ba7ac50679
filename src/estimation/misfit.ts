import { KalmanFilter } from './kalman';

export interface RangeSample {
  readonly valueM: number;
  /** Towards the satellite. */
  readonly direction: readonly number[];
  /** The sample's standard deviation, up to a scale that all share. */
  readonly factor: number;
}

/** What is left of some ranges after fitting a clock and a position to them. Undefined with none to spare. */
export function misfitToPosition(
  samples: readonly RangeSample[],
): { sumOfSquaresM2: number; degreesOfFreedom: number } | undefined {
  const filter = new KalmanFilter();
  const states = (samples[0]?.direction ?? []).map(() => filter.add(0, 1e8));
  const degreesOfFreedom = samples.length - 1 - states.length;
  if (degreesOfFreedom < 1) return undefined;
  const innovations = filter.innovations(
    samples.map(({ valueM, direction, factor }) => ({
      states,
      coefficients: direction,
      value: valueM,
      variance: factor ** 2,
      group: 'clock',
    })),
  );
  return innovations && { sumOfSquaresM2: filter.update(innovations), degreesOfFreedom };
}
