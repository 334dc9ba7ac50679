import { JobRows, type RowStores, type TableRow } from './job-rows';
import { eachOf, filtered, inSlices, sorted, type Steps } from './time-slices';

/** Without accents or case, as people search. */
const folded = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
/** So that P2 comes before P10. Empty text has no place in the order, and goes last. */
const natural = (text: string): string | undefined =>
  folded(text).replace(/\d+/g, (digits) => digits.padStart(20, '0')) || undefined;

const SORT_KEYS = {
  name: (row) => natural(row.name),
  code: (row) => natural(row.code),
  northing: (row) => row.northing,
  easting: (row) => row.easting,
  height: (row) => row.height,
  precision: (row) => row.horizontalSdM,
  pole: (row) => row.poleHeightM,
  time: (row) => row.measuredUnixMs,
  flags: (row) => row.flags.at(0)?.word,
} satisfies Record<string, (row: TableRow) => string | number | undefined>;

export type SortColumn = keyof typeof SORT_KEYS;
export const SORT_COLUMNS = Object.keys(SORT_KEYS) as SortColumn[];

const VIEWS = {
  all: (row) => row.state === 'in-job',
  flagged: (row) => row.state === 'in-job' && row.flags.length > 0,
  removed: (row) => row.state !== 'in-job',
} satisfies Record<string, (row: TableRow) => boolean>;

export type TableView = keyof typeof VIEWS;
export const TABLE_VIEWS = Object.keys(VIEWS) as TableView[];

export interface TableQuery {
  readonly job: string;
  /** Only the points that were measured in this session. */
  readonly sessionId?: string;
  readonly view: TableView;
  /** Words that all have to be in the name, code, note, flags or remarks. */
  readonly search: string;
  readonly sort: SortColumn;
  readonly descending: boolean;
}

export interface TableAnswer {
  readonly rows: readonly TableRow[];
  /** How many each view has, before the search. */
  readonly counts: Readonly<Record<TableView, number>>;
}

function* inOrder(rows: readonly TableRow[], { sort, descending }: TableQuery): Steps<TableRow[]> {
  const direction = descending ? -1 : 1;
  const keyed: { row: TableRow; key?: string | number }[] = [];
  yield* eachOf(rows, (row) => keyed.push({ row, key: SORT_KEYS[sort](row) }));
  const ordered = yield* sorted(keyed, ({ key: a, row: one }, { key: b, row: other }) => {
    if (a === b) return direction * (one.measuredUnixMs - other.measuredUnixMs);
    if (a === undefined || b === undefined) return a === undefined ? 1 : -1;
    return a < b ? -direction : direction;
  });
  return ordered.map(({ row }) => row);
}

/** Sorts and searches a job's points. Coordinates are derived, so SQL cannot: the last job asked for is kept in memory. */
export class PointTable {
  private current?: JobRows;
  private queue: Promise<unknown> = Promise.resolve();
  private last?: { readonly all: readonly TableRow[]; readonly query: string; readonly answer: TableAnswer };
  private readonly searchTexts = new WeakMap<TableRow, string>();

  constructor(private readonly stores: RowStores) {}

  /** Up to date as of this call. */
  query(query: TableQuery): Promise<TableAnswer> {
    const answered = this.queue.then(async () => {
      const { job } = query;
      const coordinates = this.stores.jobs.coordinates(job);
      if (this.current?.job !== job || this.current.coordinates !== coordinates) {
        this.current = new JobRows(this.stores, job, coordinates);
      }
      await this.current.refresh();
      const { all } = this.current;
      if (this.last?.all !== all || this.last.query !== JSON.stringify(query)) {
        this.last = { all, query: JSON.stringify(query), answer: await inSlices(this.answer(all, query)) };
      }
      return this.last.answer;
    });
    this.queue = answered.catch(() => undefined);
    return answered;
  }

  private *answer(all: readonly TableRow[], query: TableQuery): Steps<TableAnswer> {
    const counts = { all: 0, flagged: 0, removed: 0 };
    const words = folded(query.search).match(/\S+/g) ?? [];
    const found = yield* filtered(all, (row) => {
      if (query.sessionId !== undefined && row.sessionId !== query.sessionId) return false;
      for (const view of TABLE_VIEWS) if (VIEWS[view](row)) counts[view]++;
      return VIEWS[query.view](row) && words.every((word) => this.searchText(row).includes(word));
    });
    return { rows: yield* inOrder(found, query), counts };
  }

  private searchText(row: TableRow): string {
    let text = this.searchTexts.get(row);
    if (text === undefined) {
      text = folded([row.name, row.code, row.note, ...row.flags.map(({ word }) => word), ...row.remarks].join('\n'));
      this.searchTexts.set(row, text);
    }
    return text;
  }
}
