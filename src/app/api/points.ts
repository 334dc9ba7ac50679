import { z } from 'zod';
import { InputError } from '../../formats/input-error';
import { formatGpsTime } from '../../gnss/time';
import type { PointStore } from '../../store/points';
import { antennaOf } from '../../survey/antenna';
import { EXPORT_FORMAT_NAMES } from '../../survey/exports';
import { markOf, type Mark, type Point } from '../../survey/point';
import { FIRST_NAME, freeNameAfter } from '../../survey/point-names';
import { exportJob } from '../job-export';
import { antennaChoice, calibrationFor } from './antennas';
import { epochs, id, jobName, poleHeightM, text } from './fields';
import { procedure } from './procedure';

export interface PointView extends Point {
  readonly mark: Mark;
  readonly timeGps: string;
}

const details = {
  name: text('The name', 100).min(1, 'Give the point a name.'),
  code: text('The code', 100),
  note: text('The note', 2000),
  poleHeightM,
};

const viewOf = (point: Point): PointView => ({
  ...point,
  mark: markOf(point),
  timeGps: formatGpsTime(point.measurement.from),
});

const freeName = (points: PointStore, job: string, after: string): string =>
  freeNameAfter(after, (name) => points.named(job, name) !== undefined);

export const pointProcedures = {
  listJobs: procedure(z.void(), ({ points }) => points.jobNames()),

  /** A page of points, newest first. */
  listPoints: procedure(
    z.object({
      of: z.union([z.object({ job: jobName }), z.object({ sessionId: id })]),
      offset: z.int().min(0),
      limit: z.int().min(1).max(1000),
    }),
    ({ points }, { of, offset, limit }) => ({
      total: points.count(of),
      points: points.list(of, offset, limit).map(viewOf),
    }),
  ),

  /** What the next point starts from: the name after the last point's, and its code. */
  suggestLabel: procedure(z.object({ job: jobName }), ({ points }, { job }) => {
    const last = points.list({ job }, 0, 1).at(0);
    return { name: last ? freeName(points, job, last.name) : FIRST_NAME, code: last?.code ?? '' };
  }),

  /** Begins to average, and the live events tell the rest. A name in use begins nothing, unless `replace` is set. */
  measure: procedure(z.object({ ...details, epochs, replace: z.boolean() }), (workspace, input) => {
    const { field, points, preferences } = workspace;
    const { epochs, replace, ...point } = input;
    if (!field) throw new InputError('Connect a receiver, or try the demo, before you measure.');
    if (!replace && points.named(field.setup.job, point.name)) {
      return { started: false, freeName: freeName(points, field.setup.job, point.name) } as const;
    }
    field.measure({ ...point, antenna: antennaOf(preferences.values.calibration) }, epochs);
    workspace.announce();
    return { started: true } as const;
  }),

  cancelMeasurement: procedure(z.void(), (workspace) => {
    if (workspace.field?.measuring?.isOver === false) workspace.field.measuring = undefined;
    workspace.announce();
  }),

  /** Tries again to store a point that was measured but could not be stored. */
  saveMeasurement: procedure(z.void(), (workspace) => {
    workspace.field?.measuring?.save();
    workspace.announce();
  }),

  /** The antenna stays as it is unless one is given. */
  correctPoint: procedure(z.object({ id, ...details, antenna: antennaChoice.optional() }), (workspace, input) => {
    const { id, antenna: choice, ...corrected } = input;
    const antenna = choice ? antennaOf(calibrationFor(workspace, choice)) : workspace.points.get(id).antenna;
    return viewOf(workspace.points.correct(id, { ...corrected, antenna }, Date.now()));
  }),

  listPointEdits: procedure(z.object({ id }), ({ points }, { id }) => points.edits(id)),

  exportJob: procedure(z.object({ job: jobName, format: z.enum(EXPORT_FORMAT_NAMES) }), ({ points }, { job, format }) =>
    exportJob(points, job, format),
  ),
};
