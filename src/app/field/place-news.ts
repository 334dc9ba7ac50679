// Keeps the interface's copy of a job's places up to date, without its reading them all again.
import { createHash } from 'node:crypto';
import { bookmarkOf, editedBetween, type Bookmark } from '../../store/point-news';
import type { Point } from '../../survey/point';
import type { SurveyStores } from '../survey-stores';
import { atOnce } from '../time-slices';
import type { NamedPlace } from './job-places';

/** Past so many new points and edits, the places are read afresh. */
const MOST_NEWS = 200;

export interface PlacesBookmark extends Bookmark {
  /** Changes with the job or its settings. */
  readonly grid: string;
}

export interface MeasuredNews {
  /** Newest first. */
  readonly added: readonly NamedPlace[];
  readonly changed: readonly NamedPlace[];
  /** Out of the job, or out of its grid's reach. */
  readonly goneIds: readonly string[];
  /** How many measured points the job has now. */
  readonly total: number;
}

/** A combined re-occupation moves its target. */
const movedBy = ({ purpose }: Point): string[] =>
  purpose?.kind === 'reoccupation' && purpose.target.kind === 'point' ? [purpose.target.point.id] : [];

/** There is no `news` when all the places have to be read. */
export function placeNews(
  { database, jobs, points, places }: SurveyStores,
  job: string,
  since?: PlacesBookmark,
): { readonly bookmark: PlacesBookmark; readonly news?: MeasuredNews } {
  const grid = createHash('sha256')
    .update(JSON.stringify([job, jobs.settings(job)]))
    .digest('hex');
  const bookmark = { ...bookmarkOf(database), grid };
  if (since?.grid !== grid || since.known !== bookmark.known) return { bookmark };
  if (bookmark.point - since.point + (bookmark.edit - since.edit) > MOST_NEWS) return { bookmark };

  const added = [...points.each(job, 'all', since.point)].reverse();
  const edited = points.getMany([...editedBetween(database, job, since, bookmark)].flat());
  const changedIds = [...edited.map(({ id }) => id), ...[...added, ...edited].flatMap(movedBy)];
  const changed = points.getMany(changedIds.filter((id) => !added.some((point) => point.id === id)));
  const placed = (which: readonly Point[]): NamedPlace[] =>
    atOnce(
      places.placesOf(
        job,
        which.filter(({ replaced }) => !replaced),
      ),
    );
  const news = { added: placed(added), changed: placed(changed), total: points.count({ job }) };
  const present = new Set([...news.added, ...news.changed].map(({ id }) => id));
  const goneIds = [...added, ...changed].map(({ id }) => id).filter((id) => !present.has(id));
  return { bookmark, news: { ...news, goneIds } };
}
