// What has happened to a job's points since a bookmark, so that a large job need not be derived afresh each time.
import type { Database } from './database';
import { prepared } from './statements';

export interface Bookmark {
  readonly point: number;
  readonly edit: number;
  /** Changes when a control or design point comes or goes. */
  readonly known: string;
}

export const NO_BOOKMARK: Bookmark = { point: 0, edit: 0, known: '' };

const PAGE_EDITS = 1000;

export const bookmarkOf = (database: Database): Bookmark =>
  prepared(
    database,
    `SELECT (SELECT coalesce(max(key), 0) FROM points) AS point, (SELECT coalesce(max(key), 0) FROM point_edits) AS edit,
       (SELECT concat(max(key), ' ', total(key * deleted)) FROM known_points) AS known`,
  ).get() as Bookmark;

/** The ids of the job's points that were edited between two bookmarks, in pages. One may come more than once. */
export function* editedBetween(database: Database, job: string, since: Bookmark, until: Bookmark): Generator<string[]> {
  const page = prepared<[string, number, number], string>(
    database,
    `SELECT id FROM point_edits JOIN points ON points.key = point
     WHERE +job = (SELECT key FROM jobs WHERE name = ?) AND point_edits.key > ? AND point_edits.key <= ?`,
  ).pluck();
  for (let after = since.edit; after < until.edit; after += PAGE_EDITS) {
    yield page.all(job, after, Math.min(after + PAGE_EDITS, until.edit));
  }
}
