import { InputError } from '../formats/input-error';
import type { KnownPointStore } from '../store/known-points';
import type { JobCoordinates } from '../survey/coordinates/job-coordinates';
import type { KnownPoint } from '../survey/known-point';
import type { ListChoices } from '../survey/point-list/layout';
import { nameKey, readPointList, type ListedPoint, type PointList } from '../survey/point-list/read';

export const MAX_LIST_BYTES = 2 ** 26;
const PROBLEMS_NAMED = 10;
/** Half the last digit of an export. */
const SAME_M = 0.00005;

export interface ImportChoices extends ListChoices {
  readonly job: string;
  readonly kind: KnownPoint['kind'];
  /** Lets the list's points take the place of the job's control and design points of the same names. */
  readonly replace?: boolean;
}

export interface ImportPlan extends PointList {
  /** The points that the job does not already have, just as they are. */
  readonly news: readonly ListedPoint[];
  /** How many of those have the name of a point in the job. */
  readonly namesakes: number;
}

const isSame = (a: KnownPoint, b: ListedPoint): boolean =>
  a.code === b.code &&
  a.note === b.note &&
  (['northingM', 'eastingM', 'heightM'] as const).every(
    (axis) => a[axis] === b[axis] || Math.abs((a[axis] ?? NaN) - (b[axis] ?? NaN)) <= SAME_M,
  );

/** What importing a list would do. It changes nothing. */
export function planImport(
  file: { readonly name: string; readonly bytes: Uint8Array },
  choices: ImportChoices,
  coordinates: JobCoordinates,
  existing: readonly KnownPoint[],
): ImportPlan {
  if (!coordinates.mapGrid.ok) throw new InputError(coordinates.mapGrid.why);
  const list = readPointList(file.bytes, file.name, choices, coordinates);
  const byName = new Map(existing.map((point) => [nameKey(point.name), point]));
  const news = list.points.filter((point) => {
    const earlier = byName.get(nameKey(point.name));
    return !earlier || earlier.kind !== choices.kind || !isSame(earlier, point);
  });
  const namesakes = news.filter(({ name }) => byName.has(nameKey(name)));
  const clashes = (choices.replace ? [] : namesakes).map(({ line, name }) => ({
    line,
    text: `${file.name}, line ${line}: the job already has a different point ${name}. Rename one, or choose to replace.`,
  }));
  return { ...list, problems: [...list.problems, ...clashes], news, namesakes: namesakes.length };
}

export function requireNoProblems({ problems }: ImportPlan): void {
  if (problems.length === 0) return;
  const more = problems.length > PROBLEMS_NAMED ? [`There are ${problems.length - PROBLEMS_NAMED} more bad rows.`] : [];
  throw new InputError(
    [...problems.slice(0, PROBLEMS_NAMED).map(({ text }) => text), ...more, 'Nothing was imported.'].join('\n'),
  );
}

/** Stores all of the plan, or nothing. Gives a sentence that says what was done. */
export function applyImport(
  store: { add(...news: Parameters<KnownPointStore['add']>): unknown },
  plan: ImportPlan,
  { job, kind }: ImportChoices,
): string {
  requireNoProblems(plan);
  const { points, news, namesakes } = plan;
  store.add(
    job,
    news.map((point) => ({ ...point, kind })),
    Date.now(),
  );
  return [
    `Imported ${news.length} ${kind} point${news.length === 1 ? '' : 's'} into ${job}`,
    ...(namesakes > 0 ? [`${namesakes} in place of earlier ones`] : []),
    ...(points.length > news.length ? [`${points.length - news.length} of the list's were already there`] : []),
  ]
    .join('; ')
    .concat('.');
}
