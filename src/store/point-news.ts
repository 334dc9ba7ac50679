// What has happened to a job's points since a bookmark, so that a large table need not be derived afresh each time.
import type { Database } from './database';

export interface Bookmark {
  readonly point: number;
  readonly edit: number;
  /** Changes when a control or design point comes or goes. */
  readonly known: string;
}

export const NO_BOOKMARK: Bookmark = { point: 0, edit: 0, known: '' };

export const bookmarkOf = (database: Database): Bookmark =>
  database
    .prepare(
      `SELECT (SELECT coalesce(max(key), 0) FROM points) AS point, (SELECT coalesce(max(key), 0) FROM point_edits) AS edit,
         (SELECT concat(max(key), ' ', total(key * deleted)) FROM known_points) AS known`,
    )
    .get() as Bookmark;

/** The ids of the points that are new, and of those that were edited. */
export function pointNews(database: Database, job: string, since: Bookmark): Record<'added' | 'edited', string[]> {
  const ids = (condition: string): string[] =>
    database
      .prepare<object, string>(
        `SELECT id FROM points WHERE +job = (SELECT key FROM jobs WHERE name = @job) AND ${condition}`,
      )
      .pluck()
      .all({ job, ...since });
  return { added: ids('key > @point'), edited: ids('key IN (SELECT point FROM point_edits WHERE key > @edit)') };
}
