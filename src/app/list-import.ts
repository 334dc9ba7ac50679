// An uploaded point list, as the interface previews and imports it.
import { InputError } from '../formats/input-error';
import { readWhole } from '../links/files';
import type { KnownPointStore } from '../store/known-points';
import type { NamedFile } from './held-files';
import { applyImport, MAX_LIST_BYTES, planImport, type ImportChoices, type ImportPlan } from './point-import';
import type { SurveyStores } from './survey-stores';

const PREVIEW_ROWS = 50;
/** A piece holds the database for some milliseconds, and the pause outlasts the waits of a session that tries for it. */
const PIECES = { points: 250, pauseMs: 10 };

export interface ListImport extends ImportChoices {
  readonly file: NamedFile;
  /** A session is running, and has to store its data between the list's points. */
  readonly inPieces?: boolean;
}

type Layout = ImportPlan['layout'];

export interface ListPreview {
  readonly layout: Pick<Layout, 'isUnicode' | 'separator' | 'decimal' | 'roles'> & { headings?: readonly string[] };
  /** The first ones, and the first bad ones. */
  readonly rows: readonly (Layout['rows'][number] & { readonly isBad: boolean })[];
  readonly counts: Readonly<Record<'rows' | 'points' | 'news' | 'namesakes' | 'problems', number>>;
  readonly problems: readonly string[];
  readonly warnings: readonly string[];
}

function planOf({ jobs, knownPoints }: SurveyStores, choices: ListImport): ImportPlan {
  const { name, path } = choices.file;
  const file = { name, bytes: readWhole(path, MAX_LIST_BYTES, name) };
  return planImport(file, choices, jobs.coordinates(choices.job), knownPoints.list(choices.job));
}

export function previewList(stores: SurveyStores, choices: ListImport): ListPreview {
  const { layout, points, news, namesakes, problems, warnings } = planOf(stores, choices);
  const { isUnicode, separator, decimal, roles, header, rows } = layout;
  const badLines = new Set(problems.slice(0, PREVIEW_ROWS).map(({ line }) => line));
  const shown = rows.filter(({ line }, index) => index < PREVIEW_ROWS || badLines.has(line));
  return {
    layout: { isUnicode, separator, decimal, roles, headings: header?.cells },
    rows: shown.map((row) => ({ ...row, isBad: badLines.has(row.line) })),
    counts: { rows: rows.length, points: points.length, news: news.length, namesakes, problems: problems.length },
    problems: problems.slice(0, PREVIEW_ROWS).map(({ text }) => text),
    warnings,
  };
}

function addInPieces(store: KnownPointStore, ...[job, points, unixMs]: Parameters<KnownPointStore['add']>): void {
  for (let start = 0; start < points.length; start += PIECES.points) {
    if (start > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIECES.pauseMs);
    try {
      store.add(job, points.slice(start, start + PIECES.points), unixMs);
    } catch (error) {
      if (start === 0 || !(error instanceof InputError)) throw error;
      throw new InputError(`${error.message} ${start} points were imported. Import the list again for the rest.`);
    }
  }
}

/** Gives a sentence that says what was imported. */
export function importList(stores: SurveyStores, choices: ListImport): string {
  const { knownPoints } = stores;
  const store = choices.inPieces ? { add: addInPieces.bind(undefined, knownPoints) } : knownPoints;
  return applyImport(store, planOf(stores, choices), choices);
}
