import { z } from 'zod';
import { inverse } from '../../survey/inverse';
import { placeNews } from '../field/place-news';
import { inSlices } from '../time-slices';
import { id, jobName } from './fields';
import { procedure } from './procedure';

const limit = z.int().min(1).max(1000);
const bookmark = z.object({ point: z.int(), edit: z.int(), known: z.string().max(100), grid: z.string().max(100) });

/** Places are on the job's grid, in metres. */
export const placeProcedures = {
  /** Control and design points, or a page of them. */
  listKnownPlaces: procedure(
    z.object({ job: jobName, afterId: id.optional(), limit: limit.optional() }),
    ({ places }, { job, ...page }) => places.known(job, page),
  ),

  /**
   * A page of measured points, newest first, without those beyond the grid's reach. The next page is the one before
   * `lastId`, which is quicker to find than an offset and is not shifted by a new point.
   */
  listMeasuredPlaces: procedure(
    z.object({ job: jobName, offset: z.int().min(0).default(0), beforeId: id.optional(), limit }),
    async ({ places, points }, { job, offset, beforeId, limit }) => {
      const page = beforeId ? points.before(job, beforeId, limit) : points.list({ job }, offset, limit);
      const total = beforeId ? undefined : points.count({ job });
      return {
        total,
        places: await inSlices(places.placesOf(job, page)),
        lastId: page.length < limit ? undefined : page.at(-1)?.id,
      };
    },
  ),

  /** What has happened to the places since an earlier reply's bookmark. */
  placeNews: procedure(z.object({ job: jobName, since: bookmark.optional() }), (workspace, { job, since }) =>
    placeNews(workspace, job, since),
  ),

  inverse: procedure(z.object({ job: jobName, fromId: id, toId: id }), ({ places }, { job, fromId, toId }) =>
    inverse(places.locate(job, fromId), places.locate(job, toId), places.grid(job)),
  ),
};
