import { z } from 'zod';
import { formatGpsTime } from '../../gnss/time';
import { antennaOf } from '../../survey/antenna';
import { markOf, type Mark, type Point } from '../../survey/point';
import { antennaChoice, calibrationFor } from './antennas';
import { id, jobName, pointDetails } from './fields';
import { procedure } from './procedure';

export interface PointView extends Point {
  readonly mark: Mark;
  readonly timeGps: string;
}

const viewOf = (point: Point): PointView => ({
  ...point,
  mark: markOf(point),
  timeGps: formatGpsTime(point.measurement.from),
});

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

  /** The antenna stays as it is unless one is given. */
  correctPoint: procedure(z.object({ id, ...pointDetails, antenna: antennaChoice.optional() }), (workspace, input) => {
    const { id, antenna: choice, ...corrected } = input;
    const antenna = choice ? antennaOf(calibrationFor(workspace, choice)) : workspace.points.get(id).antenna;
    return viewOf(workspace.points.correct(id, { ...corrected, antenna }, Date.now()));
  }),
};
