/** A place on a job's grid, in metres. Design points and some control have no height. */
export interface Place {
  readonly eastingM: number;
  readonly northingM: number;
  readonly heightM?: number;
}

/** From one place to another, along the grid's axes. */
export interface Differences {
  readonly eastM: number;
  readonly northM: number;
  /** Absent unless both have a height. */
  readonly upM?: number;
}

export function differences(from: Place, to: Place): Differences {
  const level = { eastM: to.eastingM - from.eastingM, northM: to.northingM - from.northingM };
  return from.heightM === undefined || to.heightM === undefined ? level : { ...level, upM: to.heightM - from.heightM };
}

export const lengthM = ({ eastM, northM }: Differences): number => Math.hypot(eastM, northM);

/** Clockwise from the grid's northing axis, from 0 up to 360. */
export const bearingDeg = ({ eastM, northM }: Differences): number =>
  ((Math.atan2(eastM, northM) * 180) / Math.PI + 360) % 360;
