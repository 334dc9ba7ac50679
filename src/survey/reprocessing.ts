import { localFrame, toEnu, toGeodetic } from '../gnss/geodesy';
import { addSeconds } from '../gnss/time';
import { subtract, type Enu } from '../gnss/vector';
import type { FixStatus, Solution } from '../rover/solution';
import type { Tolerances } from './job';
import { isPrecise, Occupation } from './occupation';
import type { Average, Point } from './point';

/** The engine's time tag for an epoch may differ by this much from one solution to another. */
const SAME_EPOCH_S = 0.02;

export interface Quality {
  readonly status: FixStatus;
  readonly sdM: Enu;
  readonly epochs: number;
}

/** What solving again would do to a point. */
export interface Move {
  readonly id: string;
  readonly name: string;
  readonly before: Quality;
  /** Both are absent if the new solutions give the point no position. */
  readonly after?: Quality;
  readonly shiftM?: Enu;
  /** Why not to accept it without thought. Absent when nothing speaks against it. */
  readonly doubt?: string;
}

/** Sorts a session's new solutions by the point on which the pole stood. */
export class PointEpochs {
  private readonly epochs = new Map<Point, Solution[]>();

  constructor(private readonly points: readonly Point[]) {}

  add(solution: Solution): void {
    if (!solution.position) return;
    for (const point of this.points) {
      const { from, until } = point.asMeasured ?? point.measurement;
      if (solution.time < from - SAME_EPOCH_S || solution.time > until + SAME_EPOCH_S) continue;
      if (!this.epochs.has(point)) this.epochs.set(point, []);
      this.epochs.get(point)?.push({ ...solution, satellites: [] });
    }
  }

  /** By the rules of the field, from the epochs of the best status that there is. Else why there is no average. */
  average(point: Point): Average | string {
    const all = this.epochs.get(point) ?? [];
    const best = (['fixed', 'float'] as const).find((status) => all.some((epoch) => epoch.status === status));
    if (!best) return 'There is no corrected position for its time.';
    const epochs = all.filter(({ status }) => status === best);
    const occupation = new Occupation(epochs.length, addSeconds(epochs[0].time, -SAME_EPOCH_S), 'any-position');
    for (const epoch of epochs) {
      const progress = occupation.add(epoch);
      if (progress.state === 'complete') return progress.average;
      if (progress.state === 'failed') break;
    }
    return 'Its epochs are too far apart to be one mark: the pole moved, or a fix is wrong.';
  }
}

const qualityOf = ({ status, position, epochs }: Average): Quality => ({ status, sdM: position.sdM, epochs });

function doubtAbout(before: Average, after: Average, shiftM: Enu, tolerances: Tolerances): string | undefined {
  if (after.status !== 'fixed') return 'It is not fixed.';
  const disagree =
    Math.hypot(shiftM.east, shiftM.north) > tolerances.checkHorizontalM ||
    Math.abs(shiftM.up) > tolerances.checkVerticalM;
  if (before.status === 'fixed' && disagree) {
    return "The two fixes differ by more than the job's tolerance: one is wrong, or the corrections are in different frames.";
  }
  if (!isPrecise(after.position, tolerances)) return "Its precision is outside the job's tolerance.";
  if (after.epochs < Math.min(before.epochs, tolerances.epochs))
    return `Too few of its epochs are fixed: ${after.epochs} of ${before.epochs}.`;
  return undefined;
}

export function moveOf(point: Point, after: Average | string, tolerances: Tolerances): Move {
  const { id, name, measurement: before } = point;
  if (typeof after === 'string') return { id, name, before: qualityOf(before), doubt: after };
  const { ecef } = before.position;
  const shiftM = toEnu(localFrame(toGeodetic(ecef)), subtract(after.position.ecef, ecef));
  const doubt = doubtAbout(before, after, shiftM, tolerances);
  return { id, name, before: qualityOf(before), after: qualityOf(after), shiftM, doubt };
}
