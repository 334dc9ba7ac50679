// What a press of the measuring key comes to: a new point, a check, an as-staked point or a re-occupation.
import { InputError } from '../../formats/input-error';
import type { Vector3 } from '../../gnss/vector';
import type { PointStore } from '../../store/points';
import { antennaOf } from '../../survey/antenna';
import { derive } from '../../survey/coordinates/derived';
import { UNITS } from '../../survey/coordinates/units';
import type { Tolerances } from '../../survey/job';
import { markBelow, type Label, type Point } from '../../survey/point';
import { FIRST_NAME, freeNameAfter } from '../../survey/point-names';
import type { Purpose } from '../../survey/purpose';
import { compare, judge } from '../../survey/stake-out';
import type { Workspace } from '../workspace';
import type { Errand } from './guidance';
import { reoccupationDifferences } from './job-places';

export interface Shot extends Label {
  readonly poleHeightM: number;
  /** The job's, when absent. */
  readonly epochs?: number;
  /** What to do if the name is in use. With neither, nothing begins. */
  readonly replace?: boolean;
  readonly reoccupy?: boolean;
  /** It is the check or the stake that was chosen with `aim`. */
  readonly aimed?: boolean;
  /** The surveyor has agreed to a point that is not fixed, or not within the job's tolerances. */
  readonly anyway?: boolean;
}

export type ShotStart =
  { readonly started: true } | { readonly started: false; readonly freeName: string; readonly canReoccupy: boolean };

type PurposeAt = (markEcef: Vector3) => Purpose | undefined;

const SUFFIXES = { check: 'CHK', stake: 'STK', reoccupation: 'R' } as const;
/** Leaves room in a name for a suffix and its number. */
const LONGEST_STEM = 90;
const PAGE = 100;

const freeName = (points: PointStore, job: string, after: string): string =>
  freeNameAfter(after, (name) => points.named(job, name) !== undefined);

const nameFor = (points: PointStore, job: string, kind: Purpose['kind'], stem: string): string =>
  freeName(points, job, `${stem.slice(0, LONGEST_STEM)}-${SUFFIXES[kind]}0`);

/** Checks, stakes and re-occupations have names of their own, and do not disturb the count. */
function lastPlainPoint(points: PointStore, job: string): Point | undefined {
  for (let offset = 0; ; offset += PAGE) {
    const page = points.list({ job }, offset, PAGE);
    const plain = page.find(({ purpose }) => !purpose);
    if (plain || page.length < PAGE) return plain;
  }
}

export function suggestedLabel(points: PointStore, job: string, errand?: Errand): Omit<Label, 'note'> {
  if (errand) {
    const { kind, target } = errand;
    const stem = target.kind === 'point' ? target.point.name : `${target.from.name}-${target.to.name}`;
    return { name: nameFor(points, job, kind, stem), code: '' };
  }
  const last = lastPlainPoint(points, job);
  return { name: last ? freeName(points, job, last.name) : FIRST_NAME, code: last?.code ?? '' };
}

function errandPurpose({ places, errand }: Workspace, job: string, poleEcef: Vector3 | undefined): PurposeAt {
  if (errand?.job !== job) throw new InputError('Choose what to check on or stake out first.');
  const { kind, target } = errand;
  const [aim, grid] = [places.aimAt(job, target), places.grid(job)];
  // A place that the grid refuses is refused now, not after the wait.
  if (poleEcef) grid.placeOf(poleEcef);
  return (markEcef) => {
    // Should the mark have crossed the edge of a grid since, it is still stored, as a plain point.
    const place = derive(() => grid.placeOf(markEcef));
    return place.ok ? { kind, target, seen: compare(aim, place) } : undefined;
  };
}

/** One that agrees with the earlier mark is combined at once. One that does not waits for the surveyor. */
function reoccupationPurpose(earlier: Point, tolerances: Tolerances): PurposeAt {
  const target = { kind: 'point', point: { id: earlier.id, name: earlier.name } } as const;
  return (markEcef) => {
    const seen = reoccupationDifferences(earlier, markEcef);
    return { kind: 'reoccupation', target, seen, combined: judge('reoccupation', seen, tolerances).ok };
  };
}

export function beginShot(workspace: Workspace, shot: Shot): ShotStart {
  const { field, points, jobs, preferences } = workspace;
  if (workspace.replay) throw new InputError('This is a replay. Nothing can be measured from it.');
  if (!field) throw new InputError('Connect a receiver, or try the demo, before you measure.');
  const { job } = field.setup;
  const { tolerances, unit } = jobs.settings(job);
  const mounting = { poleHeightM: shot.poleHeightM, antenna: antennaOf(preferences.values.calibration) };
  const earlier = points.named(job, shot.name);
  const canReoccupy = earlier?.measurement.status === 'fixed' && !earlier.purpose && !shot.aimed && !shot.anyway;
  const reoccupied = shot.reoccupy && canReoccupy ? earlier : undefined;
  if (earlier && !reoccupied && !shot.replace) {
    return { started: false, freeName: freeName(points, job, shot.name), canReoccupy };
  }

  const { code, note } = shot;
  const name = reoccupied ? nameFor(points, job, 'reoccupation', reoccupied.name) : shot.name;
  const purposeAt = reoccupied
    ? reoccupationPurpose(reoccupied, tolerances)
    : shot.aimed
      ? errandPurpose(workspace, job, field.view(mounting).epoch?.mark?.ecef)
      : undefined;
  const demands = shot.anyway ? 'any-position' : tolerances;
  field.measure(name, shot.epochs ?? tolerances.epochs, demands, UNITS[unit], (measurement) => {
    const purpose = purposeAt?.(markBelow(measurement.position.ecef, measurement.appliedAntenna, mounting).ecef);
    return points.add(job, { name, code, note, ...mounting, measurement, purpose }, Date.now()).id;
  });
  return { started: true };
}
