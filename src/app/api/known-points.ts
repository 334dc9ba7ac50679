import { z } from 'zod';
import type { KnownPointStore } from '../../store/known-points';
import type { JobCoordinates } from '../../survey/coordinates/job-coordinates';
import type { KnownPoint } from '../../survey/known-point';
import { FEW_POINTS } from '../office-desk';
import { filtered, inSlices, type Steps } from '../time-slices';
import { id, jobName, text } from './fields';
import { procedure } from './procedure';

const query = z.object({ job: jobName, deleted: z.boolean(), search: text('The search', 1000) });

function found(store: KnownPointStore, { job, deleted, search }: z.infer<typeof query>): Steps<KnownPoint[]> {
  const wanted = search.toLowerCase();
  return filtered(store.each(job, { deleted }), ({ name, code, note, kind }) =>
    [name, code, note, kind].join('\n').toLowerCase().includes(wanted),
  );
}

function* toggleFound(store: KnownPointStore, asked: z.infer<typeof query>): Steps {
  const ids = (yield* found(store, asked)).map((point) => point.id);
  for (let start = 0; start < ids.length; start += FEW_POINTS) {
    yield store.setDeleted(ids.slice(start, start + FEW_POINTS), !asked.deleted);
  }
}

const inUnit = (
  points: readonly KnownPoint[],
  coordinates: JobCoordinates,
): (KnownPoint & ReturnType<JobCoordinates['given']>)[] =>
  points.map((point) => ({ ...point, ...coordinates.given(point) }));

/** Control and design points, with their coordinates in the job's unit. */
export const knownPointProcedures = {
  listKnownPoints: procedure(
    z.object({ job: jobName, deleted: z.boolean().optional() }),
    ({ jobs, knownPoints }, { job, deleted }) => inUnit(knownPoints.list(job, { deleted }), jobs.coordinates(job)),
  ),

  /** The first of those that have the text in their name, code, note or kind, and how many there are. */
  findKnownPoints: procedure(
    z.object({ query, limit: z.int().min(1).max(1000) }),
    async ({ jobs, knownPoints }, { query, limit }) => {
      const points = await inSlices(found(knownPoints, query));
      return { query, found: points.length, points: inUnit(points.slice(0, limit), jobs.coordinates(query.job)) };
    },
  ),

  /** Deletes all that the query finds, or restores them if it finds deleted ones. A long list is done in parts. */
  toggleFoundKnownPoints: procedure(query, ({ knownPoints }, query) => inSlices(toggleFound(knownPoints, query))),

  setKnownPointsDeleted: procedure(
    z.object({ ids: z.array(id), deleted: z.boolean() }),
    (workspace, { ids, deleted }) => workspace.knownPoints.setDeleted(ids, deleted),
  ),
};
