import type { Tolerances } from './job';
import { differences, lengthM, type Place } from './plane';
import type { Comparison, Purpose } from './purpose';

/** A target with its coordinates. Stations count from `from`, and offsets are to the right. */
export type Aim =
  | { readonly kind: 'point'; readonly point: Place }
  | {
      readonly kind: 'line';
      readonly from: Place;
      readonly to: Place;
      readonly offsetM: number;
      readonly stationM?: number;
    };

/** Two points closer than this give a line no direction. */
export const SHORTEST_LINE_M = 0.01;

/** Where the pole should be, seen from where it is. A line's grade goes on beyond its ends. */
export function intendedPlace(aim: Aim, at: Place): Place {
  if (aim.kind === 'point') return aim.point;
  const { from, offsetM, stationM = stationAndOffset(aim.from, aim.to, at).stationM } = aim;
  const line = differences(from, aim.to);
  const [along, across] = [stationM / lengthM(line), offsetM / lengthM(line)];
  return {
    eastingM: from.eastingM + along * line.eastM + across * line.northM,
    northingM: from.northingM + along * line.northM - across * line.eastM,
    ...(from.heightM !== undefined && line.upM !== undefined && { heightM: from.heightM + along * line.upM }),
  };
}

function stationAndOffset(from: Place, to: Place, at: Place): NonNullable<Comparison['line']> {
  const [line, pole] = [differences(from, to), differences(from, at)];
  return {
    stationM: (pole.eastM * line.eastM + pole.northM * line.northM) / lengthM(line),
    offsetM: (pole.eastM * line.northM - pole.northM * line.eastM) / lengthM(line),
  };
}

export function compare(aim: Aim, at: Place): Comparison {
  const measuredLessIntended = differences(intendedPlace(aim, at), at);
  if (aim.kind === 'point') return measuredLessIntended;
  return { ...measuredLessIntended, line: stationAndOffset(aim.from, aim.to, at) };
}

/** A comparison against the job's tolerances. */
export interface Verdict extends Comparison {
  readonly horizontalM: number;
  readonly horizontalOk: boolean;
  /** Absent without a height to compare, and for a stake: its cut or fill is work to do, not an error. */
  readonly verticalOk?: boolean;
  readonly ok: boolean;
}

export function judge(kind: Purpose['kind'], comparison: Comparison, tolerances: Tolerances): Verdict {
  const { upM } = comparison;
  const horizontalM = lengthM(comparison);
  const horizontalOk = horizontalM <= tolerances.checkHorizontalM;
  const verticalOk = kind === 'stake' || upM === undefined ? undefined : Math.abs(upM) <= tolerances.checkVerticalM;
  return { ...comparison, horizontalM, horizontalOk, verticalOk, ok: horizontalOk && verticalOk !== false };
}
