import { toUnixMs } from '../gnss/time';
import type { FixStatus } from '../rover/solution';
import { bookmarkOf, editedBetween, NO_BOOKMARK } from '../store/point-news';
import type { JobCoordinates } from '../survey/coordinates/job-coordinates';
import { markOf, precisionOf, type Label, type Point } from '../survey/point';
import { purposeWords, type Flag } from '../survey/point-flags';
import { flagsOf, shotFlags } from './shot-flags';
import { inSlices, type Steps } from './time-slices';
import type { Workspace } from './workspace';

/** A point as the office's table shows it. */
export interface TableRow extends Label {
  readonly id: string;
  readonly sessionId: string;
  readonly state: 'in-job' | 'replaced' | 'deleted';
  /** In the job's unit, or degrees of latitude and longitude if it has no system. Absent where the job refuses. */
  readonly northing?: number;
  readonly easting?: number;
  readonly height?: number;
  readonly status: FixStatus;
  readonly horizontalSdM: number;
  readonly verticalSdM: number;
  readonly poleHeightM: number;
  /** By the satellites' clock. */
  readonly measuredUnixMs: number;
  readonly simulated: boolean;
  readonly flags: readonly Flag[];
  /** Worth knowing, but no fault. */
  readonly remarks: readonly string[];
}

export type RowStores = Pick<Workspace, 'database' | 'jobs' | 'points' | 'places'>;

const PAGE_POINTS = 100;

function placeOf(
  point: Point,
  coordinates: JobCoordinates,
): Pick<TableRow, 'northing' | 'easting' | 'height'> & { readonly why?: string } {
  const { ecef, latitudeDeg, longitudeDeg } = markOf(point);
  if (coordinates.settings.system) return coordinates.toGrid(ecef);
  const height = coordinates.heightOf(ecef);
  return height.ok ? { northing: latitudeDeg, easting: longitudeDeg, height: height.height } : height;
}

function rowOf(point: Point, coordinates: JobCoordinates, isEdited: boolean, fromShots?: readonly Flag[]): TableRow {
  const { id, name, code, note, poleHeightM, purpose, reoccupations, measurement } = point;
  const { sessionId, status, simulated, from } = measurement;
  const sdM = precisionOf(point);
  const { northing, easting, height, why } = placeOf(point, coordinates);
  const remarks = [
    purpose && `${purposeWords(purpose)}${purpose.combined ? ', combined' : ''}`,
    reoccupations && `Mean of ${reoccupations.length + 1}`,
    point.asMeasured && 'Reprocessed',
    isEdited && 'Edited',
    !point.antenna && 'No antenna',
  ];
  return {
    id,
    sessionId,
    state: point.deleted ? 'deleted' : point.replaced ? 'replaced' : 'in-job',
    name,
    code,
    note,
    northing,
    easting,
    height,
    status,
    horizontalSdM: Math.hypot(sdM.east, sdM.north),
    verticalSdM: sdM.up,
    poleHeightM,
    measuredUnixMs: toUnixMs(from),
    simulated,
    flags: flagsOf(point, coordinates, fromShots, why),
    remarks: remarks.filter((remark) => typeof remark === 'string'),
  };
}

/** The rows of one job under one set of settings. Only what has changed is derived again. */
export class JobRows {
  /** A new array whenever a row has changed. */
  all: readonly TableRow[] = [];
  private readonly rows = new Map<string, TableRow>();
  private readonly edited = new Set<string>();
  /** Checks, stakes and re-occupations, whose rows depend on other points. */
  private readonly shots = new Map<string, Point>();
  private bookmark = NO_BOOKMARK;

  constructor(
    private readonly stores: RowStores,
    readonly job: string,
    readonly coordinates: JobCoordinates,
  ) {}

  get(id: string): TableRow | undefined {
    return this.rows.get(id);
  }

  /** One at a time. */
  refresh(): Promise<void> {
    return inSlices(this.catchUp());
  }

  private *catchUp(): Steps {
    const { database, points, places } = this.stores;
    const bookmark = bookmarkOf(database);
    if (JSON.stringify(bookmark) === JSON.stringify(this.bookmark)) return;
    const stale = new Set<string>();
    for (const ids of editedBetween(database, this.job, this.bookmark, bookmark)) {
      for (const id of ids) {
        this.edited.add(id);
        if (this.rows.has(id)) stale.add(id);
      }
      yield;
    }
    for (const point of points.each(this.job, 'all', this.bookmark.point)) yield this.take(point);
    yield* this.takeAgain([...stale]);
    const flags = yield* shotFlags(places, this.job, this.coordinates, this.shots.values());
    yield* this.takeAgain(
      [...flags.keys()].filter((id) => this.rows.has(id)),
      flags,
    );
    this.all = [...this.rows.values()];
    this.bookmark = bookmark;
  }

  private *takeAgain(ids: readonly string[], flags?: ReadonlyMap<string, Flag[]>): Steps {
    for (let start = 0; start < ids.length; start += PAGE_POINTS) {
      for (const point of this.stores.points.getMany(ids.slice(start, start + PAGE_POINTS))) {
        yield this.take(point, flags?.get(point.id));
      }
    }
  }

  private take(point: Point, fromShots?: readonly Flag[]): void {
    this.rows.set(point.id, rowOf(point, this.coordinates, this.isEdited(point), fromShots));
    if (point.purpose) this.shots.set(point.id, point);
  }

  /** Reprocessing has a remark of its own, which must not hide a corrected pole height. */
  private isEdited({ id, asMeasured }: Point): boolean {
    if (!asMeasured) return this.edited.has(id);
    return this.stores.points.edits(id).some(({ field }) => field !== 'reprocessed');
  }
}
